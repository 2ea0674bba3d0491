import { type Cells, compactCells, decodeText, viewOf } from "../../base/cells.ts";

/** For each byte of UTF-8, and the end, how many UTF-16 units come before it. */
function unitOffsets(bytes: Uint8Array, offsets: Int32Array): Int32Array {
  for (let at = 0, units = 0; at < bytes.length; offsets[++at] = units) {
    const byte = bytes[at];
    if (byte < 0x80 || byte >= 0xc0) units += byte >= 0xf0 ? 2 : 1;
  }
  return offsets;
}

/** Well-formed UTF-8 that is decoded once, if at all, and then sliced. */
class SlicedText {
  #bytes: Uint8Array = new Uint8Array(0);
  #text: string | undefined;
  #offsets: Int32Array = new Int32Array(0);

  get byteLength(): number {
    return this.#bytes.length;
  }

  use(bytes: Uint8Array): void {
    this.#bytes = bytes;
    this.#text = undefined;
  }

  slice(start: number, end: number): string {
    const text = this.#text ?? this.#decode();
    return text.length === this.#bytes.length
      ? text.substring(start, end)
      : text.substring(this.#offsets[start], this.#offsets[end]);
  }

  #decode(): string {
    const bytes = this.#bytes, text = this.#text = decodeText(bytes);
    if (text.length === bytes.length) return text;
    this.#offsets = unitOffsets(
      bytes,
      this.#offsets.length > bytes.length ? this.#offsets : new Int32Array(2 * bytes.length),
    );
    return text;
  }
}

const SLOT_BITS = 11;
const SLOT_WORDS = 12;
const LONGEST_SHARED_BYTES = 4 * (SLOT_WORDS - 1);

/**
 * Turns the scanner's cells into strings. Short cells that were seen lately share one string: most columns repeat
 * their values, and collecting a string for each cell costs more than all the parsing.
 */
export class CellTexts {
  readonly #buffer = new SlicedText();
  readonly #unescaped = new SlicedText();
  /** Each slot is a cell's length and then its bytes. */
  readonly #keys = new Int32Array(SLOT_WORDS << SLOT_BITS);
  readonly #shared = new Array<string>(1 << SLOT_BITS).fill("");
  /** For each column, by how many its cells that were not found outnumber those that were. */
  readonly #misses: number[] = [];

  /** `bytes` are the rows that cells will be asked for from: the start of those cells' own bytes. */
  use(bytes: Uint8Array): void {
    this.#buffer.use(bytes);
  }

  strings(column: number, cells: Cells): string[] {
    const strings = new Array<string>(cells.starts.length), beyond: number[] = [], misses = this.#misses[column] ?? 0;
    if (misses > 1 << SLOT_BITS) this.#slice(cells, strings, beyond);
    else this.#misses[column] = Math.max(0, misses + 2 * this.#share(cells, strings, beyond) - strings.length);
    if (beyond.length === 0) return strings;
    // Cells that lost doubled quotes lie beyond the rows.
    const pick = (bounds: Int32Array): Int32Array => new Int32Array(beyond.map((row) => bounds[row]));
    const { bytes, starts, ends } = compactCells({
      bytes: cells.bytes,
      starts: pick(cells.starts),
      ends: pick(cells.ends),
    });
    this.#unescaped.use(bytes);
    beyond.forEach((row, index) => strings[row] = this.#unescaped.slice(starts[index], ends[index]));
    return strings;
  }

  // HOT PATH, once per cell, as is `#share`. The plain twin is `ParsedRow.text`.
  #slice({ starts, ends }: Cells, strings: string[], beyond: number[]): void {
    const buffer = this.#buffer, { byteLength } = buffer;
    for (let row = 0; row < starts.length; row++) {
      if (ends[row] > byteLength) beyond.push(row);
      else strings[row] = buffer.slice(starts[row], ends[row]);
    }
  }

  /** Gives the number of cells that were not found. It reads whole words, which an arena has room for. */
  #share({ bytes, starts, ends }: Cells, strings: string[], beyond: number[]): number {
    const buffer = this.#buffer,
      { byteLength } = buffer,
      view = viewOf(bytes),
      keys = this.#keys,
      shared = this.#shared;
    let misses = 0;
    for (let row = 0; row < starts.length; row++) {
      const start = starts[row], end = ends[row], length = end - start;
      if (length > LONGEST_SHARED_BYTES || end > byteLength) {
        if (end > byteLength) beyond.push(row);
        else strings[row] = buffer.slice(start, end);
        misses++;
        continue;
      }
      const words = length >> 2, tail = view.getInt32(start + 4 * words, true) & (1 << 8 * (length & 3)) - 1;
      let hash = tail + length;
      for (let word = 0; word < words; word++) {
        hash = Math.imul(hash, 0x01000193) ^ view.getInt32(start + 4 * word, true);
      }
      const slot = Math.imul(hash, 0x9e3779b1) >>> 32 - SLOT_BITS, key = slot * SLOT_WORDS;
      // The tail has at most three bytes, which leaves one for the length.
      let difference = keys[key] ^ (tail | length << 24);
      keys[key] = tail | length << 24;
      for (let word = 0; word < words; word++) {
        const value = view.getInt32(start + 4 * word, true);
        difference |= keys[key + 1 + word] ^ value;
        keys[key + 1 + word] = value;
      }
      if (difference !== 0) {
        // Not a slice, which would have the whole buffer decoded, and keep it alive.
        shared[slot] = decodeText(bytes, start, end);
        misses++;
      }
      strings[row] = shared[slot];
    }
    return misses;
  }
}
