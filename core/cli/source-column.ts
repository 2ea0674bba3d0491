import { RecordStream } from "../api/record-stream.ts";
import { encodeText } from "../base/cells.ts";
import { quoted, UsageError } from "../base/errors.ts";

/** The records with a first column, `name`, that holds `label`. */
export function withSourceColumn(records: RecordStream, name: string, label: string): RecordStream {
  if (name === "") throw new UsageError("--source-column needs a name");
  if (records.schema.some((field) => field.name === name)) {
    throw new UsageError(`There is a column named ${quoted(name)} already`, {
      at: { source: label },
      hint: "Give --source-column another name",
    });
  }
  // Input that is empty has whatever columns a command asks for, as long as it has none.
  if (records.schema.length === 0) return records;
  const schema = [{ name, type: "string" } as const, ...records.schema], bytes = encodeText(label);
  const labelled = records.map(schema, (batch) => {
    const cells = {
      bytes,
      starts: new Int32Array(batch.length),
      ends: new Int32Array(batch.length).fill(bytes.length),
    };
    return batch.reshape(schema, [cells, ...records.schema.keys()]);
  });
  const { isJson, unread, count } = records.hints;
  return labelled.withHints({ isJson, unread, count });
}
