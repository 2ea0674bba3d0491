/** What the values of Parquet's and Arrow's types mean in tk's. What has no type of its own is kept as exact text. */

import { type FieldType, formatIsoTime, type Value } from "tk";

export interface Meaning {
  readonly type: FieldType;
  /** A stored value that is not null, as tk holds it. Absent where it is held as it is stored. */
  // deno-lint-ignore no-explicit-any
  readonly convert?: (stored: any) => Value;
}

/** The decimal digits of a second that a unit of time counts. */
export type SecondDigits = 0 | 3 | 6 | 9;

const MICROS_PER_DAY = 86_400_000_000n;
const MOST_INT64_DIGITS = 18;

function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

export function decimal(precision: number, scale: number): Meaning {
  if (scale === 0 && precision <= MOST_INT64_DIGITS) return { type: "int64", convert: BigInt };
  return { type: "float64", convert: (unscaled) => decimalText(BigInt(unscaled), scale) };
}

export function date(unitsPerDay: number): Meaning {
  const dayOf = (units: number | bigint): bigint => BigInt(Math.floor(Number(units) / unitsPerDay));
  return { type: "time", convert: (units) => formatIsoTime(dayOf(units) * MICROS_PER_DAY).split("T")[0] };
}

/** `onNanoseconds` is called for each time that is finer than tk's own. */
export function timestamp(digits: SecondDigits, onNanoseconds: () => void): Meaning {
  if (digits === 6) return { type: "time" };
  const micros = 10n ** BigInt(Math.abs(6 - digits));
  if (digits < 6) return { type: "time", convert: (units: bigint) => units * micros };
  function convert(units: bigint): Value {
    const nanos = (units % 1000n + 1000n) % 1000n, time = (units - nanos) / 1000n;
    if (nanos === 0n) return time;
    onNanoseconds();
    return formatIsoTime(time).replace(
      /(\.\d+)?Z$/,
      (_, fraction = ".000000") => `${fraction}${String(nanos).padStart(3, "0")}Z`,
    );
  }
  return { type: "time", convert };
}

/** Gives the `onNanoseconds` of a file, which says once what becomes of them. */
export function nanosecondWarning(
  source: string,
  warn?: (message: string, at: { source: string }) => void,
): () => void {
  return () => {
    warn?.("Times have nanoseconds: CSV keeps them, but other formats and expressions hold microseconds", { source });
    warn = undefined;
  };
}

function secondsText(units: bigint, digits: SecondDigits): string {
  return digits === 0 ? String(units) : decimalText(units, digits).replace(/\.?0*$/, "");
}

/** `HH:MM:SS`, with a fraction if there is one. The hours may pass 23. */
export function clockText(units: bigint, digits: SecondDigits): string {
  if (units < 0n) return `-${clockText(-units, digits)}`;
  const perMinute = 60n * 10n ** BigInt(digits), minutes = units / perMinute;
  const seconds = secondsText(units % perMinute, digits);
  return `${minutes / 60n}:${minutes % 60n}:${seconds}`.replace(/(?<=^|:)\d\b/g, "0$&");
}

export function timeOfDay(digits: SecondDigits): Meaning {
  return { type: "string", convert: (units) => clockText(BigInt(units), digits) };
}

export function duration(digits: SecondDigits): Meaning {
  return { type: "string", convert: (units) => intervalText(0, 0, units, digits) };
}

export const UUID: Meaning = {
  type: "string",
  convert: (bytes: Uint8Array) => bytes.toHex().replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
};

/** An ISO 8601 duration. */
export function intervalText(months: number, days: number, units: bigint, digits: SecondDigits): string {
  return `P${months ? `${months}M` : ""}${days ? `${days}D` : ""}T${secondsText(units, digits)}S`;
}

export function valueOf(stored: unknown, { convert }: Meaning): Value {
  return stored === null || stored === undefined ? null : convert ? convert(stored) : stored as Value;
}
