import { type DoubleDouble, doubleDouble, doubleDoubleOf, over, plus, sumError } from "../../values/double-double.ts";
import { NumberKind, type ParsedNumbers } from "../../values/numbers.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { type Accumulator, integerColumn, resultColumn } from "./accumulator.ts";
import type { Groups, GroupStates } from "./states.ts";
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
  readonly #offset: number;
  /** By group, the sum of those integers that a float cannot hold. */
  readonly #longs = new Map<number, bigint>();

  constructor(private readonly states: GroupStates, private readonly column: number) {
    this.#offset = states.reserve(STRIDE);
  }

  add(batch: Batch, groups: Groups): void {
    const numbers = batch.borrowedNumbers(this.column, true);
    const statistics = batch.length >= LEAST_KERNEL_CELLS ? statisticsOf(numbers) : undefined;
    if (!statistics?.isOrdinary) return this.#addPlainly(batch, numbers, groups);
    if (groups.count > 1) {
      return statistics.sumByGroup(this.states.heap, groups.addresses, 8 * this.#offset, LARGEST_LOW);
    }
    const sum = statistics.sum();
    this.#addTotals(this.#at(0), sum[0], sum[1], statistics.numberCount, statistics.decimalCount);
  }

  // HOT PATH, once per cell. Tests compare it and the kernel with sums of exact fractions.
  #addPlainly(batch: Batch, { values, kinds }: ParsedNumbers, { ids: groups, addresses }: Groups): void {
    const totals = this.states.floats;
    for (let row = 0; row < groups.length; row++) {
      const at = (addresses[row] >>> 3) + this.#offset, kind = kinds[row];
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
    const totals = this.states.copy(this.#offset, STRIDE, count);
    return { totals, longs: Array.from(this.#longs, ([group, sum]) => [group, String(sum)]) };
  }

  merge({ totals: later, longs }: SumsState, { ids, addresses }: Groups): void {
    for (let entry = 0, from = 0; entry < ids.length; entry++, from += STRIDE) {
      const at = (addresses[entry] >>> 3) + this.#offset;
      this.#addTotals(at, later[from + HIGH], later[from + LOW], later[from + COUNT], later[from + DECIMALS]);
    }
    for (const [entry, sum] of longs) this.#addLong(ids[entry], BigInt(sum));
  }

  mean(group: number): number | undefined {
    const at = this.#at(group), count = this.states.floats[at + COUNT];
    return count > 0 ? over(this.#fullSum(group), count)[0] : undefined;
  }

  /** A bigint where the group has only integers and a float cannot hold their sum. */
  sum(group: number): number | bigint | undefined {
    const at = this.#at(group), totals = this.states.floats, high = totals[at + HIGH], low = totals[at + LOW];
    if (!(totals[at + COUNT] > 0)) return undefined;
    const sum = this.#longs.size > 0 ? this.#fullSum(group)[0] : Number.isFinite(low) ? high + low : high;
    if (totals[at + DECIMALS] > 0 || !Number.isFinite(high)) return sum;
    if (Number.isSafeInteger(sum) && !this.#longs.has(group)) return sum;
    return BigInt(high) + BigInt(low) + (this.#longs.get(group) ?? 0n);
  }

  /** Each group's `sum`, after `round` if it is not of integers. */
  sums(count: number, round: (value: number) => number): Column {
    const values = new Float64Array(count), longs = new Map<number, bigint>();
    let nulls: Uint8Array | undefined, whole = true;
    for (let group = 0; group < count; group++) {
      const sum = this.sum(group);
      if (sum === undefined) {
        (nulls ??= new Uint8Array(count))[group] = 1;
      } else if (typeof sum === "bigint") {
        longs.set(group, sum);
        whole &&= sum === BigInt.asIntN(64, sum);
      } else {
        values[group] = round(sum);
        whole &&= this.states.floats[this.#at(group) + DECIMALS] === 0 && Number.isSafeInteger(sum);
      }
    }
    if (longs.size === 0) return whole ? integerColumn(values, nulls) : resultColumn("float64", { values, nulls });
    const sums = Array.from(values, (value, group) => nulls?.[group] ? null : longs.get(group) ?? value);
    return resultColumn(whole ? "int64" : "float64", sums);
  }

  #at(group: number): number {
    return this.states.at(group) + this.#offset;
  }

  #addTotals(at: number, high: number, low: number, count: number, decimals: number): void {
    const totals = this.states.floats, held = totals[at + HIGH], sum = totals[at + HIGH] = held + high;
    const rest = totals[at + LOW] += sumError(held, high, sum) + low;
    if (Math.abs(rest) > LARGEST_LOW) totals.set(doubleDouble(sum, rest), at);
    totals[at + COUNT] += count;
    totals[at + DECIMALS] += decimals;
  }

  #fullSum(group: number): DoubleDouble {
    const at = this.#at(group), totals = this.states.floats, sum = doubleDouble(totals[at + HIGH], totals[at + LOW]);
    return this.#longs.size > 0 ? plus(sum, doubleDoubleOf(this.#longs.get(group) ?? 0n)) : sum;
  }

  #addLong(group: number, value: bigint): void {
    this.#longs.set(group, (this.#longs.get(group) ?? 0n) + value);
  }
}
