import { viewOf } from "../../base/cells.ts";
import { InputError } from "../../base/errors.ts";
import { withRoomFor } from "../../base/growth.ts";
import { type ColumnFormat, settledFormat } from "../../values/column-format.ts";
import { compareNumerics, Decimal, type Numeric } from "../../values/decimal.ts";
import { NumberKind } from "../../values/numbers.ts";
import { TIME_KIND } from "../../values/order.ts";
import type { TimeUse } from "../../values/time-cell.ts";
import { isFixed } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import { Form, type RawCells, rawCells, restoreColumn } from "../../vector/raw-cells.ts";
import { type Field } from "../../vector/schema.ts";
import { CellSlots } from "./cell-slots.ts";
import type { Accumulator } from "./accumulator.ts";
import type { Groups } from "./states.ts";
import { type BatchStatistics, LEAST_KERNEL_CELLS, statisticsOf } from "./batch-statistics.ts";

type FormattedRawCells = RawCells & { format?: ColumnFormat };

/** Each group's first or last cell that is not empty. */
export class FirstLastState implements Accumulator<FormattedRawCells> {
  readonly #slots = new CellSlots();
  readonly #formats = new MixedFormat();

  constructor(private readonly column: number, private readonly field: Field, private readonly end: "first" | "last") {}

  get byteLength(): number {
    return this.#slots.byteLength;
  }

  add(batch: Batch, groups: Groups): void {
    this.#formats.add(batch.parts.columns[this.column]);
    this.merge(rawCells(batch, this.column), groups);
  }

  state(count: number): FormattedRawCells {
    const { format } = this.#formats;
    return { ...this.#slots.copy(count), format: format && settledFormat(format) };
  }

  merge(cells: FormattedRawCells, { ids: groups, count }: Groups): void {
    const slots = this.#slots, { starts, ends, forms } = cells, replacing = this.end === "last";
    this.#formats.addFormat(cells.format);
    slots.reserve(count);
    for (let row = 0; row < groups.length; row++) {
      const wanted = replacing || slots.forms[groups[row]] === Form.null;
      if (wanted && starts[row] !== ends[row] && forms?.[row] !== Form.null) slots.set(groups[row], cells, row);
    }
  }

  result(count: number): Column {
    return restoreColumn(this.#slots.copy(count), this.field, this.#formats.format);
  }
}

interface MinMaxData {
  cells: RawCells;
  values: Float64Array;
  kinds: Uint8Array;
  /** Groups whose extreme has more digits than its float, each with that in decimal. */
  longs: [number, string][];
  format?: ColumnFormat;
  /** Set by the reader of the first release's states. */
  mayHaveDatesAsText?: boolean;
}

type Exact = (row: number) => Numeric;

/** Cells that may be their groups' new extremes: a batch's, or a state's. */
interface Offer {
  groups: Int32Array;
  values: Float64Array;
  kinds: Uint8Array;
  cells: RawCells;
  view: DataView;
  exact: Exact;
  /** Whether a value below 2^53 may differ from its float. */
  hasLong: boolean;
}

/** Each group's least or greatest cell in the order of `sort`. The first of equals. */
export class MinMaxState implements Accumulator<MinMaxData> {
  readonly #slots = new CellSlots();
  /** NaN where the group has no number yet, so that one comparison dismisses most cells. */
  #values = Float64Array.of(NaN);
  #kinds = Uint8Array.of(NumberKind.empty);
  readonly #longs = new Map<number, Numeric>();
  readonly #formats = new MixedFormat();

  /** `sign` is 1 for the greatest and -1 for the least. */
  constructor(
    private readonly column: number,
    private readonly field: Field,
    private readonly sign: 1 | -1,
    private readonly use: TimeUse,
  ) {}

  get byteLength(): number {
    return this.#slots.byteLength + 9 * this.#slots.length;
  }

  add(batch: Batch, { ids: groups, count }: Groups): void {
    this.#formats.add(batch.parts.columns[this.column]);
    const numbers = batch.orderValues(this.column, this.use), { values, kinds, seen, fineTimes } = numbers;
    this.#reserve(count);
    const cells = rawCells(batch, this.column), hasLong = Boolean(numbers.hasLong || fineTimes);
    const exact: Exact = (row) =>
      kinds[row] === TIME_KIND ? fineTimes?.get(row) ?? values[row] : batch.exactValue(this.column, row);
    const offer = { groups, values, kinds, cells, view: viewOf(cells.bytes), exact, hasLong };
    const mixesKinds = seen & 1 << TIME_KIND && seen & (1 << NumberKind.empty) - 1;
    const mayUseKernel = count === 1 && groups.length >= LEAST_KERNEL_CELLS && !mixesKinds;
    const statistics = mayUseKernel ? statisticsOf(numbers) : undefined;
    if (statistics && !statistics.hasNaN) this.#offerExtremes(offer, statistics);
    else this.#offer(offer, 0, groups.length);
  }

  state(count: number): MinMaxData {
    const { format } = this.#formats,
      longs = [...this.#longs].map(([group, long]): [number, string] => [group, `${long}`]);
    return { ...this.#extremes(count), longs, format: format && settledFormat(format) };
  }

  merge({ cells, values, kinds, longs, format, mayHaveDatesAsText }: MinMaxData, { ids: groups, count }: Groups): void {
    this.#formats.addFormat(format);
    if (mayHaveDatesAsText && kinds.includes(NumberKind.text)) {
      const reread = restoreColumn(cells, this.field).orderValues("summary");
      reread.kinds.forEach((kind, entry) => {
        if (kind === TIME_KIND) [kinds[entry], values[entry]] = [kind, reread.values[entry]];
      });
    }
    const byEntry = new Map(longs.map(([entry, long]) => [entry, Decimal.parse(long)]));
    const exact: Exact = (entry) => byEntry.get(entry) ?? values[entry], hasLong = longs.length > 0;
    this.#reserve(count);
    this.#offer({ groups, values, kinds, cells, view: viewOf(cells.bytes), exact, hasLong }, 0, groups.length);
  }

  /** The cells as they were spelled. A column of text becomes one of numbers if that changes none of them. */
  result(count: number): Column {
    const { cells, values, kinds } = this.#extremes(count),
      column = restoreColumn(cells, this.field, this.#formats.format);
    if (isFixed(this.field.type) || kinds.includes(NumberKind.text) || kinds.includes(TIME_KIND)) return column;
    // As a number, an amount would lose its currency.
    if (this.#formats.format?.units?.length) return column;
    const reread = unambiguousNumbers(column);
    const faithful = reread &&
      values.every((value, row) => Object.is(value, reread[row]) && !hasLeadingZero(cells, row));
    const whole = !kinds.includes(NumberKind.decimal) && !values.some((value) => Math.abs(value) >= 2 ** 63);
    return faithful ? new Column(column.storage, whole ? "int64" : "float64") : column;
  }

  #extremes(count: number): Pick<MinMaxData, "cells" | "values" | "kinds"> {
    this.#reserve(count);
    return { cells: this.#slots.copy(count), values: this.#values.slice(0, count), kinds: this.#kinds.slice(0, count) };
  }

  // HOT PATH, once per cell. Tests compare it and the kernel with the ends of a sorted list.
  #offer({ groups, values, kinds, cells, view, exact, hasLong }: Offer, first: number, end: number): void {
    const sign = this.sign, best = this.#values, bestKinds = this.#kinds, slots = this.#slots;
    const { starts, ends } = cells;
    for (let row = first; row < end; row++) {
      const group = groups[row], value = values[row], kind = kinds[row];
      const lead = (kind === TIME_KIND) === (bestKinds[group] === TIME_KIND) ? (value - best[group]) * sign : NaN;
      if (lead < 0 || kind === NumberKind.empty) continue;
      if (kind === NumberKind.text && bestKinds[group] === NumberKind.text) {
        const order = compareBytes(view, starts[row], ends[row], slots.view, slots.starts[group], slots.ends[group]);
        if (order * sign <= 0) continue;
      } else if (!(lead > 0) && !this.#winsTie(group, value, kind, exact, row)) continue;
      best[group] = value;
      bestKinds[group] = kind;
      slots.set(group, cells, row);
      const long = hasLong || Math.abs(value) > Number.MAX_SAFE_INTEGER ? exact(row) : value;
      if (typeof long !== "number" && compareNumerics(long, value) !== 0) this.#longs.set(group, long);
      else if (this.#longs.size > 0) this.#longs.delete(group);
    }
  }

  /** With one group: offers only the batch's own extreme number, and its extreme text. */
  #offerExtremes(offer: Offer, statistics: BatchStatistics): void {
    const { values, cells } = offer, value = this.sign < 0 ? statistics.least : statistics.greatest;
    const isRounded = offer.hasLong || Math.abs(value) > Number.MAX_SAFE_INTEGER;
    if (statistics.numberCount > 0) {
      // Different values may have been rounded to it.
      for (let row = values.indexOf(value); row >= 0; row = isRounded ? values.indexOf(value, row + 1) : -1) {
        this.#offer(offer, row, row + 1);
      }
    }
    if (statistics.textCount === 0) return;
    const row = statistics.extremeTexts(cells)[this.sign < 0 ? 0 : 1];
    this.#offer(offer, row, row + 1);
  }

  /** Decides what subtracting two floats does not. */
  #winsTie(group: number, value: number, kind: number, exact: Exact, row: number): boolean {
    const best = this.#values[group], bestKind = this.#kinds[group];
    if (bestKind === NumberKind.empty) return true;
    const classes = classOf(value, kind) - classOf(best, bestKind);
    return (classes || compareNumerics(exact(row), this.#longs.get(group) ?? best)) * this.sign > 0;
  }

  #reserve(count: number): void {
    const had = this.#slots.length;
    if (count <= had) return;
    this.#slots.reserve(count);
    this.#values = withRoomFor(this.#values, count).fill(NaN, had, count);
    this.#kinds = withRoomFor(this.#kinds, count).fill(NumberKind.empty, had, count);
  }
}

function unambiguousNumbers(column: Column): Float64Array | undefined {
  try {
    return column.parsed().values;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Orders two ranges of bytes, which for UTF-8 is by code point. */
function compareBytes(
  left: DataView,
  at: number,
  end: number,
  right: DataView,
  rightAt: number,
  rightEnd: number,
): number {
  for (; at + 4 <= end && rightAt + 4 <= rightEnd; at += 4, rightAt += 4) {
    const a = left.getUint32(at), b = right.getUint32(rightAt);
    if (a !== b) return a > b ? 1 : -1;
  }
  for (; at < end && rightAt < rightEnd; at++, rightAt++) {
    const difference = left.getUint8(at) - right.getUint8(rightAt);
    if (difference !== 0) return difference;
  }
  return end - at - (rightEnd - rightAt);
}

function classOf(value: number, kind: number): number {
  return kind === NumberKind.text ? 3 : kind === TIME_KIND ? 2 : Number.isNaN(value) ? 1 : 0;
}

const ZERO = 48;

/** Whether a cell is a code such as `007`, which a number would not keep. */
function hasLeadingZero({ bytes, starts, ends }: RawCells, row: number): boolean {
  const at = starts[row];
  return ends[row] - at > 1 && bytes[at] === ZERO && bytes[at + 1] >= ZERO && bytes[at + 1] <= ZERO + 9;
}
