import { quoted } from "tk";
import { Descriptor } from "../descriptor.ts";
import { collectionType, geojsonType, geopointType } from "./json.ts";
import { numericType } from "./numbers.ts";
import { ANY_TEXT, booleanType, stringType } from "./text.ts";
import { calendarType, durationType, temporalType } from "./times.ts";
import { type CellType, formatOf, type Logical, type TypeMaker } from "./type.ts";

export const TYPES = {
  any: (field) => (formatOf(field), ANY_TEXT),
  string: stringType,
  number: (field) => numericType(field, "number"),
  integer: (field) => numericType(field, "integer"),
  boolean: booleanType,
  object: (field) => collectionType(field, "object"),
  array: (field) => collectionType(field, "array"),
  list: listType,
  datetime: (field) => temporalType(field, "datetime"),
  date: (field) => temporalType(field, "date"),
  time: (field) => temporalType(field, "time"),
  year: (field) => calendarType(field, "year"),
  yearmonth: (field) => calendarType(field, "yearmonth"),
  duration: durationType,
  geopoint: geopointType,
  geojson: geojsonType,
} satisfies Record<string, TypeMaker>;

export type TypeName = keyof typeof TYPES;

/** A type in its default format. */
export async function defaultType(name: TypeName): Promise<CellType> {
  return await TYPES[name](new Descriptor({}, name));
}

const ITEM_TYPES = ["string", "integer", "boolean", "number", "datetime", "date", "time"] as const;

async function listType(field: Descriptor): Promise<CellType> {
  formatOf(field);
  const delimiter = field.find("delimiter")?.string() || ",";
  const item = await defaultType(field.find("itemType")?.choice("item type", ITEM_TYPES) ?? "string");
  return {
    expected: `a list with ${quoted(delimiter)} between its items, each ${item.expected}`,
    read(text): Logical | undefined {
      const keys = (text === "" ? [] : text.split(delimiter)).map((part) => item.read(part)?.key);
      return keys.includes(undefined) ? undefined : { key: keys.join(delimiter), size: keys.length };
    },
  };
}
