import { withRoomFor } from "../../base/growth.ts";
import { type DoubleDouble, doubleDouble, doubleDoubleOf, over, plus, sumError } from "../../values/double-double.ts";
import { NumberKind, type ParsedNumbers } from "../../values/numbers.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { type Accumulator, numberColumn, resultColumn } from "./accumulator.ts";
import { LEAST_KERNEL_CELLS, statisticsOf } from "./batch-statistics.ts";

// What a group has in `totals`.
const HIGH = 0, LOW = 1, COUNT = 2, DECIMALS = 3, STRIDE = 4;
/** Past this, the low part is folded into the high, so that a sum of integers never rounds. */
const LARGEST_LOW = 2 ** 40;

interface SumsState {
  totals: Float64Array;
  /** Groups, each with its sum of long integers in decimal. */
  longs: [number, string][];
}

/** Compensated sums, exact while a group has only integers. */
export class Sums implements Accumulator<SumsState> {
  #totals = new Float64Array(STRIDE);
  /** By group, the sum of those integers that a float cannot hold. */
  readonly #longs = new Map<number, bigint>();

  constructor(private readonly column: number) {}

  add(batch: Batch, groups: Int32Array, count: number): void {
    const totals = this.#totals = withRoomFor(this.#totals, count * STRIDE);
    const numbers = batch.borrowedNumbers(this.column, true);
    // The kernel is given a copy of every group's totals.
    const statistics = groups.length >= Math.max(LEAST_KERNEL_CELLS, count) ? statisticsOf(numbers) : undefined;
    if (!statistics?.isOrdinary) return this.#addPlainly(batch, numbers, groups);
    if (count === 1) {
      const sum = statistics.sum();
      return this.#addTotals(0, sum[0], sum[1], statistics.numberCount, statistics.decimalCount);
    }
    statistics.sumByGroup(groups, totals.subarray(0, count * STRIDE));
    for (let at = 0; at < count * STRIDE; at += STRIDE) {
      if (Math.abs(totals[at + LOW]) > LARGEST_LOW) totals.set(doubleDouble(totals[at + HIGH], totals[at + LOW]), at);
    }
  }

  // HOT PATH, once per cell. Tests compare it and the kernel with sums of exact fractions.
  #addPlainly(batch: Batch, { values, kinds }: ParsedNumbers, groups: Int32Array): void {
    const totals = this.#totals;
    for (let row = 0; row < groups.length; row++) {
      const at = groups[row] * STRIDE, kind = kinds[row];
      let value = values[row];
      if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) {
        if (kind === NumberKind.empty) continue;
        const exact = batch.exactNumber(this.column, row);
        if (typeof exact === "bigint") this.#addLong(groups[row], exact);
        if (typeof exact === "bigint") value = 0;
      }
      const high = totals[at + HIGH], sum = high + value;
      const low = totals[at + LOW] += sumError(high, value, sum);
      totals[at + HIGH] = sum;
      totals[at + COUNT]++;
      totals[at + DECIMALS] += kind;
      if (Math.abs(low) > LARGEST_LOW) totals.set(doubleDouble(sum, low), at);
    }
  }

  state(count: number): SumsState {
    const totals = withRoomFor(this.#totals, count * STRIDE).slice(0, count * STRIDE);
    return { totals, longs: Array.from(this.#longs, ([group, sum]) => [group, String(sum)]) };
  }

  merge(state: SumsState, groups: Int32Array, count: number): void {
    const later = state.totals;
    this.#totals = withRoomFor(this.#totals, count * STRIDE);
    for (let entry = 0, at = 0; entry < groups.length; entry++, at += STRIDE) {
      this.#addTotals(groups[entry], later[at + HIGH], later[at + LOW], later[at + COUNT], later[at + DECIMALS]);
    }
    for (const [entry, sum] of state.longs) this.#addLong(groups[entry], BigInt(sum));
  }

  mean(group: number): number | undefined {
    const count = this.#totals[group * STRIDE + COUNT];
    return count > 0 ? over(this.#wideSum(group), count)[0] : undefined;
  }

  /** A bigint where the group has only integers and a float cannot hold their sum. */
  sum(group: number): number | bigint | undefined {
    const totals = this.#totals, at = group * STRIDE;
    if (!(totals[at + COUNT] > 0)) return undefined;
    const sum = this.#wideSum(group)[0];
    const high = totals[at + HIGH];
    if (totals[at + DECIMALS] > 0 || !Number.isFinite(high)) return sum;
    if (Number.isSafeInteger(sum) && !this.#longs.has(group)) return sum;
    return BigInt(high) + BigInt(totals[at + LOW]) + (this.#longs.get(group) ?? 0n);
  }

  /** Each group's `sum`, after `round` if it is not of integers. */
  sums(count: number, round: (value: number) => number): Column {
    const sums = Array.from({ length: count }, (_, group) => {
      const sum = this.sum(group);
      return typeof sum === "number" ? round(sum) : sum;
    });
    const whole = sums.every((sum, group) =>
      sum === undefined ||
      this.#totals[group * STRIDE + DECIMALS] === 0 &&
        (typeof sum === "bigint" ? sum === BigInt.asIntN(64, sum) : Number.isSafeInteger(sum))
    );
    if (whole || sums.some((sum) => typeof sum === "bigint")) return resultColumn(whole ? "int64" : "float64", sums);
    return numberColumn(count, (group) => sums[group] as number | undefined);
  }

  #addTotals(group: number, high: number, low: number, count: number, decimals: number): void {
    const totals = this.#totals, at = group * STRIDE;
    const sum = plus(doubleDouble(totals[at + HIGH], totals[at + LOW]), doubleDouble(high, low));
    totals[at + HIGH] = sum[0];
    totals[at + LOW] = sum[1];
    totals[at + COUNT] += count;
    totals[at + DECIMALS] += decimals;
  }

  #wideSum(group: number): DoubleDouble {
    const sum = doubleDouble(this.#totals[group * STRIDE + HIGH], this.#totals[group * STRIDE + LOW]);
    return this.#longs.size > 0 ? plus(sum, doubleDoubleOf(this.#longs.get(group) ?? 0n)) : sum;
  }

  #addLong(group: number, value: bigint): void {
    this.#longs.set(group, (this.#longs.get(group) ?? 0n) + value);
  }
}
