import { type Cells, viewOf } from "../../base/cells.ts";
import { addOffsets, withRoomFor } from "../../base/growth.ts";
import type { SortKey } from "../../plan/fragment.ts";
import { compareNumerics, Decimal, type Numeric } from "../../values/decimal.ts";
import { NumberKind } from "../../values/numbers.ts";
import { TIME_KIND } from "../../values/order.ts";
import { isFixed } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { longValues } from "../../vector/exact-numbers.ts";
import { LEAST_KERNEL_CELLS, statisticsOf } from "../aggregate/batch-statistics.ts";

export type EncodedKeys = Pick<SortKeys, "words" | "offsets">;

// A number is two words that order as its float does, and then a 0, or more words if it has more digits than that. A date
// is the same after a mark. These first words lie past that of infinity.
const NAN_MARK = 0x7ff00001, TIME_MARK = 0x7ff00002, TEXT_MARK = 0x7ff00003;
export const EMPTY_MARK = 0x7fffffff;
const SIGN = 1 << 31;
/** Two words hold this much text, and then how many of those bytes count, or 8 if more follow. */
const TEXT_STEP = 7;

/**
 * Each record's keys as one run of signed words, which compare word by word as the records do. No run is the start of
 * another. Record `row` has those from `offsets[row]` to `offsets[row + 1]`.
 */
export class SortKeys {
  words = new Int32Array(64);
  offsets = new Int32Array(16);
  length = 0;

  constructor(private readonly keys: readonly SortKey[]) {}

  get byteLength(): number {
    return 4 * (this.offsets[this.length] + this.length);
  }

  add(batch: Batch): void {
    const count = batch.length, first = this.length;
    const parts = this.keys.map((key) => new KeyPart(batch, key));
    const cursors = new Int32Array(count);
    for (const part of parts) part.measure(cursors);
    this.length += count;
    const offsets = this.offsets = withRoomFor(this.offsets, this.length + 1);
    addOffsets(offsets, first, cursors);
    cursors.set(offsets.subarray(first, this.length));
    this.words = withRoomFor(this.words, offsets[this.length]);
    for (const part of parts) part.write(this.words, cursors);
  }

  /** Whether the extremes of a batch's first key column show that no record comes before `bound`. */
  isAllAfter(batch: Batch, bound: Int32Array): boolean {
    const [{ column, descending, text }] = this.keys, flip = descending ? -1 : 0;
    if (text || batch.schema[column].type === "bytes" || batch.length < LEAST_KERNEL_CELLS) return false;
    const { isOrdinary, numberCount, least, greatest } = statisticsOf(batch.borrowedNumbers(column));
    if (!isOrdinary || numberCount === 0) return false;
    const bits = new Int32Array(Float64Array.of(descending ? greatest : least).buffer);
    writeFloat(bits, 0, bits[1], bits[0], flip);
    // The other keys are still read, so that a cell that cannot be is an error wherever it lies.
    for (const key of this.keys.slice(1)) new KeyPart(batch, key);
    return bits[0] > bound[0] || bits[0] === bound[0] && bits[1] > bound[1];
  }

  /** The rows whose keys come before `bound`, which is the words of one record. */
  rowsBefore(bound: Int32Array): Int32Array {
    const { words, offsets } = this, rows = new Int32Array(this.length);
    let count = 0;
    for (let row = 0; row < rows.length; row++) {
      let word = 0;
      while (word < bound.length && words[offsets[row] + word] === bound[word]) word++;
      if (word < bound.length && words[offsets[row] + word] < bound[word]) rows[count++] = row;
    }
    return rows.subarray(0, count);
  }

  /** Drops all but the given records, which are in ascending order. */
  retain(rows: Int32Array): void {
    const { words, offsets } = this;
    rows.forEach((row, kept) => {
      const start = offsets[row], end = offsets[row + 1];
      words.copyWithin(offsets[kept], start, end);
      offsets[kept + 1] = offsets[kept] + end - start;
    });
    this.length = rows.length;
  }

  /** The keys as plain data, for `append`. */
  copy(): EncodedKeys {
    return { words: this.words.slice(0, this.offsets[this.length]), offsets: this.offsets.slice(0, this.length + 1) };
  }

  append(more: EncodedKeys): void {
    const first = this.length, firstWord = this.offsets[first];
    this.length += more.offsets.length - 1;
    const offsets = this.offsets = withRoomFor(this.offsets, this.length + 1);
    for (let row = 1; row < more.offsets.length; row++) offsets[first + row] = firstWord + more.offsets[row];
    this.words = withRoomFor(this.words, offsets[this.length]);
    this.words.set(more.words, firstWord);
  }
}

/** One key column of one batch. */
class KeyPart {
  readonly #kinds: Uint8Array;
  readonly #values: Float64Array;
  readonly #cells?: Cells;
  /** By row, the words that follow a float which does not tell its whole value. */
  readonly #tails = new Map<number, number[]>();

  constructor(batch: Batch, private readonly key: SortKey) {
    const { type } = batch.schema[key.column];
    if (key.text || type === "bytes") {
      const { starts, ends, nulls } = this.#cells = batch.borrowedCells(key.column);
      const kinds = this.#kinds = new Uint8Array(batch.length);
      for (let row = 0; row < kinds.length; row++) {
        kinds[row] = starts[row] < ends[row] && !nulls?.[row] ? NumberKind.text : NumberKind.empty;
      }
      this.#values = new Float64Array(kinds.length).fill(NaN);
      return;
    }
    // Text in a column that is said to hold numbers is an error.
    if (isFixed(type)) batch.borrowedNumbers(key.column, true);
    const ordered = batch.orderValues(key.column), { kinds, values, seen } = ordered;
    longValues(batch.parts.columns[key.column], ordered)?.forEach((long, row) =>
      this.#tails.set(row, tailOf(long, values[row]))
    );
    this.#kinds = kinds;
    this.#values = values;
    if (seen & (1 << NumberKind.text)) this.#cells = batch.borrowedCells(key.column);
  }

  measure(lengths: Int32Array): void {
    const kinds = this.#kinds, values = this.#values, cells = this.#cells!;
    for (let row = 0; row < lengths.length; row++) {
      if (kinds[row] === NumberKind.text) {
        lengths[row] += 1 + 2 * ((cells.ends[row] - cells.starts[row] + TEXT_STEP - 1) / TEXT_STEP | 0);
      } else if (kinds[row] === NumberKind.empty || values[row] !== values[row]) lengths[row]++;
      else lengths[row] += kinds[row] === TIME_KIND ? 4 : 3;
    }
    for (const [row, tail] of this.#tails) lengths[row] += tail.length - 1;
  }

  // HOT PATH, once per key cell. Tests compare the order that comes of it with a plain comparison.
  write(words: Int32Array, cursors: Int32Array): void {
    const kinds = this.#kinds, values = this.#values, flip = this.key.descending ? -1 : 0;
    const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    const tails = this.#tails.size > 0 ? this.#tails : undefined;
    for (let row = 0; row < values.length; row++) {
      if (kinds[row] === NumberKind.text) continue;
      if (values[row] !== values[row]) {
        words[cursors[row]++] = kinds[row] === NumberKind.empty ? EMPTY_MARK : NAN_MARK ^ flip;
        continue;
      }
      if (kinds[row] === TIME_KIND) words[cursors[row]++] = TIME_MARK ^ flip;
      let at = writeFloat(words, cursors[row], bits[2 * row + 1], bits[2 * row], flip);
      const tail = tails?.get(row);
      if (!tail) words[at++] = flip;
      else for (const word of tail) words[at++] = word ^ flip;
      cursors[row] = at;
    }
    if (this.#cells) writeText(words, cursors, this.#cells, kinds, flip);
  }
}

/** On which side of its float's shortest decimal a value lies, and then its magnitude and digits. */
function tailOf(value: Numeric, float: number): number[] {
  const { text, magnitude } = Decimal.of(value).significand();
  const digits = text.match(/.{1,9}/g)!.map((group) => Number(group.padEnd(9, "0")));
  return [compareNumerics(value, float), ...[magnitude, ...digits, -1].map((word) => float < 0 ? ~word : word)];
}

function writeFloat(words: Int32Array, at: number, high: number, low: number, flip: number): number {
  if (high === SIGN && low === 0) high = 0;
  // The bits of a negative float run backwards.
  const negative = high >> 31;
  words[at] = high ^ negative >>> 1 ^ flip;
  words[at + 1] = low ^ negative ^ SIGN ^ flip;
  return at + 2;
}

function writeText(words: Int32Array, cursors: Int32Array, cells: Cells, kinds: Uint8Array, flip: number): void {
  const { bytes, starts, ends } = cells, view = viewOf(bytes);
  const lastPairAt = bytes.length - 8;
  for (let row = 0; row < cursors.length; row++) {
    if (kinds[row] !== NumberKind.text) continue;
    let at = cursors[row];
    words[at++] = TEXT_MARK ^ flip;
    for (let from = starts[row], end = ends[row]; from < end; from += TEXT_STEP) {
      const left = end - from;
      let high = from <= lastPairAt ? view.getInt32(from) : wordNearEnd(bytes, from);
      let low = from <= lastPairAt ? view.getInt32(from + 4) : wordNearEnd(bytes, from + 4);
      if (left < 4) high &= ~(-1 >>> 8 * left);
      low = left <= 4 ? left : left <= TEXT_STEP ? low & ~(-1 >>> 8 * (left - 4)) | left : low & ~255 | 8;
      words[at++] = high ^ SIGN ^ flip;
      words[at++] = low ^ SIGN ^ flip;
    }
    cursors[row] = at;
  }
}

function wordNearEnd(bytes: Uint8Array, from: number): number {
  let word = 0;
  for (let at = from; at < from + 4; at++) word = word << 8 | (at < bytes.length ? bytes[at] : 0);
  return word;
}
