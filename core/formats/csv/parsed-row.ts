import { type CellsBuilder, decodeText } from "../../base/cells.ts";
import { type Dialect, rolesOf, SPACE } from "./dialect.ts";
import { unescape } from "./quoting.ts";

/** What is known of a cell, as bits. */
export const CellFlag = { quoted: 1, hasDoubledQuotes: 2, hasBackslashes: 4 } as const;
const NEEDS_UNESCAPING = CellFlag.hasDoubledQuotes | CellFlag.hasBackslashes;

export interface QuoteFault {
  readonly kind: "stray quote" | "unclosed quote";
  /** From 0. */
  readonly cell: number;
  readonly line: number;
}

/** The row that the plain parser is on. All of it is valid until the parser moves or is fed. */
export class ParsedRow {
  /** The line where the row starts. */
  line = 1;
  cellCount = 0;
  /** What was wrong with the row's quotes, if the parser read it anyway. */
  fault: QuoteFault | undefined;
  /** The buffer that holds the row. */
  bytes: Uint8Array = new Uint8Array(1024);
  /** Where the row starts in `bytes`. */
  rowStart = 0;
  /** The row's bytes, without its line end. */
  rowLength = 0;

  // These count from the start of the row, so they hold when the buffer is compacted. Quotes are left out.
  protected starts: Int32Array = new Int32Array(64);
  protected ends: Int32Array = new Int32Array(64);
  protected flags: Uint8Array = new Uint8Array(64);
  protected readonly roles: Uint8Array;

  constructor(readonly dialect: Dialect) {
    this.roles = rolesOf(dialect);
  }

  /** The row as it was written. */
  get raw(): Uint8Array {
    return this.bytes.subarray(this.rowStart, this.rowStart + this.rowLength);
  }

  /** Whether the row has nothing but delimiters. */
  isBlank(): boolean {
    for (let cell = 0; cell < this.cellCount; cell++) if (!this.isEmpty(cell) || this.isQuoted(cell)) return false;
    return true;
  }

  /** Whether the row is a line of spaces, or the Ctrl-Z that ends a DOS file. Only one column could have such a record. */
  looksBlank(): boolean {
    return this.cellCount === 1 && this.raw.every((byte) => byte === SPACE || byte === 9 || byte === 26);
  }

  /** Whether a row among the records of a table of `width` columns counts as blank. */
  countsAsBlank(width: number): boolean {
    return this.isBlank() || width > 1 && !this.dialect.strict && this.looksBlank();
  }

  isEmpty(cell: number): boolean {
    return this.starts[cell] === this.ends[cell];
  }

  isQuoted(cell: number): boolean {
    return (this.flags[cell] & CellFlag.quoted) !== 0;
  }

  text(cell: number): string {
    if (this.flags[cell] & NEEDS_UNESCAPING) return decodeText(this.cellBytes(cell));
    return decodeText(this.bytes, this.startOf(cell), this.rowStart + this.ends[cell]);
  }

  /** The text of a cell as UTF-8. */
  cellBytes(cell: number): Uint8Array {
    const written = this.bytes.subarray(this.startOf(cell), this.rowStart + this.ends[cell]);
    if (!(this.flags[cell] & NEEDS_UNESCAPING)) return written;
    const copy = written.slice();
    return copy.subarray(0, this.#unescape(cell, copy, 0, copy.length));
  }

  /** Appends the text of a cell. */
  copyCell(cell: number, to: CellsBuilder): void {
    if (this.flags[cell] & NEEDS_UNESCAPING) to.pushBytes(this.cellBytes(cell));
    else to.pushBytes(this.bytes, this.startOf(cell), this.rowStart + this.ends[cell]);
  }

  /** Where a cell's text starts in `bytes`. */
  startOf(cell: number): number {
    return this.rowStart + this.starts[cell];
  }

  /** Where a cell's text ends in `bytes`, once it has been unescaped there. That spoils `raw`, and `rewind`. */
  settle(cell: number): number {
    if (this.flags[cell] & NEEDS_UNESCAPING) {
      const end = this.#unescape(cell, this.bytes, this.startOf(cell), this.rowStart + this.ends[cell]);
      this.ends[cell] = end - this.rowStart;
      this.flags[cell] &= CellFlag.quoted;
    }
    return this.rowStart + this.ends[cell];
  }

  /** The line of the byte that is `offset` into the row. */
  lineAt(offset: number): number {
    const { bytes, rowStart, dialect: { lineEnd } } = this;
    let line = this.line;
    for (let at = rowStart; at < rowStart + offset; at++) if (bytes[at] === lineEnd) line++;
    return line;
  }

  #unescape(cell: number, bytes: Uint8Array, start: number, end: number): number {
    const quote = this.flags[cell] & CellFlag.hasDoubledQuotes ? this.dialect.quote! : -1;
    return unescape(bytes, start, end, quote, this.roles);
  }
}

export function describeQuoteFault({ kind, cell }: QuoteFault): { message: string; hint: string } {
  return kind === "unclosed quote"
    ? {
      message: `The quote that opens cell ${cell + 1} is never closed`,
      hint: "Close it, read quotes as ordinary text with --quote none, or go on with --on-error keep or skip",
    }
    : {
      message: `Cell ${cell + 1} has a stray quote`,
      hint: "Put quotes around the whole cell, and double each quote inside it",
    };
}
