/** HOT PATH, once per value: the usual meanings, for a column at a time. The plain twins are in meanings.ts. */

import type { Cells, TypedData } from "tk";
import { formatValues, MICROS_PER_DAY } from "tk/internal";

const [MINUS, POINT, ZERO] = [45, 46, 48];
/** The days of the years 0 to 9999, whose dates have one length. */
const FIRST_DAY = -719_528, LAST_DAY = 2_932_896, DATE_BYTES = 10;

/** Undefined if a product does not fit in 64 bits. */
export function multiplied({ values, nulls }: TypedData, factor: bigint): TypedData | undefined {
  const products = new BigInt64Array(values.length), most = (2n ** 63n - 1n) / factor, least = -most;
  for (let row = 0; row < values.length; row++) {
    const value = BigInt(values[row]);
    if (value > most || value < least) return undefined;
    products[row] = BigInt.asIntN(64, value * factor);
  }
  return { values: products, nulls };
}

/** Undefined if any time is finer. */
export function wholeMicros({ values, nulls }: TypedData): TypedData | undefined {
  const nanos = values as BigInt64Array, micros = new BigInt64Array(nanos.length);
  for (let row = 0; row < nanos.length; row++) {
    if (nanos[row] % 1000n !== 0n) return undefined;
    micros[row] = nanos[row] / 1000n;
  }
  return { values: micros, nulls };
}

export function dateCells(days: TypedData): Cells | undefined {
  if (!(days.values as Int32Array).every((day) => day >= FIRST_DAY && day <= LAST_DAY)) return undefined;
  const cells = formatValues(multiplied(days, MICROS_PER_DAY)!, "time"), ends = cells.ends.slice();
  for (let row = 0; row < ends.length; row++) ends[row] = Math.min(ends[row], cells.starts[row] + DATE_BYTES);
  return { ...cells, ends };
}

/** Integers with a point before their last `scale` digits. */
export function decimalCells(unscaled: TypedData, scale: number): Cells {
  const type = unscaled.values instanceof BigInt64Array ? "int64" : "int32";
  const { bytes: digits, starts, ends, nulls } = formatValues(unscaled, type);
  const bytes = new Uint8Array(digits.length + starts.length * (scale + 1)),
    offsets = new Int32Array(starts.length + 1);
  for (let row = 0, to = 0; row < starts.length; row++) {
    let at = starts[row];
    const end = ends[row];
    if (at < end) {
      if (digits[at] === MINUS) bytes[to++] = digits[at++];
      if (end - at <= scale) bytes[to++] = ZERO;
      while (end - at > scale) bytes[to++] = digits[at++];
      bytes[to++] = POINT;
      for (let missing = scale - (end - at); missing > 0; missing--) bytes[to++] = ZERO;
      while (at < end) bytes[to++] = digits[at++];
    }
    offsets[row + 1] = to;
  }
  return { bytes, starts: offsets.subarray(0, -1), ends: offsets.subarray(1), nulls };
}
