import { parseFloat16 } from "hyparquet/src/convert.js";
import type { FileMetaData, SchemaElement } from "hyparquet/src/index.js";
import type { FieldType } from "tk";
import { viewOf } from "tk/internal";
import { date, decimal, intervalText, type Meaning, timeOfDay, timestamp, UUID } from "../shared/meanings.ts";

export const SECOND_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;
type TimeUnit = keyof typeof SECOND_DIGITS;
const JULIAN_DAY_OF_1970 = 2_440_588n;
const NANOS_PER_DAY = 86_400_000_000_000n;
const INT96: string = "INT96";
export const PLAIN_TYPES = {
  BOOLEAN: "bool",
  INT32: "int32",
  INT64: "int64",
  FLOAT: "float32",
  DOUBLE: "float64",
} as Record<string, FieldType | undefined>;

/** What a leaf of the schema holds. A file may say so by a logical type, by the older converted type, or by both. */
export function meaningOf(element: SchemaElement, onNanoseconds: () => void): Meaning {
  const { logical_type: logical, converted_type: converted = "", type: physical } = element;
  const [kind, detail] = logical?.type ? [logical.type] : converted.split("_");
  const digits = SECOND_DIGITS[(logical && "unit" in logical ? logical.unit : detail) as TimeUnit];
  if (converted === INT96) {
    const { convert } = timestamp(9, undefined, onNanoseconds);
    // Its years reach past those that 64 bits of nanoseconds hold, so it is stored again in microseconds.
    return { type: "time", logical: { kind: "timestamp", digits: 6 }, convert: (stored) => convert!(nanosOf(stored)) };
  }
  if (logical?.type === "INTEGER") return integer(logical.isSigned, logical.bitWidth);
  if (kind === "INT" || kind === "UINT") return integer(kind === "INT", Number(detail));
  if (["STRING", "UTF8", "ENUM", "JSON"].includes(kind)) return { type: "string" };
  const isUtc = logical && "isAdjustedToUTC" in logical ? logical.isAdjustedToUTC : kind === "TIMESTAMP";
  if (kind === "TIMESTAMP") return timestamp(digits, isUtc ? "UTC" : undefined, onNanoseconds);
  if (kind === "TIME") return timeOfDay(digits, isUtc ? "UTC" : undefined);
  if (kind === "DATE") return date(1);
  if (kind === "UUID") return UUID;
  if (kind === "FLOAT16") return { type: "float32", convert: (stored) => parseFloat16(stored)! };
  if (converted === "INTERVAL") return { type: "string", convert: interval };
  if (kind === "DECIMAL") {
    const { precision, scale } = logical?.type === "DECIMAL" ? logical : element;
    const meaning = decimal(precision ?? Infinity, scale ?? 0);
    return {
      ...meaning,
      convert: (stored) => meaning.convert!(stored instanceof Uint8Array ? bigEndian(stored) : stored),
    };
  }
  return { type: PLAIN_TYPES[physical!] ?? "bytes" };
}

/** Has the library give each INT96 as its bytes. Its own reading loses the day where the time of day is negative. */
export function relabelInt96({ schema, row_groups: groups }: FileMetaData): void {
  const type = "FIXED_LEN_BYTE_ARRAY";
  for (const leaf of schema) {
    if (leaf.type === "INT96") Object.assign(leaf, { type, type_length: 12, converted_type: INT96 });
  }
  for (const { meta_data: meta } of groups.flatMap(({ columns }) => columns)) {
    if (meta?.type === "INT96") meta.type = type;
  }
}

/** Spark's sum of microseconds overflows for far years, which the same overflow here undoes. */
function nanosOf(int96: Uint8Array): bigint {
  const view = viewOf(int96), days = BigInt(view.getInt32(8, true)) - JULIAN_DAY_OF_1970;
  const nanos = days * NANOS_PER_DAY + view.getBigInt64(0, true);
  return BigInt.asIntN(64, nanos / 1000n) * 1000n + nanos % 1000n;
}

function integer(isSigned: boolean, bits: number): Meaning {
  return { type: `${isSigned ? "" : "u"}int${bits}` as FieldType };
}

/** A stored integer in the width and sign of its type. An unsigned one is stored as the signed one with its bits. */
export function fitted(stored: unknown, physical: SchemaElement["type"], type: FieldType): unknown {
  if (typeof stored !== "bigint" && typeof stored !== "number") return stored;
  if (physical !== "INT32") return type === "uint64" ? BigInt.asUintN(64, stored as bigint) : stored;
  const word = typeof stored === "bigint" ? Number(BigInt.asIntN(32, stored)) : stored;
  return type === "uint32" ? word >>> 0 : word;
}

function bigEndian(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, bytes.reduce((value, byte) => value << 8n | BigInt(byte), 0n));
}

function interval(bytes: Uint8Array): string {
  const view = viewOf(bytes);
  return intervalText(view.getUint32(0, true), view.getUint32(4, true), BigInt(view.getUint32(8, true)), 3);
}
