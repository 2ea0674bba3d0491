import { decodeText, grown } from "../../base/cells.ts";
import { UsageError } from "../../base/errors.ts";
import { characterOption, CR, LF } from "../../formats/csv/dialect.ts";
import { formatNumber } from "../../values/to-text.ts";
import { valuesBy } from "./items.ts";

/** What can be written as a field. Null and undefined are empty, and a date is ISO 8601. */
export type CsvValue = string | number | bigint | boolean | Date | null | undefined;

/** The default is commas, LF and quotes only where needed. */
export interface CsvWriteOptions {
  delimiter?: string;
  quote?: string;
  quoteAll?: boolean;
  crlf?: boolean;
}

export function valueText(value: CsvValue): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatNumber(value);
  if (value === null || value === undefined) return "";
  if (value instanceof Date) return value.toISOString();
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  throw new TypeError(`Cannot write a value of type ${typeof value} as a field: turn it into text first`);
}

/** Writes rows of any lengths, a field at a time. It spells them as `writeCsv` does. */
class RowWriter {
  /** Fields in the unfinished row. */
  fieldCount = 0;
  #bytes = new Uint8Array(1024);
  #length = 0;
  #rowStart = 0;
  readonly #encoder = new TextEncoder();
  readonly #delimiter: number;
  readonly #quote: number;
  /** 1 for each UTF-16 unit below 128 that makes a field need quotes. */
  readonly #special = new Uint8Array(128);

  constructor(private readonly options: CsvWriteOptions) {
    this.#delimiter = characterOption("delimiter", options.delimiter ?? ",");
    this.#quote = characterOption("quote", options.quote ?? '"');
    if (this.#delimiter === this.#quote) throw new UsageError("The delimiter and the quote must differ");
    for (const code of [this.#delimiter, this.#quote, CR, LF]) this.#special[code] = 1;
  }

  // HOT PATH, once per field: one pass both copies the text and looks for what needs quotes.
  field(text: string, escapes: boolean): void {
    this.#reserve(3 * text.length + 3);
    const bytes = this.#bytes, special = this.#special, quote = this.#quote;
    if (this.fieldCount++ > 0) bytes[this.#length++] = this.#delimiter;
    let to = this.#length, at = 0, isQuoted = escapes && this.options.quoteAll === true;
    if (isQuoted) bytes[to++] = quote;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127) {
        // The run of characters beyond ASCII goes as one, which keeps surrogate pairs together.
        const from = at;
        while (text.charCodeAt(at + 1) > 127) at++;
        to += this.#encoder.encodeInto(text.slice(from, at + 1), bytes.subarray(to)).written;
        continue;
      }
      if (escapes && special[code] === 1) {
        if (!isQuoted) {
          for (let i = to++; i > this.#length; i--) bytes[i] = bytes[i - 1];
          bytes[this.#length] = quote;
          isQuoted = true;
        }
        if (code === quote) bytes[to++] = quote;
      }
      bytes[to++] = code;
    }
    if (isQuoted) bytes[to++] = quote;
    this.#length = to;
  }

  endRow(): void {
    this.#reserve(4);
    if (this.#length - this.#rowStart === this.fieldCount - 1) {
      // Only delimiters: readers would skip it as blank.
      this.#bytes.fill(this.#delimiter, this.#rowStart, this.#length += 2);
      this.#bytes.fill(this.#quote, this.#rowStart, this.#rowStart + 2);
    }
    if (this.options.crlf) this.#bytes[this.#length++] = CR;
    this.#bytes[this.#length++] = LF;
    this.#rowStart = this.#length;
    this.fieldCount = 0;
  }

  row(values: readonly CsvValue[]): this {
    if (!Array.isArray(values)) throw new TypeError("A row must be an array of values");
    for (const value of values) this.field(valueText(value), true);
    this.endRow();
    return this;
  }

  /** The text so far, which it then forgets. */
  take(): string {
    const text = decodeText(this.#bytes, 0, this.#length);
    this.#length = this.#rowStart = 0;
    return text;
  }

  #reserve(byteLength: number): void {
    if (this.#length + byteLength > this.#bytes.length) this.#bytes = grown(this.#bytes, this.#length + byteLength);
  }
}

/** Builds CSV a value at a time. A row ends when it has a value for each column. */
export class CsvBuilder {
  readonly #writer: RowWriter;
  readonly #width: number;

  /** `columns` is their number, or their names, which are then the first row. */
  constructor(columns: number | readonly string[], options: CsvWriteOptions = {}) {
    this.#writer = new RowWriter(options);
    this.#width = typeof columns === "number" ? columns : columns.length;
    if (!Number.isInteger(this.#width) || this.#width < 1) throw new RangeError("A table needs at least one column");
    if (typeof columns !== "number") this.#writer.row(columns);
  }

  push(value?: CsvValue): this {
    return this.#add(valueText(value), true);
  }

  /** Adds text as it is, which must already be a valid field. */
  pushRaw(text: string): this {
    return this.#add(text, false);
  }

  /** Ends a row that has been started, with empty values. */
  fillUpRow(): this {
    while (this.#writer.fieldCount > 0) this.push();
    return this;
  }

  /** Fills up the last row, and gives the text since the last call. */
  finish(): string {
    return this.fillUpRow().#writer.take();
  }

  #add(text: string, escapes: boolean): this {
    this.#writer.field(text, escapes);
    if (this.#writer.fieldCount === this.#width) this.#writer.endRow();
    return this;
  }
}

interface CsvStringifyOptions extends CsvWriteOptions {
  /** The header, and the keys to write of objects. By default the first object's keys, and no header for arrays. */
  columns?: readonly string[];
}

/** Gives a function that writes a row, after a header if it is the first object. */
function itemWriter(writer: RowWriter, { columns }: CsvStringifyOptions): (item: object) => void {
  let valuesOf = columns && valuesBy(columns, true);
  if (columns) writer.row(columns);
  return (item) => {
    if (Array.isArray(item) || typeof item !== "object" || Symbol.iterator in item) {
      return void writer.row(item as CsvValue[]);
    }
    if (!valuesOf) writer.row(Object.keys(item));
    writer.row((valuesOf ??= valuesBy(Object.keys(item), false))(item) as CsvValue[]);
  };
}

/** Writes rows, each an array of values or an object, as CSV. */
export function stringify(rows: Iterable<readonly CsvValue[] | object>, options: CsvStringifyOptions = {}): string {
  const writer = new RowWriter(options), write = itemWriter(writer, options);
  for (const row of rows) write(row);
  return writer.take();
}

/** `stringify` for `pipeThrough`: rows in, the text of each out. */
export class CsvStringifyStream {
  readonly writable: WritableStream<readonly CsvValue[] | object>;
  readonly readable: ReadableStream<string>;

  constructor(options: CsvStringifyOptions = {}) {
    const writer = new RowWriter(options), write = itemWriter(writer, options);
    const { writable, readable } = new TransformStream<readonly CsvValue[] | object, string>({
      start: (controller) => options.columns && controller.enqueue(writer.take()),
      transform: (row, controller) => (write(row), controller.enqueue(writer.take())),
    });
    this.writable = writable;
    this.readable = readable;
  }
}
