import { viewOf } from "../../base/cells.ts";
import type { ReadOptions } from "../../io/options.ts";
import { REPEATED_HEADER } from "../table/fast-checks.ts";
import { CR, LF } from "./dialect.ts";
import type { TableLayout } from "./layout.ts";
import type { ParsedRow } from "./parsed-row.ts";

/** Unless they are to be skipped, repeats are looked for only so far, so that a large file is read no slower. */
const SEARCHED_BYTES = 8 << 20;
/** Files that are put end to end bring their byte-order marks along. */
const BOM = [0xef, 0xbb, 0xbf];
const HASH_BITS = 12;

/** Finds the header again among the records, and drops it or warns of it. */
export class RepeatedHeaders {
  /** Where the search ends in the input. */
  #limit: number;
  /** Which of the header's rows would go on with a repeat. */
  #next = 0;
  /** Marks the hash of each run of four bytes in the header. */
  #runs: Uint8Array | undefined;

  constructor(private readonly layout: TableLayout, private readonly options: ReadOptions) {
    const [header] = layout.headerRows;
    // A lone name may well be a value too, and numbers are no sign of a header.
    const isTelling = layout.schema.length > 1 && header?.some((byte) => byte > 64);
    this.#limit = header && options.skipRepeatedHeaders ? Infinity : isTelling ? SEARCHED_BYTES : -1;
  }

  /** How many of `bytes`, which lie at offset `byte`, come before a line that the plain parser should look at. */
  search(bytes: Uint8Array, byte: number): number {
    if (this.#next > 0) return 0;
    if (byte >= this.#limit) return bytes.length;
    const [header] = this.layout.headerRows, view = viewOf(bytes), stride = Math.max(1, header.length - 3);
    const runs = header.length < 4 ? undefined : this.#runs ??= runsOf(header);
    // HOT PATH. Any copy of the header holds one of the runs that are a stride apart.
    for (let at = 0, last = bytes.length - Math.min(4, header.length); at <= last; at += stride) {
      if (runs ? !runs[hashOf(view.getUint32(at))] : bytes[at] !== header[0]) continue;
      for (let start = Math.max(0, at - stride + 1); start <= at; start++) {
        if (bytes[start] !== header[0] || !startsWith(bytes, start, header)) continue;
        const [before = LF, after = LF] = [bytes[start - 1], bytes[start + header.length]];
        if ([LF, CR, BOM[2]].includes(before) && (after === LF || after === CR)) return start;
      }
    }
    return bytes.length;
  }

  /** Whether a row, which ends at offset `byte`, is to be dropped. */
  drops(row: ParsedRow, byte: number): boolean {
    if (byte > this.#limit) return false;
    const { headerRows, source } = this.layout;
    const matched = this.#next > 0 && isRow(row, headerRows[this.#next])
      ? this.#next
      : isRow(row, headerRows[0])
      ? 0
      : -1;
    if (this.options.skipRepeatedHeaders) {
      this.#next = (matched + 1) % headerRows.length;
      return matched >= 0;
    }
    if (matched < 0) return false;
    this.#limit = -1;
    this.options.warn?.(REPEATED_HEADER, { source, line: row.line });
    return false;
  }
}

function hashOf(run: number): number {
  return Math.imul(run, 0x9e3779b1) >>> 32 - HASH_BITS;
}

function runsOf(header: Uint8Array): Uint8Array {
  const runs = new Uint8Array(1 << HASH_BITS), view = viewOf(header);
  for (let at = 0; at + 4 <= header.length; at++) runs[hashOf(view.getUint32(at))] = 1;
  return runs;
}

function startsWith(bytes: Uint8Array, start: number, wanted: ArrayLike<number>): boolean {
  let same = 0;
  while (same < wanted.length && bytes[start + same] === wanted[same]) same++;
  return same === wanted.length;
}

function isRow({ bytes, rowStart, rowLength }: ParsedRow, wanted: Uint8Array): boolean {
  const extra = rowLength - wanted.length;
  return (extra === 0 || extra === BOM.length && startsWith(bytes, rowStart, BOM)) &&
    startsWith(bytes, rowStart + extra, wanted);
}
