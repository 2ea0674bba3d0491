import type { Batch } from "../record/batch.ts";
import { type Cells, grown } from "../record/cells.ts";
import { NumberKind, type ParsedNumbers } from "../record/numbers.ts";
import { type FieldType, isFixed } from "../record/schema.ts";

/**
 * Keys back to back, as 32-bit words. Each has a header, its length in words and a word for whoever holds it, and then
 * its cells. Two keys are the same exactly when their cells' words are.
 */
export interface Keys {
  readonly count: number;
  readonly words: Int32Array;
}

export const HEADER_WORDS = 2;
/** A text cell starts with its length in bytes, and a number with this. */
const NUMBER_MARK = -1;
const NUMBER_WORDS = 4;

let scratch = new Int32Array(0);

/**
 * The key of each record, valid until the next call. A column is compared as its entry in `types` says: text by its
 * bytes, anything else by value. Null is the same as empty. `prefixes` gives each key one more word, in front.
 */
export function encodeKeys(
  batch: Batch,
  columns: readonly number[],
  types: readonly FieldType[],
  prefixes?: Int32Array,
): Keys {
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
  return { count, words: words.subarray(0, total) };
}

/** Where it has both, `cells` stands in for the cells that are no numbers. */
interface KeyPart {
  cells?: Cells;
  numbers?: ParsedNumbers;
  exact?(row: number): number | bigint;
}

function keyPart(batch: Batch, column: number, type: FieldType): KeyPart {
  if (!isFixed(type)) return { cells: batch.cells(column) };
  const field = batch.schema[column];
  const needsReading = !isFixed(field.type) && (type === "time" || type === "bool");
  const source = batch.reshape([needsReading ? { name: field.name, type } : field], [column]);
  const numbers = source.tryNumbers(0);
  const cells = numbers.seen & (1 << NumberKind.text) ? source.cells(0) : undefined;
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
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const lastWordAt = bytes.length - 4;
  for (let row = 0; row < cursors.length; row++) {
    if (kinds !== undefined && kinds[row] !== NumberKind.text) continue;
    const end = ends[row];
    let from = starts[row], at = cursors[row];
    words[at++] = end - from;
    for (; end - from >= 4; from += 4) words[at++] = view.getInt32(from, true);
    if (from < end) {
      let word = 0;
      if (from <= lastWordAt) word = view.getInt32(from, true) & ((1 << 8 * (end - from)) - 1);
      else for (let byte = end - 1; byte >= from; byte--) word = word << 8 | bytes[byte];
      words[at++] = word;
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
