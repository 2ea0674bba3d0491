import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { Batch } from "./batch.ts";
import { Column } from "./column.ts";
import { givenSpelling, PLAIN_SPELLING } from "./spelling.ts";
import { RecordStream } from "./stream.ts";

/** Records as the options `types`, `infer`, `decimal` and `dateFormat` ask. `source` is what they are read from. */
export async function withTypes(
  records: RecordStream,
  options: ReadOptions,
  source: ByteSource,
): Promise<RecordStream> {
  if (options.decimal !== undefined || options.dateFormat !== undefined) records = withSpelling(records, options);
  // Empty input has none of the columns that `types` names, and nothing to check.
  if ((options.types === undefined && !options.infer) || records.schema.length === 0) return records;
  const typed = await (await import("./typing.ts")).typedRecords(records, options, source);
  return new RecordStream(typed.schema, typed, { ...typed.hints, unread: records.hints.unread });
}

/** Gives the spelling in `options` to the text of formats that know of none. */
function withSpelling(records: RecordStream, options: ReadOptions): RecordStream {
  const { schema, hints } = records, spelling = { ...PLAIN_SPELLING, ...givenSpelling(options) };
  const respelled = records.map(schema, ({ length, parts }) => {
    const columns = parts.columns.map((column) => {
      const { storage, type, rows } = column;
      if (type !== "string" || storage.spelling) return column;
      return new Column({ cells: (picked) => storage.cells!(picked), spelling }, type, rows);
    });
    return new Batch(schema, length, { ...parts, columns });
  });
  return new RecordStream(schema, respelled, hints);
}
