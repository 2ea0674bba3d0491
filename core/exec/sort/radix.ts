import type { SortKeys } from "./sort-keys.ts";

/** Up to this many rows are sorted by insertion. */
const FEW_ROWS = 32;
const WIDEST_DIGIT = 11;
/** What sorting takes for each record: two lists of rows and two of words. */
export const RADIX_BYTES_PER_ROW = 16;

/**
 * A stable sort that compares one word of the keys at a time: rows are put in order of their first word by radix, then
 * those that tie in order of the next.
 */
export class RadixSorter {
  #rows = new Int32Array(0);
  /** The word being compared, beside each of `#rows`. */
  #words = new Int32Array(0);
  #spareRows = new Int32Array(0);
  #spareWords = new Int32Array(0);
  readonly #counts = new Int32Array(1 << WIDEST_DIGIT);

  /** The rows in order of their keys, valid until the next call. `ties` gets 1 at each place whose key is that before it. */
  sort(keys: SortKeys, ties?: Uint8Array): Int32Array {
    const count = keys.length;
    if (count > this.#rows.length) {
      const room = (): Int32Array<ArrayBuffer> => new Int32Array(count + (count >> 2));
      [this.#rows, this.#words, this.#spareRows, this.#spareWords] = [room(), room(), room(), room()];
    }
    const rows = this.#rows;
    for (let row = 0; row < count; row++) rows[row] = row;
    // Ranges of rows still to sort, each with the number of words its keys are known to share.
    const pending = count > 1 ? [0, count, 0] : [];
    while (pending.length > 0) {
      const depth = pending.pop()!, end = pending.pop()!, start = pending.pop()!;
      const length = keys.offsets[rows[start] + 1] - keys.offsets[rows[start]];
      if (depth === length) {
        ties?.fill(1, start + 1, end);
        continue;
      }
      const varying = this.#loadWords(keys, start, end, depth);
      if (varying === 0) {
        pending.push(start, end, sharedWords(keys, rows, start, end, depth + 1));
        continue;
      }
      if (end - start <= FEW_ROWS) insertionSort(this.#words, rows, start, end);
      else this.#radixSort(start, end, varying);
      pushTies(this.#words, start, end, depth + 1, pending);
    }
    return rows.subarray(0, count);
  }

  /** Gives the bits in which the words differ. */
  #loadWords({ words, offsets }: SortKeys, start: number, end: number, depth: number): number {
    const rows = this.#rows, loaded = this.#words, first = words[offsets[rows[start]] + depth];
    let varying = 0;
    for (let i = start; i < end; i++) varying |= first ^ (loaded[i] = words[offsets[rows[i]] + depth]);
    return varying;
  }

  #radixSort(start: number, end: number, varying: number): void {
    const lowest = 31 - Math.clz32(varying & -varying), span = 32 - Math.clz32(varying) - lowest;
    const widest = Math.min(WIDEST_DIGIT, 32 - Math.clz32(end - start));
    const width = Math.ceil(span / Math.ceil(span / widest)), mask = (1 << width) - 1;
    let words = this.#words, rows = this.#rows, toWords = this.#spareWords, toRows = this.#spareRows;
    for (let shift = lowest; shift < lowest + span; shift += width) {
      if ((varying >>> shift & mask) === 0) continue;
      distribute(words, rows, toWords, toRows, start, end, shift, this.#counts.subarray(0, mask + 1));
      [words, rows, toWords, toRows] = [toWords, toRows, words, rows];
    }
    if (rows === this.#rows) return;
    toWords.set(words.subarray(start, end), start);
    toRows.set(rows.subarray(start, end), start);
  }
}

/** How many words the keys of a range share, given that they share `known`. */
function sharedWords(
  { words, offsets }: SortKeys,
  rows: Int32Array,
  start: number,
  end: number,
  known: number,
): number {
  const first = offsets[rows[start]];
  let shared = offsets[rows[start] + 1] - first;
  for (let i = start + 1; i < end && shared > known; i++) {
    const other = offsets[rows[i]];
    let depth = known;
    while (depth < shared && words[first + depth] === words[other + depth]) depth++;
    shared = depth;
  }
  return shared;
}

// HOT PATH: one pass of the radix sort. Flipping the sign makes signed words order as their digits do.
function distribute(
  words: Int32Array,
  rows: Int32Array,
  toWords: Int32Array,
  toRows: Int32Array,
  start: number,
  end: number,
  shift: number,
  counts: Int32Array,
): void {
  const mask = counts.length - 1;
  counts.fill(0);
  for (let i = start; i < end; i++) counts[(words[i] ^ 1 << 31) >>> shift & mask]++;
  for (let digit = 0, at = start; digit <= mask; digit++) {
    const count = counts[digit];
    counts[digit] = at;
    at += count;
  }
  for (let i = start; i < end; i++) {
    const word = words[i], at = counts[(word ^ 1 << 31) >>> shift & mask]++;
    toWords[at] = word;
    toRows[at] = rows[i];
  }
}

function insertionSort(words: Int32Array, rows: Int32Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const word = words[next], row = rows[next];
    let at = next;
    for (; at > start && words[at - 1] > word; at--) {
      words[at] = words[at - 1];
      rows[at] = rows[at - 1];
    }
    words[at] = word;
    rows[at] = row;
  }
}

function pushTies(words: Int32Array, start: number, end: number, depth: number, pending: number[]): void {
  for (let from = start, to = start + 1; from < end; from = to++) {
    while (to < end && words[to] === words[from]) to++;
    if (to - from > 1) pending.push(from, to, depth);
  }
}
