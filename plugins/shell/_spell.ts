import { bytesSource, RecordStream, textSchema, type WriteOptions } from "tk";
import { readAll, writeCsv } from "tk/internal";

/** Fields as one CSV record, without its line end. */
export async function spell(fields: readonly string[], options: WriteOptions): Promise<string> {
  const record = RecordStream.fromRows(textSchema(fields), [fields]);
  const bytes = await readAll(bytesSource(writeCsv(record, { ...options, noOutHeader: true })));
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, -1));
}
