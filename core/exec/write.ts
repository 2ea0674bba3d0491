import { grown } from "../base/cells.ts";
import { writeBinary } from "../formats/binary/writer.ts";
import { writeCsv } from "../formats/csv/writer.ts";
import { writeJson } from "../formats/json/mod.ts";
import { BatchStream } from "../io/batch-stream.ts";
import { asBytes, type Chunks } from "../io/bytes.ts";
import type { WriteOptions } from "../io/options.ts";
import { failSpeculation, type PartWork, plainOptions } from "../io/splittable.ts";
import type { Sink, Writer } from "../plan/fragment.ts";

type Write = (records: BatchStream, options: WriteOptions) => Chunks | Promise<Chunks>;

export const WRITERS: Record<Writer, Write> = {
  csv: writeCsv,
  tsv: (records, options) => writeCsv(records, { outDelimiter: "\t", ...options }),
  jsonl: writeJson,
  binary: writeBinary,
};

/** Writes a format whose morsels can be put end to end: first what stands above the records, then the morsels. */
export async function* writeInMorsels(
  records: BatchStream,
  write: Write,
  options: WriteOptions,
  writer?: Writer,
): AsyncGenerator<Uint8Array | string, void> {
  const sink: Sink | undefined = writer && { kind: "write", writer, options: plainOptions(options) };
  const morsels = records.inMorsels({ work: writingWork(write, options), sink });
  yield* await write(new BatchStream(records.schema, []), options);
  yield* morsels;
  yield* await write(morsels.rest(), forBody(options, options.warn));
}

export function writingWork(write: Write, options: WriteOptions): PartWork<Uint8Array> {
  return async (records, room) => {
    let length = 0;
    for await (const chunk of await write(records, forBody(options, failSpeculation))) {
      const bytes = asBytes(chunk);
      if (length + bytes.length > room.length) room = grown(room, length + bytes.length);
      room.set(bytes, length);
      length += bytes.length;
    }
    return room.subarray(0, length);
  };
}

/** A warning with no place is about the columns, and is given with the header. */
function forBody(options: WriteOptions, warn: WriteOptions["warn"]): WriteOptions {
  return { ...options, noOutHeader: true, warn: (message, at) => at && warn?.(message, at) };
}
