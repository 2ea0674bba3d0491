import { BatchStream } from "../io/batch-stream.ts";
import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { givenFormat, PLAIN_FORMAT } from "../values/column-format.ts";
import { Batch } from "../vector/batch.ts";
import { Column } from "../vector/column.ts";

/** Records as the options `types`, `infer`, `decimal` and `dateFormat` ask. `source` is what they are read from. */
export async function withTypes(
  records: BatchStream,
  options: ReadOptions,
  source: ByteSource,
): Promise<BatchStream> {
  const givesFormat = options.decimal !== undefined || options.dateFormat !== undefined;
  if (givesFormat && !records.hints.delimited) records = withFormat(records, options);
  // Empty input has none of the columns that `types` names, and nothing to check.
  if ((options.types === undefined && !options.infer) || records.schema.length === 0) return records;
  const typed = await (await import("./typing.ts")).typedRecords(records, options, source);
  return new BatchStream(typed.schema, typed, { ...typed.hints, unread: records.hints.unread });
}

/** Gives the format in `options` to the text of formats that know of none. */
function withFormat(records: BatchStream, options: ReadOptions): BatchStream {
  const { schema, hints } = records, format = { ...PLAIN_FORMAT, ...givenFormat(options) };
  const respelled = records.map(schema, ({ length, parts }) => {
    const columns = parts.columns.map((column) => {
      const { storage, type, rows } = column;
      if (type !== "string" || storage.format) return column;
      return new Column({ cells: (picked) => storage.cells!(picked), format }, type, rows);
    });
    return new Batch(schema, length, { ...parts, columns });
  });
  return new BatchStream(schema, respelled, hints);
}
