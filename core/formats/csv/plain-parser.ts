import { decodeText, encodeText, grown } from "../../base/cells.ts";
import { InputError, type Location } from "../../base/errors.ts";
import type { Limits } from "../../base/limits.ts";
import { CR, type Dialect, EQUALS, LF, Role, SPACE } from "./dialect.ts";
import { CellFlag, describeQuoteFault, ParsedRow, type QuoteFault } from "./parsed-row.ts";
import { type Closer, QuoteJudge } from "./quoting.ts";

const ROW_START = 0, CELL_START = 1, UNQUOTED = 2, QUOTED = 3, CELL_END = 4;
const SEPARATOR = Role.delimiter | Role.lineEnd;
const NOT_YET = -1;

/**
 * Reads CSV a byte at a time, from chunks cut anywhere. It reads all that the vector scanner leaves, and is that
 * scanner's oracle in tests. `feed` it, then call `next` until it gives false. Blank rows are rows; comments are not.
 */
export class PlainParser extends ParsedRow {
  /** How many cells a row should have, or 0 if that is not known. It only helps to read damaged rows. */
  width = 0;
  /** The second half of a CRLF or LF CR, should it come next. */
  endToSwallow = -1;
  /** How many comment lines it has passed, and the first one's line. */
  readonly comments = { count: 0, firstLine: 0 };

  /** An LF always stands at this place in the buffer, so that no loop has to check for the end. */
  #length = 0;
  #ended = false;
  #rowIsWhole = false;
  #nextLine = 1;
  #state = ROW_START;
  #cellFlags = 0;
  #rowSpansLines = false;
  #cellSpansLines = false;
  #quotesEndWithLine = false;
  #isBlankToLimit = false;
  // These count from the start of the row.
  #at = 0;
  #cellStart = 0;
  /** A stretch that is known to hold no line end, so that no line is searched twice. */
  #searched = { from: 0, to: 0 };
  readonly #judge: QuoteJudge;
  readonly #comment: Uint8Array | undefined;

  constructor(dialect: Dialect, readonly limits: Limits, private readonly source: string) {
    super(dialect);
    this.#judge = new QuoteJudge(this.roles, dialect);
    this.#comment = dialect.comment ? encodeText(dialect.comment) : undefined;
  }

  /** Bytes fed but not yet given as a row. */
  get pendingBytes(): number {
    return this.#length - this.rowStart - (this.#rowIsWhole ? this.#at : 0);
  }

  /** The current row's bytes, and all that were fed after it. */
  get bytesFromRow(): number {
    return this.#length - this.rowStart;
  }

  feed(chunk: Uint8Array): void {
    this.#leaveWholeRow();
    if (this.rowStart > 0) this.bytes.copyWithin(0, this.rowStart, this.#length);
    this.#length -= this.rowStart;
    this.rowStart = 0;
    const length = this.#length + chunk.length;
    if (length >= this.bytes.length) this.bytes = grown(this.bytes, length + 1);
    this.bytes.set(chunk, this.#length);
    this.bytes[this.#length = length] = LF;
  }

  end(): void {
    this.#ended = true;
  }

  /** Hands back the pending bytes, which start at a row on `line`. They are valid until the next `feed`. */
  takePending(): Uint8Array {
    this.#leaveWholeRow();
    const pending = this.bytes.subarray(this.rowStart, this.#length);
    this.rowStart = this.#length = 0;
    this.#restartRow();
    return pending;
  }

  /** Has `next` give the current row again. */
  rewind(): void {
    this.#restartRow();
    this.endToSwallow = -1;
  }

  /** Moves to the next row, if all of it has arrived. */
  next(): boolean {
    this.#leaveWholeRow();
    if (this.#state === ROW_START && !this.#findRow()) return false;
    let whole = this.#scanRow();
    if ((whole ? this.rowLength : this.#length - this.rowStart) > this.limits.maxRecordBytes) {
      const wasQuoted = this.#state === QUOTED;
      if (this.dialect.recover && this.#rowSpansLines) whole = this.#rescan(true);
      if (!whole || this.rowLength > this.limits.maxRecordBytes) throw this.#tooLong(wasQuoted);
    } else if (whole && this.#rowSpansLines && this.#mayHaveMergedRows()) {
      this.#rescan(true);
      if (this.cellCount !== this.width) this.#rescan(false);
    }
    if (!whole) return false;
    const last = this.rowLength < this.#at ? this.bytes[this.rowStart + this.rowLength] : -1;
    this.endToSwallow = last === LF ? CR : last === CR ? LF : -1;
    this.#nextLine = (this.#rowSpansLines ? this.lineAt(this.rowLength) : this.line) + +(last === this.dialect.lineEnd);
    return this.#rowIsWhole = true;
  }

  /** Passes the rest of a line end and any comments, and says whether a row starts. */
  #findRow(): boolean {
    const { bytes } = this;
    while (this.rowStart < this.#length) {
      if (bytes[this.rowStart] === this.endToSwallow) {
        if (bytes[this.rowStart++] === this.dialect.lineEnd) this.line++;
        this.endToSwallow = -1;
        continue;
      }
      this.endToSwallow = -1;
      if (!this.#comment || bytes[this.rowStart] !== this.#comment[0]) return true;
      const end = this.#lineEndFrom(this.rowStart);
      if (end === NOT_YET && this.pendingBytes > this.limits.maxRecordBytes) throw this.#tooLong(false);
      if (end === NOT_YET) return false;
      if (!this.#isComment(bytes.subarray(this.rowStart, end))) return true;
      if (this.comments.count++ === 0) this.comments.firstLine = this.line;
      if (bytes[end] === this.dialect.lineEnd) this.line++;
      this.endToSwallow = bytes[end] === LF ? CR : LF;
      this.rowStart = Math.min(end + 1, this.#length);
      this.#restartRow();
    }
    return false;
  }

  #isComment(line: Uint8Array): boolean {
    const prefix = this.#comment!;
    if (!prefix.every((byte, at) => line[at] === byte)) return false;
    if (!this.dialect.commentIsGuess || line[prefix.length] === SPACE) return true;
    return line.filter((byte) => this.roles[byte] === Role.delimiter).length + 1 < this.width;
  }

  // HOT PATH, once per byte of every row that the vector scanner leaves.
  #scanRow(): boolean {
    const { bytes, roles, rowStart } = this, length = this.#length, waits = !this.#ended;
    const { trim, strict, formulaText, quote = -1 } = this.dialect;
    const endsUnquoted = SEPARATOR | Role.escape | (strict ? Role.quote : 0);
    let at = rowStart + this.#at, state = this.#state;
    while (true) {
      if (state <= CELL_START) {
        if (trim) { while (bytes[at] === SPACE || roles[bytes[at]] === Role.padding) at++; }
        state = CELL_START;
        if (at === length && waits) break;
        if (formulaText && bytes[at] === EQUALS) {
          if (at + 1 === length && waits) break;
          if (bytes[at + 1] === quote) at++;
        }
        this.#cellStart = at - rowStart;
        this.#cellFlags = 0;
        this.#cellSpansLines = false;
        state = bytes[at] === quote ? QUOTED : UNQUOTED;
        if (state === QUOTED) at++;
      }
      let role = 0;
      if (state === UNQUOTED) {
        while (!((role = roles[bytes[at]]) & endsUnquoted)) at++;
        if (at === length && waits) break;
        if (role & SEPARATOR) this.#endUnquoted(at);
        else if (role === Role.quote) {
          this.#noteFault("stray quote", at++);
          continue;
        }
      } else if (state === QUOTED) {
        while (!((role = roles[bytes[at]]) & (Role.quote | Role.escape | Role.lineEnd))) at++;
        if (role === Role.lineEnd && at < length && !this.#quotesEndWithLine) {
          this.#rowSpansLines = this.#cellSpansLines = true;
          at++;
          continue;
        }
        if (waits && at + (role === Role.lineEnd ? 0 : 1) >= length) break;
        if (role === Role.quote && bytes[at + 1] === quote) {
          this.#cellFlags |= CellFlag.hasDoubledQuotes;
          at += 2;
          continue;
        }
        if (role === Role.quote && roles[bytes[at + 1]] & SEPARATOR) this.#endQuoted(at++);
        else if (role !== Role.escape) {
          const resumeAt = role === Role.quote ? this.#passOddQuote(at) : this.#passUnclosedQuote();
          if (resumeAt === NOT_YET) break;
          at = resumeAt;
          state = this.#state;
          continue;
        }
      }
      if (role === Role.escape) {
        if (waits && (at + 1 === length || (bytes[at + 1] === CR && at + 2 === length))) break;
        if (roles[bytes[at + 1]] === Role.lineEnd) this.#rowSpansLines = true;
        this.#cellFlags |= CellFlag.hasBackslashes;
        at = Math.min(at + (bytes[at + 1] === CR && bytes[at + 2] === LF ? 3 : 2), length);
        continue;
      }
      if (roles[bytes[at]] === Role.lineEnd) {
        this.rowLength = at - rowStart;
        this.#at = Math.min(at + 1, length) - rowStart;
        return true;
      }
      at++;
      state = CELL_START;
    }
    this.#state = state;
    this.#at = at - rowStart;
    return false;
  }

  #endUnquoted(end: number): void {
    const { bytes, roles, dialect } = this, start = this.rowStart + this.#cellStart;
    if (dialect.trim) {
      // Where runs of spaces separate cells, those that end a line separate nothing.
      if (start === end && this.cellCount > 0 && dialect.delimiter === SPACE && roles[bytes[end]] === Role.lineEnd) {
        return;
      }
      while (dialect.trim === "both" && end > start && roles[bytes[end - 1]] === Role.padding) {
        if (roles[bytes[end - 2]] === Role.escape) break;
        end--;
      }
    }
    this.#addCell(this.#cellStart, end - this.rowStart, this.#cellFlags);
  }

  #endQuoted(closer: number): void {
    let start = this.rowStart + this.#cellStart + 1;
    // The formula may itself be quoted, as in `"=""0417"""`.
    if (this.dialect.formulaText && /^=""[^"]*""$/.test(decodeText(this.bytes, start, closer))) {
      [start, closer] = [start + 3, closer - 2];
    }
    this.#addCell(start - this.rowStart, closer - this.rowStart, this.#cellFlags | CellFlag.quoted);
  }

  #addCell(start: number, end: number, flags: number): void {
    const cell = this.cellCount;
    if (cell === this.limits.maxColumns) {
      // A blank row among the records has no width, so its cells past the limit are only passed over.
      if (this.width > 0 && start === end && flags === 0 && (this.#isBlankToLimit ||= this.isBlank())) return;
      throw new InputError(`This row has more than ${this.limits.maxColumns} columns`, {
        at: { source: this.source, line: this.line },
        hint: "Raise the limit with --max-columns",
      });
    }
    if (cell === this.ends.length) {
      [this.starts, this.ends, this.flags] = [grown(this.starts, 0), grown(this.ends, 0), grown(this.flags, 0)];
    }
    this.cellCount++;
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.flags[cell] = flags;
  }

  /** Reads on from a quote, inside a quoted cell, that is neither doubled nor last. Gives where to go on. */
  #passOddQuote(at: number): number {
    const { bytes } = this, lineEnd = this.#lineEndFrom(at);
    if (lineEnd === NOT_YET) return NOT_YET;
    if (this.#judge.cellEndAfter(bytes, at) >= 0) {
      if (this.dialect.trim !== "both") this.#noteFault("stray quote", at);
      return this.#closeAt({ at, balanced: false });
    }
    if (this.#judge.couldOpen(bytes, at)) return this.#passUnclosedQuote();
    const closer = this.#judge.findCloser(bytes, at, lineEnd);
    // With less to go on than that, taking this for one cell could merge rows.
    if (this.#cellSpansLines && !closer?.balanced) return this.#passUnclosedQuote();
    this.#noteFault("stray quote", at);
    // With no closer the cell only looked quoted, as in `"Big" Sur`, and its quotes are data.
    return closer ? this.#closeAt(closer) : this.#goOnUnquoted(at + 1);
  }

  /** Keeps the damage of a quote that is never closed to the line where it opened. */
  #passUnclosedQuote(): number {
    const opener = this.rowStart + this.#cellStart;
    this.#noteFault("unclosed quote", opener);
    const closer = this.#judge.findCloser(this.bytes, opener + 1, this.#lineEndFrom(opener));
    return closer ? this.#closeAt(closer) : this.#goOnUnquoted(opener + 1);
  }

  #closeAt({ at, balanced }: Closer): number {
    this.#cellFlags = CellFlag.hasBackslashes | (balanced ? 0 : CellFlag.hasDoubledQuotes);
    this.#endQuoted(at);
    this.#state = CELL_END;
    return this.#judge.cellEndAfter(this.bytes, at);
  }

  #goOnUnquoted(at: number): number {
    this.#cellFlags &= CellFlag.hasBackslashes;
    this.#state = UNQUOTED;
    return at;
  }

  #noteFault(kind: QuoteFault["kind"], at: number): void {
    if (this.fault?.kind === kind || this.fault?.kind === "unclosed quote") return;
    this.fault = { kind, cell: this.cellCount, line: this.lineAt(at - this.rowStart) };
    if (this.dialect.recover || (kind === "stray quote" && !this.dialect.strict)) return;
    const { message, hint } = describeQuoteFault(this.fault);
    throw new InputError(message, { at: { source: this.source, line: this.fault.line }, hint });
  }

  /** A quote that was never closed can meet one in a later row that looks like its end; the width then gives it away. */
  #mayHaveMergedRows(): boolean {
    return this.dialect.recover === true && this.cellCount !== this.width && this.cellCount < 2 * this.width;
  }

  #rescan(quotesEndWithLine: boolean): boolean {
    this.#restartRow();
    this.#quotesEndWithLine = quotesEndWithLine;
    return this.#scanRow();
  }

  #lineEndFrom(from: number): number {
    const searched = this.#searched, offset = from - this.rowStart;
    if (offset < searched.from || offset > searched.to) searched.from = searched.to = offset;
    let at = this.rowStart + searched.to;
    while (this.roles[this.bytes[at]] !== Role.lineEnd) at++;
    searched.to = at - this.rowStart;
    return at < this.#length || this.#ended ? at : NOT_YET;
  }

  #leaveWholeRow(): void {
    if (!this.#rowIsWhole) return;
    this.line = this.#nextLine;
    this.rowStart += this.#at;
    this.#restartRow();
  }

  #restartRow(): void {
    this.#at =
      this.cellCount =
      this.#searched.from =
      this.#searched.to =
        0;
    this.#state = ROW_START;
    this.#rowIsWhole =
      this.#rowSpansLines =
      this.#quotesEndWithLine =
      this.#isBlankToLimit =
        false;
    this.fault = undefined;
  }

  #tooLong(insideQuotes: boolean): InputError {
    return recordTooLong(this.limits, { source: this.source, line: this.line }, insideQuotes);
  }
}

export function recordTooLong({ maxRecordBytes }: Limits, at: Location, insideQuotes = false): InputError {
  const cause = insideQuotes ? "Look for a quote that is never closed, or raise" : "Raise";
  return new InputError(`This record is longer than ${maxRecordBytes} bytes`, {
    at,
    hint: `${cause} the limit with --max-record-bytes`,
  });
}
