import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import type { RecordStream } from "./stream.ts";

/** Records under the types that the options `types` and `infer` ask for. `source` is what they are read from. */
export async function withTypes(
  records: RecordStream,
  options: ReadOptions,
  source: ByteSource,
): Promise<RecordStream> {
  if (options.types === undefined && !options.infer) return records;
  return await (await import("./typing.ts")).typedRecords(records, options, source);
}
