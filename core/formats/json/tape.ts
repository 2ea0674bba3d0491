import { type Cells, Literal } from "../../base/cells.ts";
import type { FieldType } from "../../values/types.ts";
import { type Arena, Kernel, scratchFor } from "../../wasm/arena.ts";
import jsonScan from "../../wasm/built/json-scan.ts";
import { Kind, kindsOfType } from "./keys.ts";

export const kernel = new Kernel<Record<"scan" | "findSlot" | "gather", (...words: number[]) => number>>(jsonScan);

// An entry's words are its start, its end, the address of its column's entry before, and its row and kind.
const ENTRY_BYTES = 16, START = 0, END = 1, PREVIOUS = 2, ROW_AND_KIND = 3, NO_ROW = 0xffff;
const USUAL_ENTRIES = 1 << 16;

/**
 * The values of a batch's records, in the order that they were read. Each column's are chained, so a key that a record
 * lacks costs nothing, and a column is laid out only if it is used.
 */
export class Tape {
  /** Where the next entry goes. */
  next: number;
  /** No record may start past this. */
  readonly limit: number;
  readonly #first: number;
  readonly #lasts: Int32Array;

  constructor(private readonly arena: Arena, private readonly at: number, columnCount: number) {
    this.#lasts = arena.words.subarray(at / 4, at / 4 + columnCount);
    this.next = this.#first = at + scratchFor(4 * columnCount);
    this.limit = this.#first + ENTRY_BYTES * USUAL_ENTRIES;
  }

  /** `mostEntries` is what one record can take. */
  static bytesFor(columnCount: number, mostEntries: number): number {
    return scratchFor(4 * columnCount) + ENTRY_BYTES * (USUAL_ENTRIES + mostEntries);
  }

  /** Where the address of a column's last entry is kept. */
  lastAt(column: number): number {
    return this.at + 4 * column;
  }

  filledColumns(): number[] {
    const lasts = this.#lasts, columns = [];
    for (let column = 0; column < lasts.length; column++) if (lasts[column] !== 0) columns.push(column);
    return columns;
  }

  /** A second value for one cell replaces the first. */
  add(column: number, row: number, start: number, end: number, kind: number): void {
    const { words } = this.arena, last = this.#lasts[column];
    if (last === 0 || (words[last / 4 + ROW_AND_KIND] & NO_ROW) !== row) {
      words[this.next / 4 + PREVIOUS] = last;
      this.#lasts[column] = this.next;
      this.next += ENTRY_BYTES;
    }
    const entry = this.#lasts[column] / 4;
    words[entry + START] = start;
    words[entry + END] = end;
    words[entry + ROW_AND_KIND] = row | kind << 16;
  }

  /** Strikes out the entries of a record that could not be read. */
  cancelFrom(entry: number): void {
    for (; entry < this.next; entry += ENTRY_BYTES) this.arena.words[entry / 4 + ROW_AND_KIND] = NO_ROW;
  }

  clear(): void {
    this.#lasts.fill(0);
    this.next = this.#first;
  }

  cells(column: number, type: FieldType, count: number): Cells {
    const { arena } = this, besideAt = arena.allocateBeside(8 * count);
    arena.clearScratch();
    const at = besideAt ?? arena.allocate(8 * count), kindsAt = arena.allocate(2 * count);
    const seen = arena.kernel(kernel).gather(this.#lasts[column], count, at, at + 4 * count, kindsAt);
    const inArena = arena.words.subarray(at / 4, at / 4 + 2 * count), offsets = besideAt ? inArena : inArena.slice();
    const kinds = new Uint16Array(arena.bytes.buffer, kindsAt, count), otherKinds = seen & ~kindsOfType(type);
    return {
      bytes: arena.bytes,
      starts: offsets.subarray(0, count),
      ends: offsets.subarray(count),
      nulls: seen & Kind.null ? nullsOf(kinds) : undefined,
      literals: otherKinds ? literalsOf(kinds, otherKinds) : undefined,
    };
  }
}

/** A kind of 0 is a key that the record lacks. */
function nullsOf(kinds: Uint16Array): Uint8Array {
  const nulls = new Uint8Array(kinds.length);
  for (let row = 0; row < kinds.length; row++) nulls[row] = +(kinds[row] <= Kind.null);
  return nulls;
}

function literalsOf(kinds: Uint16Array, otherKinds: number): Uint8Array {
  const literals = new Uint8Array(kinds.length);
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] & otherKinds) literals[row] = kinds[row] === Kind.string ? Literal.string : Literal.json;
  }
  return literals;
}
