/** What the values of Parquet's and Arrow's types mean in tk's. What has no type of its own is kept as exact text. */

import { type Cells, type FieldType, formatIsoTime, type TypedData, type Value } from "tk";
import { dateCells, decimalCells, multiplied, wholeMicros } from "./convert-all.ts";
import { type Logical, type Member, MOST_INT64_DIGITS } from "./logical.ts";

export interface Meaning {
  readonly type: FieldType;
  readonly logical?: Logical;
  /** Its values are JSON text. */
  readonly isJson?: boolean;
  /** A stored value that is not null, as tk holds it. Absent where it is held as it is stored. */
  // deno-lint-ignore no-explicit-any
  readonly convert?: (stored: any) => Value;
  /** As `convert`, for a whole column of stored integers. Undefined if some value needs `convert`. */
  readonly convertAll?: (stored: TypedData) => Cells | TypedData | undefined;
}

/** The decimal digits of a second that a unit of time counts. */
export type SecondDigits = 0 | 3 | 6 | 9;

const MICROS_PER_DAY = 86_400_000_000n;

function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

export function decimal(precision: number, scale: number): Meaning {
  const logical = Number.isInteger(precision) ? { kind: "decimal", precision, scale } as const : undefined;
  if (scale === 0 && precision <= MOST_INT64_DIGITS) return { type: "int64", logical, convert: BigInt };
  return {
    type: "float64",
    logical,
    convert: (unscaled) => decimalText(BigInt(unscaled), scale),
    convertAll: (unscaled) => scale > 0 && scale <= MOST_INT64_DIGITS ? decimalCells(unscaled, scale) : undefined,
  };
}

export function date(unitsPerDay: number): Meaning {
  const dayOf = (units: number | bigint): bigint => BigInt(Math.floor(Number(units) / unitsPerDay));
  return {
    type: "time",
    logical: { kind: "date" },
    convert: (units) => formatIsoTime(dayOf(units) * MICROS_PER_DAY).split("T")[0],
    convertAll: (days) => unitsPerDay === 1 ? dateCells(days) : undefined,
  };
}

/** With no `zone` it is a wall clock's. `onNanoseconds` is called for each time that is finer than tk's own. */
export function timestamp(digits: SecondDigits, zone: string | undefined, onNanoseconds: () => void): Meaning {
  const logical = { kind: "timestamp", digits, ...zone && { zone } } as const;
  // In microseconds and UTC it is tk's own time, with nothing to remember.
  if (digits === 6) return zone === "UTC" ? { type: "time" } : { type: "time", logical };
  const micros = 10n ** BigInt(Math.abs(6 - digits));
  if (digits < 6) {
    return {
      type: "time",
      logical,
      convert: (units: bigint) => units * micros,
      convertAll: (units) => multiplied(units, micros),
    };
  }
  function convert(units: bigint): Value {
    const nanos = (units % 1000n + 1000n) % 1000n, time = (units - nanos) / 1000n;
    if (nanos === 0n) return time;
    onNanoseconds();
    return formatIsoTime(time).replace(
      /(\.\d+)?Z$/,
      (_, fraction = ".000000") => `${fraction}${String(nanos).padStart(3, "0")}Z`,
    );
  }
  return { type: "time", logical, convert, convertAll: wholeMicros };
}

/** Gives the `onNanoseconds` of a file, which says once what becomes of them. */
export function nanosecondWarning(
  source: string,
  warn?: (message: string, at: { source: string }) => void,
): () => void {
  return () => {
    warn?.(
      "Times have nanoseconds: CSV, Parquet and Arrow keep them, but other formats and expressions hold microseconds",
      { source },
    );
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

export function timeOfDay(digits: SecondDigits, zone?: string): Meaning {
  const logical = { kind: "clock", digits, ...zone && { zone } } as const;
  return { type: "string", logical, convert: (units) => clockText(BigInt(units), digits) };
}

export function duration(digits: SecondDigits): Meaning {
  return {
    type: "string",
    logical: { kind: "duration", digits },
    convert: (units) => intervalText(0, 0, units, digits),
  };
}

export const UUID: Meaning = {
  type: "string",
  logical: { kind: "uuid" },
  convert: (bytes: Uint8Array) => bytes.toHex().replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
};

/** An ISO 8601 duration. */
export function intervalText(months: number, days: number, units: bigint, digits: SecondDigits): string {
  return `P${months ? `${months}M` : ""}${days ? `${days}D` : ""}T${secondsText(units, digits)}S`;
}

export function memberOf(name: string, { type, logical }: Meaning, isRequired = false): Member {
  return { name, type, ...logical && { logical }, ...isRequired && { required: true } };
}

export function valueOf(stored: unknown, { convert }: Meaning): Value {
  return stored === null || stored === undefined ? null : convert ? convert(stored) : stored as Value;
}
