import { CellsBuilder } from "../../base/cells.ts";
import { type ColumnFormat, settledFormat } from "../../values/column-format.ts";
import { compareNumerics, Decimal, type Numeric } from "../../values/decimal.ts";
import { NumberKind } from "../../values/numbers.ts";
import { formatValue } from "../../values/to-text.ts";
import type { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { longValues } from "../../vector/exact-numbers.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import { cellsStorage, gather } from "../../vector/storage.ts";
import type { Heap } from "../../wasm/heap.ts";
import { rowsWhere } from "../spill/numbered.ts";
import type { Accumulator } from "./accumulator.ts";
import { selectPlace } from "./select.ts";
import type { Groups } from "./states.ts";
import { TextCounts, type TextCountsState } from "./text-counts.ts";

/**
 * Where the quantile `p` of `n` sorted values lies, counting from 1. `linear` is at 1 + p(n - 1) and `exclusive` at
 * p(n + 1), both between neighbours; `nearest` is the value at pn, rounded up.
 */
export type QuantileMethod = "linear" | "exclusive" | "nearest";

interface QuantileData {
  values: Float64Array;
  groups: Int32Array;
}

interface QuantilesState extends QuantileData {
  /** The first release wrote neither. */
  isExact?: boolean;
  longs?: [group: number, values: string[]][];
  texts?: TextCountsState & { format?: ColumnFormat };
}

/** Chunks are joined up to this many values, as each costs as much as a few dozen. */
const SMALL_CHUNK = 64;

/** Holds every number, for the results that depend on their order. */
export class QuantileState implements Accumulator<QuantilesState> {
  /** Until it is given a binary float or a time. */
  isExact = true;
  /** By group, the values that differ from their floats, as text. The floats are in the chunks too. */
  readonly #longs = new Map<number, string[]>();
  #longCount = 0;
  /** As they came, so that none is copied until they are put in order of group. */
  readonly #chunks: QuantileData[] = [];
  #length = 0;
  #grouped?: { values: Float64Array; offsets: Int32Array };

  #texts?: TextCounts;
  readonly #formats = new MixedFormat();

  /** Given `textHeap`, it counts the cells that are text, for a mode. Otherwise they are errors. */
  constructor(private readonly column: number, private readonly textHeap?: Heap) {}

  get byteLength(): number {
    return 20 * this.#length + 48 * this.#longCount + (this.#texts?.byteLength ?? 0);
  }

  add(batch: Batch, { ids }: Pick<Groups, "ids">): void {
    if (this.textHeap && batch.schema[this.column].type === "string") [batch, ids] = this.#withoutText(batch, ids);
    const numbers = batch.borrowedNumbers(this.column, true), { values, kinds, seen } = numbers;
    const column = batch.parts.columns[this.column];
    this.isExact &&= !column.isBinary && column.type !== "time";
    if (this.isExact) longValues(column, numbers)?.forEach((long, row) => this.#addLong(ids[row], String(long)));
    const isFilled = (_: number, row: number): boolean => kinds[row] !== NumberKind.empty;
    if (seen & 1 << NumberKind.empty) this.#append({ values: values.filter(isFilled), groups: ids.filter(isFilled) });
    else this.#append({ values: values.slice(), groups: ids.slice() });
  }

  state(): QuantilesState {
    const values = new Float64Array(this.#length), groups = new Int32Array(this.#length);
    let at = 0;
    for (const chunk of this.#chunks) {
      values.set(chunk.values, at);
      groups.set(chunk.groups, at);
      at += chunk.values.length;
    }
    const { format } = this.#formats,
      texts = this.#texts && { ...this.#texts.state(), format: format && settledFormat(format) };
    return { values, groups, isExact: this.isExact, longs: [...this.#longs], texts };
  }

  merge({ values, groups, isExact = false, longs = [], texts }: QuantilesState, { ids }: Groups): void {
    if (texts) (this.#texts ??= new TextCounts(this.textHeap!)).merge(texts, ids);
    this.#formats.addFormat(texts?.format);
    this.isExact &&= isExact;
    for (const [entry, texts] of longs) for (const text of texts) this.#addLong(ids[entry], text);
    for (let i = 0; i < groups.length; i++) groups[i] = ids[groups[i]];
    this.#append({ values, groups });
  }

  quantile(group: number, count: number, fraction: number, method: QuantileMethod): Numeric | undefined {
    const values = this.#valuesOf(group, count), n = values.length;
    if (n === 0) return undefined;
    const rank = method === "linear"
      ? 1 + fraction * (n - 1)
      : method === "exclusive"
      ? fraction * (n + 1)
      : Math.ceil(fraction * n);
    const place = Math.min(Math.max(rank, 1), n) - 1, share = place % 1;
    const exact = this.#exactValuesOf(group, values)?.slice(Math.floor(place));
    const [lower, upper] = exact ?? neighbours(values, Math.floor(place)), below = Number(lower), above = Number(upper);
    if (share === 0 || compareNumerics(lower, upper) === 0) return lower;
    if (this.isExact && Number.isFinite(above - below)) {
      const steps = Decimal.of(fraction).times(Decimal.of(method === "linear" ? n - 1 : n + 1));
      const exactShare = steps.plus(Decimal.of(-Math.floor(place) - (method === "linear" ? 0 : 1)));
      const from = Decimal.of(lower);
      return from.plus(Decimal.of(upper).plus(from.negated()).times(exactShare)).simplest();
    }
    return Number.isFinite(above - below) ? below + (above - below) * share : below * (1 - share) + above * share;
  }

  /** The most frequent number, and of several the least. */
  mode(group: number, count: number): { value: Numeric; count: number } | undefined {
    const floats = this.#valuesOf(group, count), values = this.#exactValuesOf(group, floats) ?? floats.sort();
    const isSame = (a: Numeric, b?: Numeric): boolean => a === b || values !== floats && compareNumerics(a, b!) === 0;
    let value: Numeric | undefined, longest = 0;
    for (let start = 0, end = 0; start < values.length; start = end) {
      for (end++; isSame(values[start], values[end]);) end++;
      if (end - start > longest) [value, longest] = [values[start], end - start];
    }
    return value === undefined ? undefined : { value, count: longest };
  }

  /** Each group's mode, if any cell was text. A number wins a tie with text. */
  modesAsText(count: number): Column | undefined {
    const commonest = this.#texts?.commonest(count), cells = new CellsBuilder();
    if (!commonest) return undefined;
    for (let group = 0; group < count; group++) {
      const text = commonest(group), number = this.mode(group, count);
      if (number && number.count >= (text?.count ?? 0)) cells.pushText(formatValue(number.value, "float64"));
      else if (text) cells.pushText(text.text);
      else cells.pushNull();
    }
    return new Column(cellsStorage(cells.finish(), this.#formats.format), "string");
  }

  /** In a column that is mostly text, a cell such as `007` is text too. */
  #withoutText(batch: Batch, ids: Int32Array): [Batch, Int32Array] {
    const column = batch.parts.columns[this.column], { kinds, seen } = batch.borrowedNumbers(this.column);
    const isAllText = column.format.content === "text";
    if (!isAllText && !(seen & 1 << NumberKind.text)) return [batch, ids];
    const marks = Int32Array.from(
      kinds,
      (kind) => kind === NumberKind.text || isAllText && kind !== NumberKind.empty ? 0 : -1,
    );
    const [texts, others] = [true, false].map((isText) => rowsWhere(marks, isText));
    this.#formats.add(column);
    (this.#texts ??= new TextCounts(this.textHeap!)).add(batch.take(texts), this.column, gather(ids, texts));
    return [batch.take(others), gather(ids, others)];
  }

  #addLong(group: number, text: string): void {
    if (!this.#longs.get(group)?.push(text)) this.#longs.set(group, [text]);
    this.#longCount++;
  }

  /** A group's values in order, if it has any that its floats do not tell. */
  #exactValuesOf(group: number, floats: Float64Array): Numeric[] | undefined {
    const longs = this.isExact && this.#longs.get(group);
    if (!longs) return undefined;
    const byFloat = Map.groupBy(longs, Number), values: Numeric[] = Array.from(floats.sort());
    for (let start = 0, end = 0; start < floats.length; start = end) {
      for (end++; floats[end] === floats[start];) end++;
      const own = byFloat.get(floats[start])?.map((text) => Decimal.parse(text).simplest(Infinity));
      own?.concat(values.slice(start + own.length, end)).sort(compareNumerics)
        .forEach((value, index) => values[start + index] = value);
    }
    return values;
  }

  #append(chunk: QuantileData): void {
    const last = this.#chunks.at(-1);
    this.#grouped = undefined;
    this.#length += chunk.values.length;
    if (!last || last.values.length + chunk.values.length > SMALL_CHUNK) return void this.#chunks.push(chunk);
    last.values = Float64Array.of(...last.values, ...chunk.values);
    last.groups = Int32Array.of(...last.groups, ...chunk.groups);
  }

  #valuesOf(group: number, count: number): Float64Array {
    const { values, offsets } = this.#grouped ??= this.#group(count);
    return values.subarray(offsets[group], offsets[group + 1]);
  }

  #group(count: number): { values: Float64Array; offsets: Int32Array } {
    const offsets = new Int32Array(count + 2), grouped = new Float64Array(this.#length);
    for (const { groups } of this.#chunks) countGroups(groups, offsets);
    for (let group = 0; group < count; group++) offsets[group + 2] += offsets[group + 1];
    for (const chunk of this.#chunks) scatter(chunk, offsets, grouped);
    return { values: grouped, offsets };
  }
}

function countGroups(groups: Int32Array, offsets: Int32Array): void {
  for (let i = 0; i < groups.length; i++) offsets[groups[i] + 2]++;
}

function scatter({ values, groups }: QuantileData, offsets: Int32Array, grouped: Float64Array): void {
  for (let i = 0; i < groups.length; i++) grouped[offsets[groups[i] + 1]++] = values[i];
}

/** The values at `place` in sorted order and after it. */
function neighbours(values: Float64Array, place: number): [number, number] {
  let hasOrder = true, next = Infinity;
  // Only sorting knows where NaN and -0 belong.
  for (let i = 0; i < values.length && hasOrder; i++) hasOrder = values[i] === values[i] && !Object.is(values[i], -0);
  if (!hasOrder) return [values.sort()[place], values[place + 1]];
  selectPlace(values, place);
  for (let i = place + 1; i < values.length; i++) if (values[i] < next) next = values[i];
  return [values[place], next];
}
