import { type Cells, CellsBuilder, decodeText } from "../base/cells.ts";
import { Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import numberFormat from "../wasm/built/number-format.ts";
import type { Decimal } from "./decimal.ts";
import { formatIsoTime } from "./time.ts";
import type { FieldType, FixedType, TypedData, Value } from "./types.ts";

/** The shortest text that reads back as the same float. */
export function formatNumber(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

function formatFloat32(value: number): string {
  for (let digits = 6; digits <= 9 && value !== 0; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return formatNumber(shorter);
  }
  return formatNumber(value);
}

/** A value as a text format writes it. */
export function formatValue(value: Value | Decimal, type: FieldType): string {
  if (value === null) return "";
  if (typeof value === "string") return value;
  if (value instanceof Uint8Array) return decodeText(value);
  if (type === "bool") return value ? "true" : "false";
  if (type === "time") return formatIsoTime(BigInt(value as bigint));
  if (typeof value !== "number") return String(value);
  return type === "float32" ? formatFloat32(Math.fround(value)) : formatNumber(value);
}

const kernel = new Kernel<{ formatNumbers(...parameters: number[]): number }>(numberFormat);
const POWERS_BYTES = 23 * 8;
const LONGEST_NUMBER_BYTES = 25;

export function formatValues({ values, nulls }: TypedData, type: FixedType): Cells {
  const wide = values instanceof BigInt64Array || values instanceof BigUint64Array;
  if (!wide && type !== "bool") {
    return formatNumbers(values instanceof Float64Array ? values : new Float64Array(values), nulls, type);
  }
  const floats = type.endsWith("int64") ? smallIntegers(values, type === "int64") : undefined;
  if (floats) return formatNumbers(floats, nulls, type);
  const builder = new CellsBuilder(values.length);
  for (let row = 0; row < values.length; row++) {
    if (nulls?.[row]) builder.pushNull();
    else builder.pushText(formatValue(values[row], type));
  }
  return builder.finish();
}

/** 64-bit integers as floats, if they all fit. */
function smallIntegers(values: TypedData["values"], isSigned: boolean): Float64Array | undefined {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const floats = new Float64Array(values.length), least = isSigned ? -(2 ** 20) : 0;
  for (let row = 0; row < floats.length; row++) {
    const high = words[2 * row + 1];
    if (high < least || high >= 2 ** 20) return undefined;
    floats[row] = high * 2 ** 32 + (words[2 * row] >>> 0);
  }
  return floats;
}

function formatNumbers(values: Float64Array, nulls: Uint8Array | undefined, type: FixedType): Cells {
  const count = values.length, textBytes = count * LONGEST_NUMBER_BYTES;
  const arena = workspace(
    undefined,
    () => [POWERS_BYTES, count * 8, count * 4, textBytes].map(scratchFor).reduce((a, b) => a + b),
  );
  const valuesAt = arena.stage(values), endsAt = arena.allocate(count * 4), textAt = arena.allocate(textBytes);
  const left = arena.kernel(kernel)
    .formatNumbers(valuesAt, count, Number(type === "float32"), arena.allocate(POWERS_BYTES), textAt, endsAt);
  const ends = arena.words.slice(endsAt / 4, endsAt / 4 + count), starts = new Int32Array(count);
  starts.set(ends.subarray(0, -1), Math.min(1, count));
  let length = ends.at(-1) ?? 0;
  for (let row = 0; (left > 0 || nulls) && row < count; row++) {
    if (nulls?.[row]) {
      ends[row] = starts[row];
    } else if (starts[row] === ends[row]) {
      const text = formatValue(values[row], type);
      starts[row] = length;
      for (let i = 0; i < text.length; i++) arena.bytes[textAt + length++] = text.charCodeAt(i);
      ends[row] = length;
    }
  }
  return { bytes: arena.bytes.slice(textAt, textAt + length), starts, ends, nulls };
}
