import { withRoomFor } from "../../base/growth.ts";
import { Decimal, FLOAT_DIGITS, LEAST_LONG, type Numeric, POWERS_OF_TEN, scaleOf } from "../../values/decimal.ts";
import { type DoubleDouble, doubleDouble, over, plus, sumError } from "../../values/double-double.ts";
import { MOST_EXACT_DIGITS } from "../../values/number-cell.ts";
import { NumberKind, type ParsedNumbers } from "../../values/numbers.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { decimalData } from "../../vector/exact-numbers.ts";
import { type Accumulator, integerColumn, lazyColumn, resultColumn } from "./accumulator.ts";
import { LEAST_KERNEL_CELLS, scaledAdder, statisticsOf } from "./batch-statistics.ts";
import { Limbs, type LimbsState } from "./limbs.ts";
import type { Groups, GroupStates } from "./states.ts";

// What a group has beside its key.
const SCALED = 0, COUNT = 1, STRIDE = 2;
// What it has in `floats`.
const HIGH = 0, LOW = 1, IS_USED = 2, FLOAT_STRIDE = 3;
/** With a larger scale, few values would fit. */
const MOST_SCALE = 10;

export interface SumsState {
  scale: number;
  totals: Float64Array;
  limbs: LimbsState;
  floats?: Float64Array;
  /** Whether any value was no integer, and whether any was a binary float. */
  hasDecimals: boolean;
  isBinary: boolean;
}

/**
 * Exact sums of decimals. A group has an integer, which is scaled by the most decimals seen so far; what does not fit there
 * goes to its limbs. Binary floats have a compensated sum of their own.
 */
export class Sums implements Accumulator<SumsState> {
  readonly #offset: number;
  readonly #limbs = new Limbs();
  #scale = 0;
  #floats?: Float64Array;
  #hasDecimals = false;
  #isBinary = false;

  constructor(private readonly states: GroupStates, private readonly column: number) {
    this.#offset = states.reserve(STRIDE);
  }

  get byteLength(): number {
    return this.#limbs.byteLength + (this.#floats ? 8 * FLOAT_STRIDE * (this.states.table?.size ?? 1) : 0);
  }

  add(batch: Batch, groups: Groups): void {
    const numbers = batch.borrowedNumbers(this.column, true), { length } = batch;
    const column = batch.parts.columns[this.column];
    this.#hasDecimals ||= (numbers.seen & 1 << NumberKind.decimal) !== 0;
    if (column.isBinary) return this.#addFloats(numbers, groups);
    if (numbers.hasLong || length < LEAST_KERNEL_CELLS) {
      for (let row = 0; row < length; row++) this.#addCell(column, numbers, groups, row);
      return;
    }
    const addFrom = scaledAdder(this.states.heap, numbers, groups.addresses, 8 * this.#offset, LEAST_LONG);
    for (let row = 0; (row = addFrom(row, POWERS_OF_TEN[this.#scale])) < length; row++) {
      this.#addCell(column, numbers, groups, row);
    }
  }

  state(count: number): SumsState {
    return {
      scale: this.#scale,
      totals: this.states.copy(this.#offset, STRIDE, count),
      limbs: this.#limbs.state(count),
      floats: this.#floats?.slice(0, FLOAT_STRIDE * count),
      hasDecimals: this.#hasDecimals,
      isBinary: this.#isBinary,
    };
  }

  merge({ scale, totals, limbs, floats, hasDecimals, isBinary }: SumsState, { ids, addresses, count }: Groups): void {
    if (scale > this.#scale) this.#rescale(scale, count);
    const held = this.states.floats;
    for (let entry = 0; entry < ids.length; entry++) {
      const at = (addresses[entry] >>> 3) + this.#offset, from = FLOAT_STRIDE * entry;
      held[at + COUNT] += totals[STRIDE * entry + COUNT];
      this.#addScaled(ids[entry], at, totals[STRIDE * entry + SCALED], scale);
      if (floats?.[from + IS_USED]) this.#addFloat(ids[entry], floats[from + HIGH], floats[from + LOW]);
    }
    this.#limbs.merge(limbs, ids);
    this.#hasDecimals ||= hasDecimals;
    this.#isBinary ||= isBinary;
  }

  mean(group: number): number | undefined {
    const at = this.#at(group), { floats } = this.states, count = floats[at + COUNT];
    if (!(count > 0)) return undefined;
    if (this.#floats?.[FLOAT_STRIDE * group + IS_USED]) return over(this.#floatSum(group), count)[0];
    const divisor = count * POWERS_OF_TEN[this.#scale];
    const isShort = Number.isSafeInteger(divisor) && (this.#limbs.isEmpty || !this.#limbs.sum(group));
    return isShort ? floats[at + SCALED] / divisor : this.#exactSum(group).over(count);
  }

  /** As `sums`, if every group's is its scaled integer alone. */
  lazySums(count: number): Column | undefined {
    if (!this.#limbs.isEmpty || this.#floats || this.#isBinary) return undefined;
    const { floats } = this.states, power = POWERS_OF_TEN[this.#scale];
    return lazyColumn(count, this.#hasDecimals ? "float64" : "int64", (group) => {
      const at = this.#at(group);
      return floats[at + COUNT] > 0 ? floats[at + SCALED] / power : NaN;
    });
  }

  /** Each group's sum. `round` is for those of binary floats. */
  sums(count: number, round: (value: number) => number): Column {
    const values = new Float64Array(count), longs = new Map<number, Numeric>();
    const { floats } = this.states, power = POWERS_OF_TEN[this.#scale], isWhole = !this.#hasDecimals;
    let nulls: Uint8Array | undefined, fitsInt64 = isWhole;
    for (let group = 0; group < count; group++) {
      const at = this.#at(group), scaled = floats[at + SCALED];
      if (!(floats[at + COUNT] > 0)) {
        (nulls ??= new Uint8Array(count))[group] = 1;
      } else if (this.#floats?.[FLOAT_STRIDE * group + IS_USED]) {
        values[group] = round(this.#floatSum(group)[0]);
        fitsInt64 = false;
      } else if (this.#limbs.isEmpty) {
        values[group] = scaled / power;
      } else {
        const exact = this.#exactSum(group), sum = isWhole ? exact.toBigInt() : exact.simplest();
        values[group] = Number(sum);
        if (typeof sum !== "number" && !(isWhole && Number.isSafeInteger(values[group]))) longs.set(group, sum);
        fitsInt64 &&= sum === BigInt.asIntN(64, sum as bigint);
      }
    }
    if (fitsInt64 && longs.size === 0) return integerColumn(values, nulls);
    if (fitsInt64) {
      return resultColumn(
        "int64",
        Array.from(values, (sum, group) => nulls?.[group] ? null : longs.get(group) as bigint ?? sum),
      );
    }
    return resultColumn(
      "float64",
      this.#isBinary && !longs.size ? { values, nulls } : decimalData(values, nulls, longs),
    );
  }

  /** The plain twin of the kernel. */
  #addCell(column: Column, { values, kinds, hasLong }: ParsedNumbers, groups: Groups, row: number): void {
    if (kinds[row] === NumberKind.empty) return;
    const group = groups.ids[row], at = (groups.addresses[row] >>> 3) + this.#offset, value = values[row];
    this.states.floats[at + COUNT]++;
    if (!Number.isFinite(value)) return this.#addFloat(group, value, 0);
    const cells = hasLong ? column.cells() : undefined, length = cells ? cells.ends[row] - cells.starts[row] : 0;
    if (length > FLOAT_DIGITS) {
      const mark = column.format.decimal?.charCodeAt(0) ?? -1, isExact = length <= MOST_EXACT_DIGITS && value !== 0;
      if (isExact && this.#limbs.addText(group, cells!.bytes, cells!.starts[row], cells!.ends[row], mark)) return;
    } else {
      const scale = Number.isSafeInteger(value) ? 0 : scaleOf(value);
      if (scale! > this.#scale && scale! <= MOST_SCALE) this.#rescale(scale!, groups.count);
      if (scale !== undefined) return this.#addScaled(group, at, Math.round(value * POWERS_OF_TEN[scale]), scale);
    }
    this.#limbs.addDecimal(group, Decimal.of(column.exactValue(row)));
  }

  #addScaled(group: number, at: number, integer: number, scale: number): void {
    const { floats } = this.states, scaled = integer * POWERS_OF_TEN[this.#scale - scale];
    if (!(Math.abs(scaled) < LEAST_LONG)) return this.#limbs.add(group, integer, -scale);
    const sum = floats[at + SCALED] + scaled, fits = Math.abs(sum) < LEAST_LONG;
    if (!fits) this.#limbs.add(group, floats[at + SCALED], -this.#scale);
    floats[at + SCALED] = fits ? sum : scaled;
  }

  #rescale(scale: number, count: number): void {
    const { floats } = this.states, before = this.#scale;
    this.#scale = scale;
    for (let group = 0; group < count; group++) {
      const at = this.#at(group), held = floats[at + SCALED];
      floats[at + SCALED] = 0;
      this.#addScaled(group, at, held, before);
    }
  }

  #addFloats(numbers: ParsedNumbers, { ids, addresses, count }: Groups): void {
    const { kinds } = numbers, { floats } = this.states;
    const statistics = count === 1 && kinds.length >= LEAST_KERNEL_CELLS ? statisticsOf(numbers) : undefined;
    this.#isBinary = true;
    if (statistics?.isOrdinary && statistics.numberCount > 0) {
      const [high, low] = statistics.sum();
      floats[this.#at(0) + COUNT] += statistics.numberCount;
      return this.#addFloat(0, high, low);
    }
    const sums = this.#floats = withRoomFor(this.#floats ?? new Float64Array(FLOAT_STRIDE), FLOAT_STRIDE * count);
    addEachFloat(numbers, ids, addresses, sums, floats, this.#offset + COUNT);
  }

  #addFloat(group: number, high: number, low: number): void {
    const at = FLOAT_STRIDE * group;
    let floats = this.#floats;
    if (!floats || floats.length < at + FLOAT_STRIDE) {
      floats = this.#floats = withRoomFor(floats ?? new Float64Array(FLOAT_STRIDE), at + FLOAT_STRIDE);
    }
    const held = floats[at + HIGH];
    floats[at + LOW] += sumError(held, high, floats[at + HIGH] = held + high) + low;
    floats[at + IS_USED] = 1;
  }

  #at(group: number): number {
    return this.states.at(group) + this.#offset;
  }

  #exactSum(group: number): Decimal {
    const scaled = new Decimal(BigInt(this.states.floats[this.#at(group) + SCALED]), -this.#scale);
    return this.#limbs.sum(group)?.plus(scaled) ?? scaled;
  }

  #floatSum(group: number): DoubleDouble {
    const at = FLOAT_STRIDE * group, sum = doubleDouble(this.#floats![at + HIGH], this.#floats![at + LOW]);
    const hasExact = !this.#limbs.isEmpty || this.states.floats[this.#at(group) + SCALED] !== 0;
    return hasExact ? plus(sum, [Number(this.#exactSum(group)), 0]) : sum;
  }
}

/** HOT PATH: a small function of its own is optimised soonest. */
function addEachFloat(
  { values, kinds }: ParsedNumbers,
  ids: Groups["ids"],
  addresses: Groups["addresses"],
  sums: Float64Array,
  states: Float64Array,
  countOffset: number,
): void {
  const { empty } = NumberKind;
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] === empty) continue;
    const at = FLOAT_STRIDE * ids[row], held = sums[at + HIGH], value = values[row];
    sums[at + LOW] += sumError(held, value, sums[at + HIGH] = held + value);
    sums[at + IS_USED] = 1;
    states[(addresses[row] >>> 3) + countOffset]++;
  }
}
