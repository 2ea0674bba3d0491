import { decodeText } from "../../base/cells.ts";
import { InputError, type Location } from "../../base/errors.ts";
import { type Limits, limitsOf } from "../../base/limits.ts";
import { BadRecords } from "../../io/bad-records.ts";
import type { ByteSource } from "../../io/bytes.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES } from "../../io/read-buffer.ts";
import { Batch } from "../../vector/batch.ts";
import { joinHeaderRows } from "../table/header-rows.ts";
import { columnsOf, type JsonTable } from "./columns.ts";
import { Envelope } from "./envelope.ts";
import type { HiddenTable } from "./hidden-table.ts";
import { LimitError } from "./keys.ts";
import { Rows } from "./rows.ts";
import { JsonScanner } from "./scanner.ts";
import { CLOSE_ARRAY, LF, NEEDS_MORE, OPEN_ARRAY, OpenRecord, type Tokens } from "./tokens.ts";

export interface JsonReadOptions extends ReadOptions {
  /** An outermost array is a list of records, as in a JSON file, and not one record, as in JSON Lines. */
  asArray?: boolean;
  /** @internal Leaves every record to the plain reader, for tests to compare with. */
  avoidsKernel?: boolean;
}

/** After the kernel has refused many records in a row, it is not offered the next so many. */
const LONGEST_PAUSE = 64;
const OUTSIDE = 0, LIST_START = 1, AFTER_ITEM = 2, AFTER_COMMA = 3;

/** One pass over the records of a JSON text. */
export class JsonRecords {
  readonly #bad: BadRecords;
  readonly #limits: Limits;
  readonly #tokens: Tokens;
  readonly #scanner: JsonScanner;
  readonly #rows: Rows;
  readonly #envelope?: Envelope;
  /** The rows of a header that have been read in this list, or undefined past them. */
  #header?: string[][];
  #sawList = false;
  #count: number;
  #refusals = 0;
  #isReading = false;
  #isClosed = false;
  #lease = { expired: false };
  #place = OUTSIDE;
  #ended = false;
  #warnedOfSurrogate = false;

  constructor(
    private readonly source: ByteSource,
    private readonly table: JsonTable,
    private readonly options: JsonReadOptions,
    before = { lines: 0, records: 0 },
  ) {
    this.#limits = limitsOf(options);
    // There is no way to keep part of a record.
    this.#bad = new BadRecords(source.name, { ...options, onError: "skip" });
    this.#scanner = JsonScanner.borrow(table, this.#limits, 1 + before.lines);
    this.#tokens = this.#scanner.tokens;
    this.#rows = new Rows(this.#scanner, table.keys);
    this.#count = before.records;
    if (options.records) this.#envelope = new Envelope(options.records);
    if (options.headerRows) this.#header = [];
  }

  /** Whether all that it has read is one record, which is no item of a list. */
  get isOneDocument(): boolean {
    return this.#count === 1 && !this.#sawList;
  }

  showValuesTo(hidden: HiddenTable): void {
    this.#rows.onValue = (key, kind, isInList) => hidden.see(this.#count, key, kind, isInList, this.#tokens);
  }

  /** What it has read, with what came before. */
  get progress(): { lines: number; records: number } {
    return { lines: this.#tokens.line - 1, records: this.#count };
  }

  /** The records before a bad one come out before its error. */
  async *batches(): AsyncGenerator<Batch, void> {
    while (!this.#ended) {
      await this.#fill();
      for (let more = true; more && !this.#isClosed;) {
        try {
          while (more && this.#scanner.hasRoom) more = this.#next();
        } catch (error) {
          yield this.#finish();
          throw error;
        }
        yield this.#finish();
        if (this.#isClosed) return;
        this.#lease.expired = true;
        this.#scanner.clear();
      }
    }
    this.#bad.finish();
  }

  /** In place of `batches`: the first sound records of a text that is at hand, and may be cut short. */
  sampleOf(text: Uint8Array): Batch {
    this.#scanner.room(text.length).set(text);
    this.#scanner.add(text.length);
    try {
      while (this.#scanner.hasRoom && this.#next());
    } catch {
      // The reading proper meets the same fault.
    }
    return this.#finish();
  }

  close(): void {
    // A read that still waits may yet write to the buffer.
    if (!this.#isClosed && !this.#isReading) this.#scanner.giveBack();
    this.#isClosed = this.#ended = this.#lease.expired = true;
  }

  /** Reads a record or the punctuation between two, unless the bytes at hand are used up. */
  #next(): boolean {
    const tokens = this.#tokens, byte = tokens.peek(), { at, line } = tokens;
    try {
      if (at === tokens.length && this.#place === OUTSIDE && !this.#envelope?.isOpen) return false;
      if (this.#place === AFTER_ITEM) {
        this.#place = tokens.continues(CLOSE_ARRAY) ? AFTER_COMMA : OUTSIDE;
      } else if (this.#place === OUTSIDE && this.#envelope) {
        if (this.#envelope.step(tokens)) this.#startList();
      } else if (this.#place === OUTSIDE && byte === OPEN_ARRAY && this.options.asArray) {
        tokens.at++;
        this.#startList();
      } else if (this.#place === LIST_START && byte === CLOSE_ARRAY) {
        tokens.at++;
        this.#place = OUTSIDE;
      } else {
        if (this.#header && byte === OPEN_ARRAY) this.#headerRow(this.#header);
        else if (!this.#scan()) this.#record(at, line);
        if (this.#place !== OUTSIDE) this.#place = AFTER_ITEM;
      }
      return true;
    } catch (error) {
      const faultLine = tokens.line;
      tokens.at = at;
      tokens.line = line;
      if (error === NEEDS_MORE && tokens.length - at > this.#limits.maxRecordBytes) throw this.#tooLong(line);
      if (error === NEEDS_MORE && !this.#ended) return false;
      if (error !== NEEDS_MORE && !(error instanceof InputError)) throw error;
      return this.#refuse(error instanceof InputError ? this.#located(error, faultLine) : this.#cutShort());
    }
  }

  #startList(): void {
    this.#place = LIST_START;
    this.#sawList = true;
    if (this.options.headerRows) this.#header = [];
  }

  #headerRow(header: string[][]): void {
    if (header.push(this.#rows.names()) < this.options.headerRows!) return;
    this.#header = undefined;
    this.table.keys.nameItems(joinHeaderRows(header));
  }

  /** Says whether the kernel read any record. */
  #scan(): boolean {
    const refusals = this.#refusals++;
    if (this.options.avoidsKernel || refusals > LONGEST_PAUSE && refusals % LONGEST_PAUSE !== 0) return false;
    const count = this.#scanner.scan(this.#place !== OUTSIDE);
    if (count > 0) this.#refusals = 0;
    this.#count += count;
    return count > 0;
  }

  #record(at: number, line: number): void {
    this.#rows.read();
    if (this.#tokens.at - at > this.#limits.maxRecordBytes) throw this.#tooLong(line);
    this.#scanner.addRow(line);
    this.#count++;
    if (this.#tokens.sawLoneSurrogate && !this.#warnedOfSurrogate) {
      this.#warnedOfSurrogate = true;
      this.options.warn?.("Half of a surrogate pair is no character, and is read as U+FFFD", this.#location(line));
    }
  }

  /** Throws `error`, or skips the line at fault where that is asked for and the next line can start a record. */
  #refuse(error: InputError): boolean {
    const isOnOwnLine = this.#place === OUTSIDE && !this.#envelope;
    if ((this.options.onError ?? "fail") === "fail" || !isOnOwnLine || error instanceof LimitError) throw error;
    const tokens = this.#tokens, lineEnd = tokens.bytes.subarray(0, tokens.length).indexOf(LF, tokens.at);
    if (lineEnd < 0 && tokens.length - tokens.at > this.#limits.maxRecordBytes) throw this.#tooLong(tokens.line);
    if (lineEnd < 0 && !this.#ended) return false;
    const text = decodeText(tokens.bytes, tokens.at, tokens.at = lineEnd < 0 ? tokens.length : lineEnd);
    this.#bad.handle(error, () => text.replace(/\r$/, ""));
    return true;
  }

  #location(line: number, record: number = this.#count + 1): Location {
    // A whole list is often on one line.
    return { source: this.source.name, line, ...this.#readsLists && { record } };
  }

  get #readsLists(): boolean {
    return this.options.asArray === true || this.#envelope !== undefined;
  }

  #located(error: InputError, faultLine: number): InputError {
    const { line } = this.#tokens, asArray = this.#readsLists;
    // In JSON Lines, a fault that shows on a later line is this line's missing end.
    error.details.at ??= this.#location(asArray ? faultLine : line);
    if (faultLine !== line) {
      error.details.hint ??= asArray ? `The record starts on line ${line}` : `It runs on into line ${faultLine}`;
    }
    return error;
  }

  #cutShort(): InputError {
    const { at, length, line } = this.#tokens;
    const isAround = this.#place === OUTSIDE && this.#envelope;
    const what = isAround ? "the JSON around the records" : at < length ? "this record" : "the list of records";
    return new InputError(`The input ends inside ${what}`, {
      at: this.#location(line),
      hint: "It is cut short, or a bracket or quote is never closed",
    });
  }

  #tooLong(line: number): InputError {
    return new LimitError(`This record is longer than ${this.#limits.maxRecordBytes} bytes`, {
      at: this.#location(line),
      hint: this.#count === 0 && this.#place === OUTSIDE && !this.#envelope
        ? "If it holds a list of records, name that with --records; or raise the limit with --max-record-bytes"
        : "Raise the limit with --max-record-bytes",
    });
  }

  #finish(): Batch {
    const { count, firstLine } = this.#scanner, lines = this.#scanner.lines(), before = this.#count - count;
    const origin = { locate: (row: number) => this.#location(firstLine + lines[row], before + row + 1) };
    const columns = columnsOf(this.table, this.#scanner.tape, count);
    return new Batch(this.table.schema, count, { columns, origin, leases: [this.#lease = { expired: false }] });
  }

  /** Reads more: for a long record, until it has closed or doubled, which keeps the work linear. */
  async #fill(): Promise<void> {
    const tokens = this.#tokens, open = new OpenRecord(), left = tokens.length - tokens.at;
    const enough = left < READ_BYTES / 4 ? 0 : Math.min(2 * left, this.#limits.maxRecordBytes + 1);
    this.#isReading = true;
    do {
      const count = await this.source.read(this.#scanner.room(Math.max(enough, left + READ_BYTES / 2)));
      this.#scanner.add(count);
      this.#ended = count === 0 || this.#isClosed;
    } while (!this.#ended && tokens.length < enough && !open.hasClosed(tokens.bytes.subarray(0, tokens.length)));
    this.#isReading = false;
  }
}
