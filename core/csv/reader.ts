import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { positionalNames, textSchema } from "../record/schema.ts";
import { RecordStream } from "../record/stream.ts";
import { BodyReader } from "./body-reader.ts";
import { dialectOf } from "./dialect.ts";

/** Reads delimited text. It resolves once the header has arrived. */
export async function readCsv(source: ByteSource, options: ReadOptions = {}): Promise<RecordStream> {
  const body = new BodyReader(source, dialectOf(options), options);
  try {
    const hasHeader = !options.noHeader && options.fields === undefined;
    const firstRow = await body.firstRow(hasHeader);
    const schema = textSchema(hasHeader ? firstRow : options.fields?.split(",") ?? positionalNames(firstRow.length));
    return new RecordStream(schema, body.batches(schema), {
      writing: { noOutHeader: options.noHeader && options.fields === undefined },
      count: () => body.count(),
      close: () => body.close(),
    });
  } catch (error) {
    await body.close();
    throw error;
  }
}
