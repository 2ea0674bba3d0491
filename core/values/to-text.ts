import { type Cells, decodeText, encodeText } from "../base/cells.ts";
import { Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import numberFormat from "../wasm/built/number-format.ts";
import type { Decimal } from "./decimal.ts";
import { formatIsoTime } from "./time.ts";
import type { FieldType, FixedType, TypedData, Value } from "./types.ts";
import { timesKernel } from "./usual-time.ts";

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

const kernel = new Kernel<Record<"formatNumbers" | "formatIntegers", (...words: number[]) => number>>(numberFormat);
const POWERS_BYTES = 23 * 8;
/** A time in the year -292277 is the longest. */
const LONGEST_VALUE_BYTES = 30;
const BOOLEANS = encodeText("truefalse");

export function formatValues({ values: stored, nulls }: TypedData, type: FixedType): Cells {
  if (type === "bool") return formatBooleans(stored as Uint8Array, nulls);
  const isWide = stored instanceof BigInt64Array || stored instanceof BigUint64Array;
  const values = isWide || stored instanceof Float64Array ? stored : new Float64Array(stored);
  const count = values.length, textBytes = count * LONGEST_VALUE_BYTES;
  const arena = workspace(
    undefined,
    () => scratchFor(POWERS_BYTES) + scratchFor(8 * count) + scratchFor(4 * count + 4 + textBytes),
  );
  // The offsets start with a zero, and the text follows them, so that one copy takes all.
  const valuesAt = arena.stage(values), at = arena.allocate(4 * count + 4 + textBytes), textAt = at + 4 * count + 4;
  arena.words[at / 4] = 0;
  const left = type === "time"
    ? arena.kernel(timesKernel).formatTimes(valuesAt, count, textAt, at + 4)
    : isWide
    ? arena.kernel(kernel).formatIntegers(valuesAt, count, Number(type === "int64"), textAt, at + 4)
    : arena.kernel(kernel)
      .formatNumbers(valuesAt, count, Number(type === "float32"), arena.allocate(POWERS_BYTES), textAt, at + 4);
  let length = arena.words[at / 4 + count];
  if (left === 0 && !nulls) {
    const { buffer } = arena.bytes.slice(at, textAt + length);
    const [starts, ends] = [new Int32Array(buffer, 0, count), new Int32Array(buffer, 4, count)];
    return { bytes: new Uint8Array(buffer, textAt - at), starts, ends, nulls };
  }
  const starts = arena.words.slice(at / 4, at / 4 + count), ends = arena.words.slice(at / 4 + 1, at / 4 + 1 + count);
  for (let row = 0; row < count; row++) {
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

function formatBooleans(values: Uint8Array, nulls?: Uint8Array): Cells {
  const starts = new Int32Array(values.length), ends = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    if (nulls?.[row]) continue;
    starts[row] = values[row] ? 0 : "true".length;
    ends[row] = values[row] ? "true".length : BOOLEANS.length;
  }
  return { bytes: BOOLEANS, starts, ends, nulls };
}
