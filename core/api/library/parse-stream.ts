import { type CsvObjectOptions, type CsvRow, objectParser } from "./objects.ts";
import type { CsvChunk, CsvField } from "./options.ts";

/** With the options of the class of this name in Deno's standard library. */
interface CsvStreamOptions extends CsvObjectOptions {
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
  : CsvRow<Options>;

/** `parse` for `pipeThrough`: chunks in, rows out. */
export class CsvParseStream<const Options extends CsvStreamOptions = Record<never, never>> {
  readonly writable: WritableStream<CsvChunk>;
  readonly readable: ReadableStream<StreamedRow<Options>>;

  constructor(options?: Options & Pick<CsvObjectOptions, "onBadRow">) {
    const { separator, trimLeadingSpace, lazyQuotes, delimiter = separator ?? ",", ...rest }: CsvStreamOptions =
      options ?? {};
    const reading = {
      strict: lazyQuotes === false,
      ...rest,
      header: rest.columns ?? rest.header,
      delimiter: trimLeadingSpace && /^[^ ]$/.test(`${delimiter}`) ? `${delimiter} ` : delimiter,
    };
    let parser: ReturnType<typeof objectParser>;
    const { writable, readable } = new TransformStream<CsvChunk, StreamedRow<Options>>({
      start(controller): void {
        parser = objectParser(reading, (row) => controller.enqueue(row as StreamedRow<Options>));
      },
      transform: (chunk) => void parser.push(chunk),
      flush: () => void parser.end(),
    });
    this.writable = writable;
    this.readable = readable;
  }
}
