import { decodeText } from "../../base/cells.ts";
import { InputError, type Location } from "../../base/errors.ts";
import { type Limits, limitsOf } from "../../base/limits.ts";
import { BadRecords } from "../../io/bad-records.ts";
import type { ByteSource } from "../../io/bytes.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES } from "../../io/read-buffer.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { Arena, SLACK_BYTES } from "../../wasm/arena.ts";
import { type Keys, LimitError } from "./keys.ts";
import { Rows } from "./rows.ts";
import { CLOSE_ARRAY, LF, NEEDS_MORE, OPEN_ARRAY, OpenRecord, Tokens } from "./tokens.ts";

export interface JsonReadOptions extends ReadOptions {
  /** An outermost array is a list of records, as in a JSON file, and not one record, as in JSON Lines. */
  asArray?: boolean;
}

const SCRATCH_BYTES = 16 * READ_BYTES;
const OUTSIDE = 0, LIST_START = 1, AFTER_ITEM = 2, AFTER_COMMA = 3;

/** One pass over the records of a JSON text. */
export class JsonRecords {
  readonly #bad: BadRecords;
  readonly #limits: Limits;
  readonly #tokens: Tokens;
  readonly #rows: Rows;
  #count = 0;
  #lines: number[] = [];
  #lease = { expired: false };
  #place = OUTSIDE;
  #ended = false;
  #warnedOfSurrogate = false;

  constructor(
    private readonly source: ByteSource,
    keys: Keys,
    schema: Schema,
    private readonly options: JsonReadOptions,
  ) {
    this.#limits = limitsOf(options);
    // There is no way to keep part of a record.
    this.#bad = new BadRecords(source.name, { ...options, onError: "skip" });
    this.#tokens = new Tokens(this.#limits.maxNesting);
    this.#rows = new Rows(this.#tokens, keys, schema);
    this.#resize(READ_BYTES);
  }

  /** The records before a bad one come out before its error. */
  async *batches(): AsyncGenerator<Batch, void> {
    while (!this.#ended) {
      await this.#fill();
      for (let more = true; more;) {
        try {
          while (more && this.#rows.count < this.#rows.capacity) more = this.#next();
        } catch (error) {
          yield this.#finish();
          throw error;
        }
        yield this.#finish();
        this.#lease.expired = true;
      }
    }
    this.#bad.finish();
  }

  /** Reads a record or the punctuation between two, unless the bytes at hand are used up. */
  #next(): boolean {
    const tokens = this.#tokens, byte = tokens.peek(), { at, line } = tokens;
    try {
      if (at === tokens.length && this.#place === OUTSIDE) return false;
      if (this.#place === AFTER_ITEM) {
        this.#place = tokens.continues(CLOSE_ARRAY) ? AFTER_COMMA : OUTSIDE;
      } else if (this.#place === OUTSIDE && byte === OPEN_ARRAY && this.options.asArray) {
        tokens.at++;
        this.#place = LIST_START;
      } else if (this.#place === LIST_START && byte === CLOSE_ARRAY) {
        tokens.at++;
        this.#place = OUTSIDE;
      } else {
        this.#record(at, line);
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

  #record(at: number, line: number): void {
    this.#rows.read();
    if (this.#tokens.at - at > this.#limits.maxRecordBytes) {
      this.#rows.count--;
      throw this.#tooLong(line);
    }
    this.#lines.push(line);
    this.#count++;
    if (this.#place !== OUTSIDE) this.#place = AFTER_ITEM;
    if (this.#tokens.sawLoneSurrogate && !this.#warnedOfSurrogate) {
      this.#warnedOfSurrogate = true;
      this.options.warn?.("Half of a surrogate pair is no character, and is read as U+FFFD", this.#location(line));
    }
  }

  /** Throws `error`, or skips the line at fault where that is asked for and the next line can start a record. */
  #refuse(error: InputError): boolean {
    if ((this.options.onError ?? "fail") === "fail" || this.#place !== OUTSIDE || error instanceof LimitError) {
      throw error;
    }
    const tokens = this.#tokens, lineEnd = tokens.bytes.subarray(0, tokens.length).indexOf(LF, tokens.at);
    if (lineEnd < 0 && tokens.length - tokens.at > this.#limits.maxRecordBytes) throw this.#tooLong(tokens.line);
    if (lineEnd < 0 && !this.#ended) return false;
    const text = decodeText(tokens.bytes, tokens.at, tokens.at = lineEnd < 0 ? tokens.length : lineEnd);
    this.#bad.handle(error, () => text.replace(/\r$/, ""));
    return true;
  }

  #location(line: number, record: number = this.#count + 1): Location {
    // A whole list is often on one line.
    return { source: this.source.name, line, ...this.options.asArray && { record } };
  }

  #located(error: InputError, faultLine: number): InputError {
    const { line } = this.#tokens, { asArray } = this.options;
    // In JSON Lines, a fault that shows on a later line is this line's missing end.
    error.details.at ??= this.#location(asArray ? faultLine : line);
    if (faultLine !== line) {
      error.details.hint ??= asArray ? `The record starts on line ${line}` : `It runs on into line ${faultLine}`;
    }
    return error;
  }

  #cutShort(): InputError {
    const { at, length, line } = this.#tokens;
    return new InputError(`The input ends inside ${at < length ? "this record" : "the list of records"}`, {
      at: this.#location(line),
      hint: "It is cut short, or a bracket or quote is never closed",
    });
  }

  #tooLong(line: number): InputError {
    return new LimitError(`This record is longer than ${this.#limits.maxRecordBytes} bytes`, {
      at: this.#location(line),
      hint: "Raise the limit with --max-record-bytes",
    });
  }

  #finish(): Batch {
    const lines = this.#lines, before = this.#count - lines.length;
    this.#lines = [];
    this.#lease = { expired: false };
    return this.#rows.finish({ locate: (row) => this.#location(lines[row], before + row + 1) }, this.#lease);
  }

  /** Reads more: for a long record, until it has closed or doubled, which keeps the work linear. */
  async #fill(): Promise<void> {
    const tokens = this.#tokens, open = new OpenRecord();
    if (tokens.at > 0) tokens.bytes.copyWithin(0, tokens.at, tokens.length);
    tokens.length -= tokens.at;
    tokens.at = 0;
    const enough = tokens.length < READ_BYTES / 4 ? 0 : Math.min(2 * tokens.length, this.#limits.maxRecordBytes + 1);
    const needed = Math.max(enough, tokens.length + READ_BYTES / 2);
    if (needed > tokens.shadow - SLACK_BYTES) this.#resize(needed);
    do {
      const count = await this.source.read(tokens.bytes.subarray(tokens.length, tokens.shadow - SLACK_BYTES));
      tokens.length += count;
      this.#ended = count === 0;
    } while (!this.#ended && tokens.length < enough && !open.hasClosed(tokens.bytes.subarray(0, tokens.length)));
    tokens.bytes[tokens.length] = 0;
  }

  #resize(byteLength: number): void {
    const tokens = this.#tokens;
    tokens.shadow = Math.ceil(byteLength / SLACK_BYTES + 1) * SLACK_BYTES;
    // In an arena, so that kernels work on the cells where they lie.
    const { bytes } = new Arena(2 * tokens.shadow, SCRATCH_BYTES);
    bytes.set(tokens.bytes.subarray(0, tokens.length));
    tokens.bytes = bytes;
  }
}
