import { RecordStream } from "../api/record-stream.ts";
import { Batch } from "../vector/batch.ts";

/** Records that have no place in a source, such as sorted or summed ones, get their place in a command's output. */
export function located(records: RecordStream, command: string): RecordStream {
  async function* batches(): AsyncGenerator<Batch> {
    let count = 0;
    for await (const batch of records) {
      const { schema, length, parts } = batch, first = count + 1;
      count += length;
      yield parts.origin ? batch : new Batch(schema, length, {
        ...parts,
        origin: { locate: (row) => ({ source: `the output of ${command}`, record: first + row }) },
        originRows: undefined,
      });
    }
  }
  return new RecordStream(records.schema, batches(), records.hints);
}
