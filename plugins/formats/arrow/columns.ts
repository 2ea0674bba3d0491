import { type Cells, CellsBuilder, type FieldType, type Value, type Values } from "tk";
import type { LoadedColumn } from "../shared/reading.ts";
import { Bare } from "../shared/exact-json.ts";
import { date, decimal, duration, intervalText, type Meaning, timeOfDay, UUID } from "../shared/meanings.ts";
import { type SecondDigits, timestamp, valueOf } from "../shared/meanings.ts";
import { ANY_JSON, jsonCells, jsonText, leafOf, mapOf, nested, nestedMember } from "../shared/nested.ts";
import { type ArrowColumn, type DataType, Type } from "./library.ts";

const MILLIS_PER_DAY = 86_400_000;

interface ArrowField {
  readonly type: DataType;
  readonly metadata?: Map<string, string> | null;
}

/** What a field holds, given the values that the library makes of it. One that is nested is read as JSON text. */
export function meaningOf({ type, metadata }: ArrowField, onNanoseconds: () => void): Meaning {
  const extension = metadata?.get("ARROW:extension:name");
  if (extension === "arrow.uuid" && type.typeId === Type.FixedSizeBinary) return UUID;
  if (extension === "arrow.bool8" && type.typeId === Type.Int) return { type: "bool", convert: Boolean };
  const digits = ("unit" in type ? 3 * type.unit : 0) as SecondDigits;
  switch (type.typeId) {
    case Type.Dictionary:
      return meaningOf({ type: type.dictionary, metadata }, onNanoseconds);
    case Type.RunEndEncoded:
      return meaningOf(type.children[1], onNanoseconds);
    case Type.Null:
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return { type: "string" };
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return { type: "bytes" };
    case Type.Bool:
      return { type: "bool" };
    case Type.Int:
      return { type: `${type.signed ? "" : "u"}int${type.bitWidth}` as FieldType };
    case Type.Float:
      return { type: type.precision === 2 ? "float64" : "float32" };
    case Type.Decimal:
      return decimal(type.precision, type.scale);
    case Type.Date:
      return date(MILLIS_PER_DAY);
    case Type.Timestamp:
      return timestamp(digits, type.timezone ?? undefined, onNanoseconds);
    case Type.Time:
      return timeOfDay(digits);
    case Type.Duration:
      return duration(digits);
    case Type.Interval:
      return { type: "string", convert: interval };
    default: {
      if (!("children" in type)) throw new Error("a column has no type");
      const plain = nestedReader({ type }, onNanoseconds);
      return { ...nestedMeaning(type, onNanoseconds), convert: (value) => jsonText(plain(value)) };
    }
  }
}

function nestedMeaning(type: Extract<DataType, { children: unknown }>, onNanoseconds: () => void): Meaning {
  if (type.typeId === Type.Union) return ANY_JSON;
  const kind = type.typeId === Type.Map ? "map" : type.typeId === Type.Struct ? "struct" : "list";
  const { children } = kind === "map" ? type.children[0].type as typeof type : type;
  return nested(
    kind,
    children.map((child) => nestedMember(child.name, meaningOf(child, onNanoseconds), !child.nullable)),
  );
}

/** Months alone; days and milliseconds; or months, days and nanoseconds. */
function interval(stored: number | ArrayLike<number>): string {
  if (typeof stored === "number") return intervalText(stored, 0, 0n, 0);
  if (stored.length === 2) return intervalText(0, stored[0], BigInt(stored[1]), 3);
  return intervalText(stored[0], stored[1], BigInt(stored[2]), 9);
}

/** Gives a function that makes a value of a type ready for `jsonText`. */
function nestedReader(field: ArrowField, onNanoseconds: () => void): (value: unknown) => unknown {
  const { type } = field,
    inner = (child: ArrowField): (value: unknown) => unknown => nestedReader(child, onNanoseconds);
  const unlessNull = <Given>(read: (value: Given) => unknown) => (value: unknown): unknown =>
    value === null ? null : read(value as Given);
  if (!("children" in type) || type.typeId === Type.RunEndEncoded) {
    const meaning = meaningOf(field, onNanoseconds);
    if (meaning.isJson) return unlessNull((value) => new Bare(valueOf(value, meaning) as string));
    return (value) => leafOf(value, meaning);
  }
  if (type.typeId === Type.Union) return (value) => value;
  if (type.typeId === Type.Struct) {
    const fields = type.children.map((child) => ({ name: child.name, read: inner(child) }));
    return unlessNull<Record<string, unknown>>((value) =>
      new Map(fields.map(({ name, read }) => [name, read(value[name])]))
    );
  }
  if (type.typeId !== Type.Map) {
    const read = inner(type.children[0]);
    return unlessNull<ArrayLike<unknown>>((items) => Array.from(items, read));
  }
  const [readKey, readItem] = (type.children[0].type as typeof type).children.map(inner);
  return unlessNull<unknown[][]>((pairs) => mapOf(pairs.map(([key, item]) => [readKey(key), readItem(item)])));
}

/** A column as tk holds it. Numbers and text stay where they lie in the message. */
export function columnData(column: ArrowColumn<unknown>, meaning: Meaning): LoadedColumn {
  const { type } = column;
  const isNumber = type.typeId === Type.Int || type.typeId === Type.Timestamp ||
    (type.typeId === Type.Float && type.precision > 0);
  if (meaning.isJson) return jsonCells(plainValues(column, meaning) as (string | null)[]);
  if (meaning.convert) return plainValues(column, meaning);
  if (isNumber) return { values: column.values as Values, nulls: nullsOf(column) };
  if ([Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary].some((id) => id === type.typeId)) {
    return cellsOf(column);
  }
  return "view" in column ? viewedCells(column as ViewColumn) : plainValues(column, meaning);
}

function plainValues(column: ArrowColumn<unknown>, meaning: Meaning): Value[] {
  return Array.from({ length: column.length }, (_, row) => valueOf(column.at(row), meaning));
}

function nullsOf({ nullCount, validity, length }: ArrowColumn<unknown>): Uint8Array | undefined {
  if (!nullCount || !validity?.length) return undefined;
  const nulls = new Uint8Array(length);
  for (let row = 0; row < length; row++) nulls[row] = ~validity[row >> 3] >> (row & 7) & 1;
  return nulls;
}

function cellsOf(column: ArrowColumn<unknown>): Cells {
  const bytes = column.values as Uint8Array, nulls = nullsOf(column);
  const offsets = column.offsets instanceof Int32Array ? column.offsets : Int32Array.from(column.offsets, Number);
  const starts = offsets.subarray(0, column.length), ends = offsets.slice(1, column.length + 1);
  for (let row = 0; nulls && row < column.length; row++) if (nulls[row]) ends[row] = starts[row];
  return { bytes, starts, ends, nulls };
}

type ViewColumn = ArrowColumn<unknown> & { view(row: number): Uint8Array };

function viewedCells(column: ViewColumn): Cells {
  const cells = new CellsBuilder(column.length), nulls = nullsOf(column);
  for (let row = 0; row < column.length; row++) {
    if (nulls?.[row]) cells.pushNull();
    else cells.pushBytes(column.view(row));
  }
  return cells.finish();
}
