import { withRoomFor } from "../../base/growth.ts";
import {
  type DoubleDouble,
  doubleDouble,
  doubleDoubleOf,
  minus,
  over,
  plus,
  squareError,
  sumError,
  times,
} from "../../values/double-double.ts";
import { NumberKind, type ParsedNumbers } from "../../values/numbers.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Accumulator } from "./accumulator.ts";
import { LEAST_KERNEL_CELLS, statisticsOf } from "./batch-statistics.ts";

// A group has its count, its origin, and then a wide sum for each power from 1.
const COUNT = 0, ORIGIN = 1;

/**
 * Sums of the powers of each value's distance from its group's first value. Measuring from there keeps a small spread
 * around a large mean, and the sums are wide enough that where the input was cut does not show in a result.
 */
export class Moments implements Accumulator<Float64Array> {
  #totals: Float64Array;
  readonly #stride: number;

  constructor(private readonly column: number, private readonly highestPower: 2 | 4) {
    this.#stride = 2 + 2 * highestPower;
    this.#totals = new Float64Array(this.#stride);
  }

  add(batch: Batch, groups: Int32Array, count: number): void {
    const totals = this.#totals = withRoomFor(this.#totals, count * this.#stride);
    const numbers = batch.borrowedNumbers(this.column, true);
    const mayUseKernel = count === 1 && this.highestPower === 2 && groups.length >= LEAST_KERNEL_CELLS;
    const statistics = mayUseKernel ? statisticsOf(numbers) : undefined;
    if (!statistics?.isOrdinary) return this.#addEach(batch, numbers, groups);
    if (totals[COUNT] === 0) totals[ORIGIN] = numbers.values.find((value) => !Number.isNaN(value)) ?? 0;
    totals[COUNT] += statistics.numberCount;
    const sums = statistics.sumDistances(totals[ORIGIN]);
    this.#addPower(0, 1, doubleDouble(sums[0], sums[1]));
    this.#addPower(0, 2, doubleDouble(sums[2], sums[3]));
  }

  // HOT PATH, once per cell. `#addWide` is the plain twin of this and of the kernel.
  #addEach(batch: Batch, { values, kinds }: ParsedNumbers, groups: Int32Array): void {
    const stride = this.#stride, totals = this.#totals;
    const largestQuick = this.highestPower === 2 ? Number.MAX_SAFE_INTEGER : -1;
    for (let row = 0; row < groups.length; row++) {
      if (kinds[row] === NumberKind.empty) continue;
      const at = groups[row] * stride, value = values[row];
      if (totals[at + COUNT]++ === 0) totals[at + ORIGIN] = value;
      if (!(Math.abs(value) <= largestQuick)) {
        this.#addWide(at, doubleDoubleOf(batch.exactNumber(this.column, row)));
        continue;
      }
      const origin = totals[at + ORIGIN], distance = value - origin, rest = sumError(value, -origin, distance);
      const square = distance * distance, squareRest = squareError(distance, square) + 2 * distance * rest;
      const sum = totals[at + 2], squares = totals[at + 4];
      totals[at + 3] += sumError(sum, distance, totals[at + 2] = sum + distance) + rest;
      totals[at + 5] += sumError(squares, square, totals[at + 4] = squares + square) + squareRest;
    }
  }

  state(count: number): Float64Array {
    return withRoomFor(this.#totals, count * this.#stride).slice(0, count * this.#stride);
  }

  merge(later: Float64Array, groups: Int32Array, count: number): void {
    const totals = this.#totals = withRoomFor(this.#totals, count * this.#stride);
    for (let entry = 0; entry < groups.length; entry++) {
      const at = groups[entry] * this.#stride, from = entry * this.#stride;
      if (later[from + COUNT] === 0) continue;
      if (totals[at + COUNT] === 0) totals[at + ORIGIN] = later[from + ORIGIN];
      totals[at + COUNT] += later[from + COUNT];
      const offset = doubleDouble(later[from + ORIGIN], -totals[at + ORIGIN]);
      for (let power = 1; power <= this.highestPower; power++) {
        this.#addPower(at, power, shiftedSum(later, from, power, offset));
      }
    }
  }

  variance(group: number, sample: boolean): number | undefined {
    const divisor = this.#count(group) - (sample ? 1 : 0);
    return divisor > 0 ? Math.max(0, over(this.#centralSum(group, 2), divisor)[0]) : undefined;
  }

  skew(group: number, sample: boolean): number | undefined {
    const count = this.#count(group);
    if (!(count >= (sample ? 3 : 1))) return undefined;
    const skew = this.#centralSum(group, 3)[0] / count / this.variance(group, false)! ** 1.5;
    return sample ? skew * Math.sqrt(count * (count - 1)) / (count - 2) : skew;
  }

  /** 3 for a normal distribution. */
  kurtosis(group: number, sample: boolean): number | undefined {
    const count = this.#count(group);
    if (!(count >= (sample ? 4 : 1))) return undefined;
    const kurtosis = this.#centralSum(group, 4)[0] / count / this.variance(group, false)! ** 2;
    return sample ? ((count + 1) * (kurtosis - 3) + 6) * (count - 1) / ((count - 2) * (count - 3)) + 3 : kurtosis;
  }

  #count(group: number): number {
    return this.#totals[group * this.#stride + COUNT];
  }

  /** The sum of a power of the distances from the mean. */
  #centralSum(group: number, power: number): DoubleDouble {
    const at = group * this.#stride;
    return shiftedSum(this.#totals, at, power, over(powerSum(this.#totals, at, 1), -this.#count(group)));
  }

  #addWide(at: number, value: DoubleDouble): void {
    const distance = minus(value, [this.#totals[at + ORIGIN], 0]);
    for (let power = 1, term = distance; power <= this.highestPower; power++, term = times(term, distance)) {
      this.#addPower(at, power, term);
    }
  }

  #addPower(at: number, power: number, term: DoubleDouble): void {
    const sum = plus(powerSum(this.#totals, at, power), term);
    this.#totals[at + 2 * power] = sum[0];
    this.#totals[at + 2 * power + 1] = sum[1];
  }
}

function powerSum(totals: Float64Array, at: number, power: number): DoubleDouble {
  return power === 0 ? [totals[at + COUNT], 0] : doubleDouble(totals[at + 2 * power], totals[at + 2 * power + 1]);
}

/** The sum of (distance + offset) ^ power, by the binomial theorem and Horner's rule. */
function shiftedSum(totals: Float64Array, at: number, power: number, offset: DoubleDouble): DoubleDouble {
  let sum = powerSum(totals, at, 0);
  for (let k = 1, binomial = power; k <= power; binomial = binomial * (power - k) / (k + 1), k++) {
    sum = plus(times(sum, offset), times(powerSum(totals, at, k), [binomial, 0]));
  }
  return sum;
}
