/** From tk's text back to the values that Parquet and Arrow store: the inverse of meanings.ts. */

import type { Field, Value } from "tk";
import { dayFromCivil } from "tk/internal";
import { fixedWidth, type Logical, storedType } from "./logical.ts";

const NANOS_PER_DAY = 86_400_000_000_000n;
const FLOAT_WORDS = new Map([["nan", NaN], ["inf", Infinity], ["-inf", -Infinity]]);

/** The stored value that `text` spells, or undefined if the field cannot hold it exactly. */
export function storedLeaf(text: string, field: Field): Value | undefined {
  const { type, logical } = field;
  if (!logical) return plainLeaf(text, field);
  if (logical.kind === "uuid") {
    return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)
      ? Uint8Array.fromHex(text.replaceAll("-", ""))
      : undefined;
  }
  if (logical.kind === "decimal") {
    const units = scaled(text, logical.scale);
    if (units === undefined || String(units < 0n ? -units : units).length > logical.precision) return undefined;
    return storedType(field) === "bytes" ? littleEndian(units, fixedWidth(logical)) : units;
  }
  const nanos = type === "time" ? timeNanos(text) : logical.kind === "clock" ? clockNanos(text) : durationNanos(text);
  return nanos === undefined ? undefined : storedNanos(nanos, field);
}

/** Nanoseconds in the unit of a date, timestamp, clock or duration, or undefined if they are too fine or too many. */
export function storedNanos(nanos: bigint, field: Field): Value | undefined {
  const logical = field.logical as Logical;
  const unit = "digits" in logical ? NANOS_PER_UNIT[logical.digits] : NANOS_PER_DAY;
  return nanos % unit === 0n ? fittedInteger(nanos / unit, storedType(field)) : undefined;
}

const NANOS_PER_UNIT = { 0: 1_000_000_000n, 3: 1_000_000n, 6: 1000n, 9: 1n };

function plainLeaf(text: string, { type }: Field): Value | undefined {
  if (type === "string") return text.isWellFormed() ? text : undefined;
  if (type === "bool") return text === "true" ? true : text === "false" ? false : undefined;
  if (type === "time") return storedLeaf(text, { name: "", type, logical: { kind: "timestamp", digits: 6 } });
  if (type === "bytes") {
    return text.length % 4 === 0 && /^[\w+/]*={0,2}$/.test(text) && !text.includes("_")
      ? Uint8Array.fromBase64(text)
      : undefined;
  }
  if (type.startsWith("float")) {
    const value = type === "float32" ? Math.fround(Number(text)) : Number(text);
    return text !== "" && Number.isFinite(value) ? value : FLOAT_WORDS.get(text);
  }
  const whole = scaled(text, 0);
  return whole === undefined ? undefined : fittedInteger(whole, type);
}

function fittedInteger(value: bigint, type: string): Value | undefined {
  const isUnsigned = type[0] === "u", bits = Number(type.slice(isUnsigned ? 4 : 3));
  if ((isUnsigned ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value)) !== value) return undefined;
  return bits === 64 ? value : Number(value);
}

/** A number times ten to the power of `scale`, if that is whole. */
function scaled(text: string, scale: number): bigint | undefined {
  const [, sign, whole = "", fraction = "", exponent = 0] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(text) ??
      [];
  if (whole + fraction === "") return undefined;
  const digits = BigInt(sign + whole + fraction), shift = scale + Number(exponent) - fraction.length;
  if (shift === 0) return digits;
  const power = 10n ** BigInt(Math.abs(shift));
  return shift > 0 ? digits * power : digits % power === 0n ? digits / power : undefined;
}

function littleEndian(value: bigint, width: number): Uint8Array {
  return Uint8Array.fromHex(BigInt.asUintN(8 * width, value).toString(16).padStart(2 * width, "0")).reverse();
}

function clockNanos(text: string): bigint | undefined {
  const match = /^(-?)(\d{2,}):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text), seconds = scaled(match?.[4] ?? "", 9);
  if (!match || seconds === undefined) return undefined;
  const nanos = (BigInt(match[2]) * 60n + BigInt(match[3])) * 60n * NANOS_PER_UNIT[0] + seconds;
  return match[1] ? -nanos : nanos;
}

function durationNanos(text: string): bigint | undefined {
  return scaled(/^PT(.*)S$/.exec(text)?.[1] ?? "", 9);
}

/** As the readers spell a time: in any year, and to the nanosecond. */
function timeNanos(text: string): bigint | undefined {
  const match = /^(-?\d{4,12})-(\d\d)-(\d\d)(?:T([\d:.]+)Z?)?$/.exec(text);
  if (!match) return undefined;
  const day = dayFromCivil(Number(match[1]), Number(match[2]), Number(match[3]));
  const clock = match[4] ? clockNanos(match[4]) : 0n;
  return day === undefined || clock === undefined ? undefined : BigInt(day) * NANOS_PER_DAY + clock;
}
