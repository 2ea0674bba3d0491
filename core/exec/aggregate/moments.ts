import type { Groups, GroupStates } from "./states.ts";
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
  readonly #stride: number;
  readonly #offset: number;

  constructor(
    private readonly states: GroupStates,
    private readonly column: number,
    private readonly highestPower: 2 | 4,
  ) {
    this.#stride = 2 + 2 * highestPower;
    this.#offset = states.reserve(this.#stride);
  }

  get #totals(): Float64Array {
    return this.states.floats;
  }

  add(batch: Batch, groups: Groups): void {
    const numbers = batch.borrowedNumbers(this.column, true);
    const mayUseKernel = groups.count === 1 && this.highestPower === 2 && batch.length >= LEAST_KERNEL_CELLS;
    const statistics = mayUseKernel ? statisticsOf(numbers) : undefined;
    if (!statistics?.isOrdinary) return this.#addEach(batch, numbers, groups);
    const at = this.#at(0), totals = this.#totals;
    if (totals[at + COUNT] === 0) totals[at + ORIGIN] = numbers.values.find((value) => !Number.isNaN(value)) ?? 0;
    totals[at + COUNT] += statistics.numberCount;
    const sums = statistics.sumDistances(totals[at + ORIGIN]);
    this.#addPower(at, 1, doubleDouble(sums[0], sums[1]));
    this.#addPower(at, 2, doubleDouble(sums[2], sums[3]));
  }

  // HOT PATH, once per cell. `#addWide` is the plain twin of this and of the kernel.
  #addEach(batch: Batch, { values, kinds }: ParsedNumbers, { addresses }: Groups): void {
    const offset = this.#offset, totals = this.#totals;
    const largestQuick = this.highestPower === 2 ? Number.MAX_SAFE_INTEGER : -1;
    for (let row = 0; row < kinds.length; row++) {
      if (kinds[row] === NumberKind.empty) continue;
      const at = (addresses[row] >>> 3) + offset, value = values[row];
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
    return this.states.copy(this.#offset, this.#stride, count);
  }

  merge(later: Float64Array, { ids, addresses }: Groups): void {
    const totals = this.#totals;
    for (let entry = 0; entry < ids.length; entry++) {
      const at = (addresses[entry] >>> 3) + this.#offset, from = entry * this.#stride;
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
    const at = this.#at(group);
    return this.#totals[at + COUNT];
  }

  #at(group: number): number {
    return this.states.at(group) + this.#offset;
  }

  /** The sum of a power of the distances from the mean. */
  #centralSum(group: number, power: number): DoubleDouble {
    const at = this.#at(group);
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
