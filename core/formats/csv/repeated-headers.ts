import { decodeText } from "../../base/cells.ts";
import type { ReadOptions } from "../../io/options.ts";
import { REPEATED_HEADER } from "../table/fast-checks.ts";
import type { TableLayout } from "./layout.ts";
import type { ParsedRow } from "./parsed-row.ts";

/** Unless they are to be skipped, repeats are looked for only so far, so that a large file is read no slower. */
const SEARCHED_BYTES = 2 << 20;
/** Files that are put end to end bring their byte-order marks along. */
const BOM = [0xef, 0xbb, 0xbf];

/** Finds the header again among the records, and drops it or warns of it. */
export class RepeatedHeaders {
  /** Where the search ends in the input. */
  #limit: number;
  /** Which of the header's rows would go on with a repeat. */
  #next = 0;

  constructor(private readonly layout: TableLayout, private readonly options: ReadOptions) {
    const [header] = layout.headerRows;
    // A lone name may well be a value too, and numbers are no sign of a header.
    const isTelling = layout.schema.length > 1 && header?.some((byte) => byte > 64);
    this.#limit = header && options.skipRepeatedHeaders ? Infinity : isTelling ? SEARCHED_BYTES : -1;
  }

  /** Whether `bytes`, which lie at offset `byte`, may hold a repeat, so that the plain parser should read them. */
  mayLieIn(bytes: Uint8Array, byte: number): boolean {
    if (this.#next > 0) return true;
    if (byte >= this.#limit) return false;
    // The runtime's own search is fast from the first call, and a loop over bytes is not.
    const text = decodeText(bytes), header = decodeText(this.layout.headerRows[0]);
    for (let at = text.indexOf(header); at >= 0; at = text.indexOf(header, at + 1)) {
      if ("\r\n".includes(text[at + header.length] ?? "") && "\r\n\ufeff".includes(text[at - 1] ?? "")) return true;
    }
    return false;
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
