import { writeCsv } from "../../formats/csv/writer.ts";
import { asBytes } from "../../io/bytes.ts";
import { contentDisposition } from "../../io/content-disposition.ts";
import { positionalNames, textSchema } from "../../vector/schema.ts";
import { RecordStream } from "../record-stream.ts";
import { type CsvValue, valueText } from "./builder.ts";
import { valuesBy } from "./items.ts";

/** Objects whose values are `CsvValue`s, or arrays of those. */
type Items = Iterable<object> | AsyncIterable<object>;

export interface CsvResponseOptions {
  /** What the browser saves it as. Any text is safe here. */
  filename?: string;
  /** The keys to write, or the header for arrays. By default the first object's keys, and no header for arrays. */
  columns?: readonly string[];
  delimiter?: string;
  /** Adds a byte-order mark, and a `'` before text that a spreadsheet would run as a formula. */
  excel?: boolean;
  headers?: ConstructorParameters<typeof Headers>[0];
}

/** A download of records as CSV, written as the client reads it. A client that leaves ends the source. */
export function csvResponse(records: RecordStream | Items, options: CsvResponseOptions = {}): Response {
  const { filename = "data.csv", delimiter, excel } = options, headers = new Headers(options.headers);
  if (!headers.has("Content-Type")) headers.set("Content-Type", "text/csv; charset=utf-8");
  headers.set("Content-Disposition", contentDisposition(filename));
  headers.set("X-Content-Type-Options", "nosniff");
  let stream = records instanceof RecordStream ? records : undefined;
  async function* write(): AsyncGenerator<Uint8Array | string, void> {
    stream ??= await streamOf(records as Items, options.columns);
    yield* writeCsv(stream, { ...stream.hints.writing, outDelimiter: delimiter, crlf: true, excel });
  }
  const chunks = write();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(asBytes(value).slice());
    },
    async cancel(): Promise<void> {
      // Not awaited: a source that is waiting for its next record ends only when that comes.
      chunks.return().then(() => stream?.close()).catch(() => {});
      await stream?.close();
    },
  }, { highWaterMark: 0 });
  return new Response(body, { headers });
}

async function streamOf(items: Items, columns?: readonly string[]): Promise<RecordStream> {
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  const first = await iterator.next(), sample: object = first.done ? [] : first.value;
  const names = columns ?? (Array.isArray(sample) ? positionalNames(sample.length) : Object.keys(sample));
  const valuesOf = valuesBy(names, columns !== undefined);
  function rowOf(item: object): string[] {
    if (Array.isArray(item)) {
      if (item.length <= names.length) return item.map(valueText);
      throw new TypeError(`A row has ${item.length} values, but there are ${names.length} columns`);
    }
    return (valuesOf(item) as CsvValue[]).map(valueText);
  }
  function* rows(): Generator<string[]> {
    for (let next = first; !next.done; next = iterator.next() as typeof first) yield rowOf(next.value);
  }
  async function* laterRows(): AsyncGenerator<string[]> {
    for (let next = first; !next.done; next = await iterator.next()) yield rowOf(next.value);
  }
  return RecordStream.fromRows(textSchema(names), Symbol.asyncIterator in items ? laterRows() : rows(), {
    writing: { noOutHeader: !columns && Array.isArray(sample) },
    close: () => void Promise.resolve(iterator.return?.()).catch(() => {}),
  });
}
