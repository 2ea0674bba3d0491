/** A number with about 32 significant digits: a float, and what rounding left out of it ("double-double"). */
export type DoubleDouble = readonly [high: number, low: number];

/** Multiplying by this splits a float into halves whose products are exact (Dekker). */
export const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `sum`, which is `a + b` (Knuth). */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return (a - (sum - fromB)) + (b - fromB);
}

/** What rounding took from `product`, which is `a * b`. */
function productError(a: number, b: number, product: number): number {
  const splitA = a * SPLITTER, highA = splitA - (splitA - a), lowA = a - highA;
  const splitB = b * SPLITTER, highB = splitB - (splitB - b), lowB = b - highB;
  return highA * highB - product + highA * lowB + lowA * highB + lowA * lowB;
}

/** What rounding took from `square`, which is `a * a`. */
export function squareError(a: number, square: number): number {
  const split = a * SPLITTER, high = split - (split - a), low = a - high;
  return high * high - square + 2 * high * low + low * low;
}

/** The sum of two floats. An error term that has overflowed is dropped, so that infinity stays infinity. */
export function doubleDouble(high: number, low = 0): DoubleDouble {
  if (!Number.isFinite(low)) return [high, 0];
  const sum = high + low;
  return [sum, Number.isFinite(sum) ? sumError(high, low, sum) : 0];
}

export function doubleDoubleOf(value: number | bigint): DoubleDouble {
  const high = Number(value);
  return [high, typeof value === "bigint" && Number.isFinite(high) ? Number(value - BigInt(high)) : 0];
}

export function plus(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const sum = a[0] + b[0];
  return doubleDouble(sum, sumError(a[0], b[0], sum) + (a[1] + b[1]));
}

export function minus(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  return plus(a, [-b[0], -b[1]]);
}

export function times(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const product = a[0] * b[0];
  return doubleDouble(product, productError(a[0], b[0], product) + (a[0] * b[1] + a[1] * b[0]));
}

export function over(a: DoubleDouble, divisor: number): DoubleDouble {
  const quotient = a[0] / divisor, product = quotient * divisor;
  return doubleDouble(quotient, (a[0] - product - productError(quotient, divisor, product) + a[1]) / divisor);
}
