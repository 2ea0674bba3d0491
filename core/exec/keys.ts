import { type Cells, grown, viewOf } from "../base/cells.ts";
import { NumberKind, type ParsedNumbers } from "../values/numbers.ts";
import { type FieldType, isFixed } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";

/**
 * Keys back to back, as 32-bit words. Each has a header, its length in words and a word for whoever holds it, and then
 * its cells. Two keys are the same exactly when their cells' words are.
 */
export interface Keys {
  readonly count: number;
  readonly words: Int32Array;
}

/** Keys and a hash of each, which holds for this thread only. */
export interface HashedKeys extends Keys {
  readonly hashes: Int32Array;
}

export const HEADER_WORDS = 2;
/** A text cell starts with its length in bytes, and a number with this. */
const NUMBER_MARK = -1;
const NUMBER_WORDS = 4;

let scratch = new Int32Array(0);
/** Secret, so that no file can be made whose keys all collide. */
let secrets: Int32Array | undefined;

/**
 * The key of each record, valid until the next call. A column is compared as its entry in `types` says: text by its
 * bytes, anything else by value. Null is the same as empty. `prefixes` gives each key one more word, in front.
 */
export function encodeKeys(
  batch: Batch,
  columns: readonly number[],
  types: readonly FieldType[],
  prefixes?: Int32Array,
): HashedKeys {
  if (columns.length === 1 && !isFixed(types[0]) && !prefixes) return encodeTextKeys(batch.borrowedCells(columns[0]));
  const count = batch.length;
  const parts = columns.map((column, index) => keyPart(batch, column, types[index]));
  const cursors = new Int32Array(count);
  for (const { cells, numbers } of parts) measure(cursors, cells, numbers);
  const fixedWords = HEADER_WORDS + (prefixes ? 1 : 0);
  let total = count * fixedWords;
  for (let row = 0; row < count; row++) total += cursors[row];
  if (total > scratch.length) scratch = grown(scratch, total);
  const words = scratch;
  for (let row = 0, at = 0; row < count; row++) {
    const length = words[at] = cursors[row] + fixedWords;
    if (prefixes) words[at + HEADER_WORDS] = prefixes[row];
    cursors[row] = at + fixedWords;
    at += length;
  }
  for (const part of parts) {
    if (part.cells) writeText(words, cursors, part.cells, part.numbers?.kinds);
    if (part.numbers) writeNumbers(words, cursors, part.numbers, part.exact!);
  }
  return hashKeys({ count, words });
}

export function hashKeys({ count, words }: Keys): HashedKeys {
  const [seed, multiplier] = hashSecrets(), hashes = new Int32Array(count);
  for (let row = 0, at = 0; row < count; row++) {
    const end = at + words[at];
    let hash = seed;
    for (at += HEADER_WORDS; at < end; at++) hash = mix(hash, words[at], multiplier);
    hashes[row] = hash ^ hash >>> 16;
  }
  return { count, words, hashes };
}

function hashSecrets(): Int32Array {
  return secrets ??= Int32Array.of(Math.random() * 2 ** 32, 0x85ebca6b ^ (Math.random() * 2 ** 32 & 0x0ffffff0));
}

function mix(hash: number, word: number, multiplier: number): number {
  hash = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(hash ^ hash >>> 15, multiplier);
}

// HOT PATH, once per record: the usual key, of one text cell, written and hashed in one pass.
// Tests compare it with the general way.
function encodeTextKeys({ bytes, starts, ends }: Cells): HashedKeys {
  const count = starts.length, hashes = new Int32Array(count), view = viewOf(bytes), lastWordAt = bytes.length - 4;
  const seed = hashSecrets()[0], multiplier = hashSecrets()[1];
  let words = scratch;
  for (let row = 0, at = 0; row < count; row++) {
    const end = ends[row];
    let from = starts[row];
    const length = HEADER_WORDS + ((end - from + 7) >> 2);
    if (at + length > words.length) words = scratch = grown(words, at + length);
    words[at] = length;
    at += HEADER_WORDS;
    let hash = mix(seed, words[at++] = end - from, multiplier);
    for (; from < end; from += 4) {
      const word = from <= lastWordAt ? view.getInt32(from, true) : wordNearEnd(bytes, from);
      hash = mix(hash, words[at++] = word & bytesMask(end - from), multiplier);
    }
    hashes[row] = hash ^ hash >>> 16;
  }
  return { count, words, hashes };
}

/** Keeps the first `count` bytes of a word, or all four, without a branch. */
function bytesMask(count: number): number {
  const missing = 4 - count;
  return -1 >>> ((missing & ~(missing >> 31)) << 3) | 0;
}

function wordNearEnd(bytes: Uint8Array, from: number): number {
  let word = 0;
  for (let at = bytes.length - 1; at >= from; at--) word = word << 8 | bytes[at];
  return word;
}

/** Where it has both, `cells` stands in for the cells that are no numbers. */
interface KeyPart {
  cells?: Cells;
  numbers?: ParsedNumbers;
  exact?(row: number): number | bigint;
}

function keyPart(batch: Batch, column: number, type: FieldType): KeyPart {
  if (!isFixed(type)) return { cells: batch.borrowedCells(column) };
  const field = batch.schema[column];
  const needsReading = !isFixed(field.type) && (type === "time" || type === "bool");
  const source = batch.reshape([needsReading ? { name: field.name, type } : field], [column]);
  const numbers = source.borrowedNumbers(0);
  const cells = numbers.seen & (1 << NumberKind.text) ? source.borrowedCells(0) : undefined;
  return { cells, numbers, exact: (row) => source.exactNumber(0, row) };
}

function measure(lengths: Int32Array, cells?: Cells, numbers?: ParsedNumbers): void {
  if (!numbers) {
    const { starts, ends } = cells!;
    for (let row = 0; row < lengths.length; row++) lengths[row] += (ends[row] - starts[row] + 7) >> 2;
    return;
  }
  const { kinds } = numbers;
  for (let row = 0; row < lengths.length; row++) {
    if (kinds[row] === NumberKind.text) lengths[row] += (cells!.ends[row] - cells!.starts[row] + 7) >> 2;
    else lengths[row] += kinds[row] === NumberKind.empty ? 1 : NUMBER_WORDS;
  }
}

// HOT PATH, once per key cell. Tests compare the ids that come of it with those of a Map of strings.
function writeText(words: Int32Array, cursors: Int32Array, { bytes, starts, ends }: Cells, kinds?: Uint8Array): void {
  const view = viewOf(bytes), lastWordAt = bytes.length - 4;
  for (let row = 0; row < cursors.length; row++) {
    if (kinds !== undefined && kinds[row] !== NumberKind.text) continue;
    const end = ends[row];
    let from = starts[row], at = cursors[row];
    words[at++] = end - from;
    for (; from < end; from += 4) {
      words[at++] = (from <= lastWordAt ? view.getInt32(from, true) : wordNearEnd(bytes, from)) & bytesMask(end - from);
    }
    cursors[row] = at;
  }
}

function writeNumbers(
  words: Int32Array,
  cursors: Int32Array,
  { values, kinds }: ParsedNumbers,
  exact: (row: number) => number | bigint,
): void {
  const float = new Float64Array(1), bits = new Int32Array(float.buffer);
  for (let row = 0; row < cursors.length; row++) {
    if (kinds[row] === NumberKind.empty) words[cursors[row]++] = 0;
    if (kinds[row] >= NumberKind.empty) continue;
    const value = values[row], at = cursors[row];
    // Adding 0 turns -0 into 0.
    float[0] = value + 0;
    words[at] = NUMBER_MARK;
    words[at + 1] = value === value ? bits[0] : -1;
    words[at + 2] = value === value ? bits[1] : -1;
    // The low bits tell apart the 64-bit integers that round to one float.
    const rounded = Math.abs(value) > Number.MAX_SAFE_INTEGER && Number.isFinite(value);
    words[at + 3] = rounded ? Number(BigInt.asIntN(32, BigInt(exact(row)))) : 0;
    cursors[row] = at + NUMBER_WORDS;
  }
}
