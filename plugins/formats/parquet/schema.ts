/** tk's fields as Parquet's. */

import type { SchemaElement } from "hyparquet/src/index.js";
import type { FieldType } from "tk";
import { fixedWidth, isNested, type Logical, type Member, type Nested, storedType } from "../shared/logical.ts";
import { PLAIN_TYPES } from "./types.ts";

type Annotated = Omit<SchemaElement, "name">;

/** A leaf of the schema, and the way to it from its column. */
export interface Leaf {
  readonly element: SchemaElement;
  readonly path: string[];
  /** The column, then each member down to the leaf. */
  readonly fields: readonly Member[];
  /** The place of each of those members among its parent's. */
  readonly places: readonly number[];
}

const UNITS = { 0: "MILLIS", 3: "MILLIS", 6: "MICROS", 9: "NANOS" } as const;
const REPEATED_NAMES = { list: "list", map: "key_value", struct: undefined };

/** A field as Parquet has it: with no timestamp or clock in whole seconds, and with the usual names for a list's parts. */
export function forParquet(field: Member): Member {
  const { logical } = field;
  if (isNested(logical)) {
    const members = logical.members.map(forParquet);
    if (logical.kind === "list") members[0] = { ...members[0], name: "element" };
    if (logical.kind === "map") members[0] = { ...members[0], required: true };
    return { ...field, logical: { ...logical, members } };
  }
  const isInSeconds = (logical?.kind === "timestamp" || logical?.kind === "clock") && logical.digits === 0;
  return isInSeconds ? { ...field, logical: { ...logical, digits: 3 } } : field;
}

/** A field's part of the schema, each element before its children. */
export function elementsOf(field: Member): SchemaElement[] {
  const { name, logical } = field, repetition_type = field.required ? "REQUIRED" : "OPTIONAL";
  if (!isNested(logical)) {
    return [{ name, repetition_type, ...logical ? logicalLeaf(logical, storedType(field)) : plainLeaf(field.type) }];
  }
  const inner = logical.members.flatMap(elementsOf), num_children = logical.members.length;
  if (logical.kind === "struct") return [{ name, repetition_type, num_children }, ...inner];
  const type = logical.kind === "list" ? "LIST" : "MAP";
  return [
    { name, repetition_type, num_children: 1, converted_type: type, logical_type: { type } },
    { name: REPEATED_NAMES[logical.kind], repetition_type: "REPEATED", num_children },
    ...inner,
  ];
}

export function leavesOf(field: Member): Leaf[] {
  if (!isNested(field.logical)) {
    return [{ element: elementsOf(field)[0], path: [field.name], fields: [field], places: [] }];
  }
  const { kind, members }: Nested = field.logical, names = [field.name, REPEATED_NAMES[kind] ?? []].flat();
  return members.flatMap((member, place) =>
    leavesOf(member).map(({ element, path, fields, places }) => ({
      element,
      path: [...names, ...path],
      fields: [field, ...fields],
      places: [place, ...places],
    }))
  );
}

function plainLeaf(type: FieldType): Annotated {
  const physical = Object.keys(PLAIN_TYPES).find((key) => PLAIN_TYPES[key] === type) as SchemaElement["type"];
  if (physical) return { type: physical };
  if (type === "bytes") return { type: "BYTE_ARRAY" };
  if (type === "string") return { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
  if (type === "time") return logicalLeaf({ kind: "timestamp", digits: 6, zone: "UTC" }, "int64");
  // No logical type: the library writes its width as the wrong Thrift type, and DuckDB then refuses the file.
  const converted_type = type.toUpperCase().replace("INT", "INT_") as SchemaElement["converted_type"];
  return { type: type.endsWith("64") ? "INT64" : "INT32", converted_type };
}

function logicalLeaf(logical: Logical, stored: FieldType): Annotated {
  const physical: Annotated = stored === "bytes"
    ? { type: "FIXED_LEN_BYTE_ARRAY", type_length: fixedWidth(logical) }
    : plainLeaf(stored);
  if (logical.kind === "date") return { ...physical, converted_type: "DATE", logical_type: { type: "DATE" } };
  if (logical.kind === "uuid") return { ...physical, logical_type: { type: "UUID" } };
  if (logical.kind === "decimal") {
    const size = { precision: logical.precision, scale: logical.scale };
    return { ...physical, ...size, converted_type: "DECIMAL", logical_type: { type: "DECIMAL", ...size } };
  }
  if (logical.kind !== "timestamp" && logical.kind !== "clock") return physical;
  const type = logical.kind === "clock" ? "TIME" : "TIMESTAMP", unit = UNITS[logical.digits];
  // The older converted types all mean UTC, and none counts nanoseconds.
  const converted_type = logical.zone && unit !== "NANOS" ? `${type}_${unit}` as const : undefined;
  return { ...physical, converted_type, logical_type: { type, isAdjustedToUTC: Boolean(logical.zone), unit } };
}
