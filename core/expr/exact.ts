/** `+`, `-`, `*` and `round` of decimals: as scaled integers where those fit a float, and else by bigints. */

import { Decimal, LEAST_LONG, type Numeric, POWERS_OF_TEN, roundNumeric, scaleOf } from "../values/decimal.ts";
import { exactAt, isInteger, type Numbers, vectorOf } from "./vectors.ts";

export type ExactOperator = "+" | "-" | "*";

/** Adding this and taking it away rounds to an integer, several times faster than `Math.round`. */
const ROUNDER = 1.5 * 2 ** 52;

/** The most decimals that any value has. Undefined if one is long, or they do not fit one scale. */
function commonScale({ values, nulls }: Numbers): number | undefined {
  let scale: number | undefined = 0, power = 1;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if ((value * power + ROUNDER - ROUNDER) / power === value || nulls?.[row]) continue;
    scale = scaleOf(value, scale);
    if (scale === undefined) return undefined;
    power = POWERS_OF_TEN[scale];
  }
  return scale;
}

// HOT PATH, as is `multiply`. Each says whether all rows fitted. The plain twin is `exactly`.
function add(a: Float64Array, b: Float64Array, sign: number, power: number, out: Float64Array): boolean {
  for (let row = 0; row < out.length; row++) {
    const left = a[row] * power + ROUNDER - ROUNDER, right = b[row] * power + ROUNDER - ROUNDER;
    if (Math.abs(left) + Math.abs(right) >= LEAST_LONG) return false;
    out[row] = (left + sign * right) / power;
  }
  return true;
}

function multiply(a: Float64Array, b: Float64Array, aPower: number, bPower: number, out: Float64Array): boolean {
  const power = aPower * bPower;
  for (let row = 0; row < out.length; row++) {
    const left = a[row] * aPower + ROUNDER - ROUNDER, right = b[row] * bPower + ROUNDER - ROUNDER;
    if (Math.abs(left * right) + Math.abs(left) + Math.abs(right) >= LEAST_LONG) return false;
    out[row] = left * right / power;
  }
  return true;
}

function scaled(operator: ExactOperator, left: Numbers, right: Numbers): Float64Array | undefined {
  const a = commonScale(left), b = commonScale(right), out = new Float64Array(left.values.length);
  if (a === undefined || b === undefined || a + b >= POWERS_OF_TEN.length) return undefined;
  const fits = operator === "*"
    ? multiply(left.values, right.values, POWERS_OF_TEN[a], POWERS_OF_TEN[b], out)
    : add(left.values, right.values, operator === "+" ? 1 : -1, POWERS_OF_TEN[Math.max(a, b)], out);
  return fits ? out : undefined;
}

function exactly(operator: ExactOperator, a: Numeric, b: Numeric): Numeric {
  const x = Number(a), y = Number(b), float = operator === "*" ? x * y : operator === "+" ? x + y : x - y;
  // Stopping where floats overflow also bounds the size of a bigint.
  if (!Number.isFinite(float)) return float;
  if (Number.isSafeInteger(a) && Number.isSafeInteger(b) && Number.isSafeInteger(float)) return float;
  const left = Decimal.of(a), right = Decimal.of(b);
  const result = operator === "*" ? left.times(right) : left.plus(operator === "+" ? right : right.negated());
  return isInteger(a) && isInteger(b) ? result.toBigInt() : result.simplest();
}

/** HOT PATH. Undefined if any value is long. The plain twin is `roundNumeric`, which also does the halves. */
export function roundShort({ values, nulls, exact }: Numbers, places: number): Numbers | undefined {
  const power = POWERS_OF_TEN[places], rounded = new Float64Array(values.length);
  if (exact || power === undefined) return undefined;
  for (let row = 0; row < values.length; row++) {
    const scaled = values[row] * power, nearest = scaled + ROUNDER - ROUNDER;
    if (Math.abs(scaled) >= LEAST_LONG / 10) return undefined;
    const isClear = Math.abs(scaled - nearest) < 0.45 && nearest !== 0;
    rounded[row] = isClear ? nearest / power : roundNumeric(values[row], places) as number;
  }
  return { values: rounded, nulls };
}

export function calculateExactly(operator: ExactOperator, left: Numbers, right: Numbers, nulls?: Uint8Array): Numbers {
  const values = left.exact || right.exact ? undefined : scaled(operator, left, right);
  if (values) return { values, nulls };
  const resultAt = (row: number): Numeric | null =>
    nulls?.[row] ? null : exactly(operator, exactAt(left, row), exactAt(right, row));
  return vectorOf("number", left.values.length, resultAt) as Numbers;
}
