import type { ColumnMetaData, SchemaElement } from "hyparquet/src/index.js";
import { encodeText, type ValueRange } from "tk/internal";

/** Has the library give statistics in tk's own units, and text as its bytes. */
export const STATISTICS_PARSERS = {
  stringFromBytes: (bytes: Uint8Array) => bytes,
  dateFromDays: (days: number) => BigInt(days) * 86_400_000_000n,
  timestampFromMilliseconds: (millis: bigint) => millis * 1000n,
  timestampFromMicroseconds: (micros: bigint) => micros,
  timestampFromNanoseconds: (nanos: bigint) => (nanos - (nanos % 1000n + 1000n) % 1000n) / 1000n,
};

/**
 * Whether a chunk's statistics show that it has no value in a range. The older `min` and `max` are not used: writers
 * ordered text and unsigned numbers wrongly in them.
 */
export function rulesOut(
  { statistics, num_values }: ColumnMetaData,
  element: SchemaElement,
  range: ValueRange,
): boolean {
  const { min_value: least, max_value: most, null_count } = statistics ?? {};
  if (null_count === num_values) return true;
  if (range.text !== undefined) {
    const text = encodeText(range.text), areBytes = least instanceof Uint8Array && most instanceof Uint8Array;
    return element.type === "BYTE_ARRAY" && areBytes && (compareBytes(text, least) < 0 || compareBytes(text, most) > 0);
  }
  const isNumber = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";
  // The library scales a decimal and reads a date only if the older kind of annotation is there too.
  const kind = element.logical_type?.type,
    isMisread = (kind === "DECIMAL" || kind === "DATE") && !element.converted_type;
  if (isMisread || !isNumber(least) || !isNumber(most)) return false;
  // It also divides a decimal in floats.
  const slack = (value: unknown): number => element.converted_type === "DECIMAL" ? Math.abs(Number(value)) * 1e-12 : 0;
  return Number(least) - slack(least) > range.most || Number(most) + slack(most) < range.least;
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  for (let at = 0; at < a.length && at < b.length; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length - b.length;
}
