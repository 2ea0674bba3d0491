import { InputError } from "../../base/errors.ts";
import { distinctNames } from "../../vector/schema.ts";
import type { CsvChunk, CsvField, CsvRowOptions } from "./options.ts";
import { CsvParser } from "./parser.ts";

/** With the options of the class of this name in Deno's standard library. */
interface CsvStreamOptions extends CsvRowOptions {
  /** Another name for `delimiter`. */
  separator?: string;
  /** The first row is no record. It names the columns, unless `columns` does. Rows are then objects. */
  skipFirstRow?: boolean;
  /** The columns' names. Rows are then objects. */
  columns?: readonly string[];
  /** How many fields each row must have. 0 is as many as the first, and a negative number is any. */
  fieldsPerRecord?: number;
  /** Spaces that start a field are not data. */
  trimLeadingSpace?: boolean;
  /** Where it is false, a quote inside an unquoted field is an error, as with `strict`. */
  lazyQuotes?: boolean;
}

type StreamedRow<Options> = Options extends { columns: readonly (infer Name extends string)[] }
  ? Record<Name, CsvField<Options>>
  : Options extends { skipFirstRow: true } ? Record<string, CsvField<Options>>
  : CsvField<Options>[];

/** `parse` for `pipeThrough`: chunks in, rows out. */
export class CsvParseStream<const Options extends CsvStreamOptions = Record<never, never>> {
  readonly writable: WritableStream<CsvChunk>;
  readonly readable: ReadableStream<StreamedRow<Options>>;

  constructor(options?: Options) {
    const { separator, trimLeadingSpace, lazyQuotes, delimiter = separator ?? ",", ...rest }: CsvStreamOptions =
      options ?? {};
    const reading = {
      strict: lazyQuotes === false,
      ...rest,
      delimiter: trimLeadingSpace && /^[^ ]$/.test(`${delimiter}`) ? `${delimiter} ` : delimiter,
    };
    const shape = rowShaper(rest);
    let parser: CsvParser<CsvRowOptions>;
    const { writable, readable } = new TransformStream<CsvChunk, StreamedRow<Options>>({
      start(controller): void {
        function onRecord(fields: (string | null)[], line: number): void {
          const row = shape(fields, line);
          if (row) controller.enqueue(row as StreamedRow<Options>);
        }
        parser = new CsvParser<CsvRowOptions>({ onRecord }, reading);
      },
      transform: (chunk) => void parser.push(chunk),
      flush: () => void parser.end(),
    });
    this.writable = writable;
    this.readable = readable;
  }
}

/** Gives a function that checks a row's width, and gives the row as it is to come out, or nothing for a header. */
function rowShaper(
  { skipFirstRow, columns, fieldsPerRecord = -1, name = "input" }: CsvStreamOptions,
): (fields: (string | null)[], line: number) => object | undefined {
  return (fields, line) => {
    const expect = (width: number): void => {
      if (fields.length === width) return;
      throw new InputError(`This row has ${fields.length} fields, where ${width} are expected`, {
        at: { source: name, line },
      });
    };
    if (fieldsPerRecord === 0) fieldsPerRecord = fields.length;
    if (skipFirstRow) {
      skipFirstRow = false;
      // An object has each key once, so a name that repeats would lose a column.
      columns ??= distinctNames(fields.map((field) => field ?? ""));
      return undefined;
    }
    if (fieldsPerRecord > 0) expect(fieldsPerRecord);
    if (!columns) return fields;
    expect(columns.length);
    return Object.fromEntries(columns.map((key, column) => [key, fields[column]]));
  };
}
