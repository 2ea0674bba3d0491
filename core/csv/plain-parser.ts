import { InputError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { type CellsBuilder, grown } from "../record/cells.ts";
import { CR, type Dialect, LF } from "./dialect.ts";

const CELL_START = 0, UNQUOTED = 1, QUOTED = 2, AFTER_QUOTE = 3;

/**
 * Reads CSV a byte at a time, from chunks cut anywhere. It reads all that the vector scanner leaves, and is that
 * scanner's oracle in tests. `feed` it, then call `next` until it gives false.
 */
export class PlainParser {
  /** The line where the current row starts. */
  line = 1;
  /** Cells in the current row. */
  cellCount = 0;

  #bytes = new Uint8Array(1024);
  #length = 0;
  #ended = false;
  #rowStart = 0;
  #rowIsWhole = false;
  #state = CELL_START;
  // These count from the start of the row, so they hold when the buffer is compacted.
  #at = 0;
  #cellStart = 0;
  #cellEnds = new Int32Array(64);
  #cellIsQuoted = new Uint8Array(64);
  /** The second half of a CRLF or LF CR, should it come next. */
  #endToSwallow = -1;

  constructor(private readonly dialect: Dialect, private readonly limits: Limits, private readonly source: string) {}

  /** Bytes fed but not yet given as a row. */
  get pendingBytes(): number {
    return this.#length - this.#rowStart - (this.#rowIsWhole ? this.#at : 0);
  }

  feed(chunk: Uint8Array): void {
    this.#leaveWholeRow();
    this.#bytes.copyWithin(0, this.#rowStart, this.#rowStart > 0 ? this.#length : 0);
    this.#length -= this.#rowStart;
    this.#rowStart = 0;
    if (this.#length + chunk.length > this.#bytes.length) this.#bytes = grown(this.#bytes, this.#length + chunk.length);
    this.#bytes.set(chunk, this.#length);
    this.#length += chunk.length;
  }

  end(): void {
    this.#ended = true;
  }

  /** Hands back the pending bytes, which start at a row on `line`. They are valid until the next `feed`. */
  takePending(): Uint8Array {
    this.#leaveWholeRow();
    const pending = this.#bytes.subarray(this.#rowStart, this.#length);
    this.#rowStart = this.#length = 0;
    this.rewind();
    return pending;
  }

  /** Has `next` give the current row again. */
  rewind(): void {
    this.#at = this.#cellStart = this.cellCount = 0;
    this.#state = CELL_START;
    this.#rowIsWhole = false;
    this.#endToSwallow = -1;
  }

  /** Moves to the next row, if all of it has arrived. */
  next(): boolean {
    this.#leaveWholeRow();
    if (this.#endToSwallow >= 0 && this.#rowStart < this.#length) {
      if (this.#bytes[this.#rowStart] === this.#endToSwallow) {
        this.#rowStart++;
        if (this.#endToSwallow === this.dialect.lineEnd) this.line++;
      }
      this.#endToSwallow = -1;
    }
    this.#rowIsWhole = this.#scanRow() || (this.#ended && this.#finishLastRow());
    if (this.#at - Number(this.#rowIsWhole) > this.limits.maxRecordBytes) throw this.#tooLong();
    return this.#rowIsWhole;
  }

  /** Whether the current row has nothing but delimiters. */
  isBlank(): boolean {
    return this.#cellEnds[this.cellCount - 1] === this.cellCount - 1;
  }

  isEmpty(cell: number): boolean {
    return this.#cellEnds[cell] - this.#startOf(cell) === 2 * this.#cellIsQuoted[cell];
  }

  /** Appends the text of one cell of the current row. */
  copyCell(cell: number, to: CellsBuilder): void {
    const start = this.#rowStart + this.#startOf(cell), end = this.#rowStart + this.#cellEnds[cell];
    if (!this.#cellIsQuoted[cell]) return to.pushBytes(this.#bytes, start, end);
    if (this.#bytes.indexOf(this.dialect.quote!, start + 1) === end - 1) {
      return to.pushBytes(this.#bytes, start + 1, end - 1);
    }
    const text = new Uint8Array(end - start);
    let length = 0;
    for (let at = start + 1; at < end - 1; at += this.#bytes[at] === this.dialect.quote ? 2 : 1) {
      text[length++] = this.#bytes[at];
    }
    to.pushBytes(text, 0, length);
  }

  #startOf(cell: number): number {
    return cell === 0 ? 0 : this.#cellEnds[cell - 1] + 1;
  }

  #scanRow(): boolean {
    const { delimiter, quote = -1 } = this.dialect;
    const bytes = this.#bytes, base = this.#rowStart, length = this.#length - base;
    let state = this.#state, at = this.#at;
    for (; at < length; at++) {
      const byte = bytes[base + at];
      if (state === QUOTED) {
        if (byte === quote) state = AFTER_QUOTE;
      } else if (byte === delimiter || byte === LF || byte === CR) {
        this.#endCell(at, state === AFTER_QUOTE);
        state = CELL_START;
        if (byte === delimiter) continue;
        this.#at = at + 1;
        this.#endToSwallow = byte === LF ? CR : LF;
        return true;
      } else if (state === CELL_START) {
        state = byte === quote ? QUOTED : UNQUOTED;
      } else if (state === AFTER_QUOTE) {
        state = byte === quote ? QUOTED : UNQUOTED;
        // The cell only looked quoted, as in `"Big" Sur`: read it again with its quotes as data.
        if (state === UNQUOTED && this.#linesBetween(this.#cellStart, at) > 0) throw this.#unclosedQuote();
        if (state === UNQUOTED) at = this.#cellStart;
      }
    }
    this.#state = state;
    this.#at = at;
    return false;
  }

  #finishLastRow(): boolean {
    if (this.#at === 0) return false;
    if (this.#state === QUOTED) throw this.#unclosedQuote();
    this.#endCell(this.#at, this.#state === AFTER_QUOTE);
    return true;
  }

  #endCell(at: number, isQuoted: boolean): void {
    if (this.cellCount === this.limits.maxColumns) {
      throw new InputError(`This row has more than ${this.limits.maxColumns} columns`, {
        at: { source: this.source, line: this.line },
        hint: "Raise the limit with --max-columns",
      });
    }
    if (this.cellCount === this.#cellEnds.length) {
      this.#cellEnds = grown(this.#cellEnds, 0);
      this.#cellIsQuoted = grown(this.#cellIsQuoted, 0);
    }
    this.#cellEnds[this.cellCount] = at;
    this.#cellIsQuoted[this.cellCount++] = isQuoted ? 1 : 0;
    this.#cellStart = at + 1;
  }

  #leaveWholeRow(): void {
    if (!this.#rowIsWhole) return;
    const endToSwallow = this.#endToSwallow;
    this.line += this.#linesBetween(0, this.#at);
    this.#rowStart += this.#at;
    this.rewind();
    this.#endToSwallow = endToSwallow;
  }

  #linesBetween(from: number, to: number): number {
    const bytes = this.#bytes, { lineEnd } = this.dialect;
    let lines = 0;
    for (let at = this.#rowStart + from, end = this.#rowStart + to; at < end; at++) if (bytes[at] === lineEnd) lines++;
    return lines;
  }

  #unclosedQuote(): InputError {
    return new InputError(`The quote that opens cell ${this.cellCount + 1} is never closed`, {
      at: { source: this.source, line: this.line + this.#linesBetween(0, this.#cellStart) },
      hint: "Close it, or read quotes as ordinary text with --quote none",
    });
  }

  #tooLong(): InputError {
    const cause = this.#state === QUOTED ? "Look for a quote that is never closed, or raise" : "Raise";
    return new InputError(`This record is longer than ${this.limits.maxRecordBytes} bytes`, {
      at: { source: this.source, line: this.line },
      hint: `${cause} the limit with --max-record-bytes`,
    });
  }
}
