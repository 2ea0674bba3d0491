import type { Format } from "../api/plugin.ts";
import { RecordStream } from "../api/record-stream.ts";
import { grown } from "../base/cells.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import { asBytes, type Chunks } from "../io/bytes.ts";
import type { WriteOptions } from "../io/options.ts";
import { failSpeculation } from "../io/splittable.ts";

/** Writes a format whose parts can be put end to end: first what stands above the records, then the parts. */
export async function* writeInParts(
  format: Required<Pick<Format, "write">>,
  records: RecordStream,
  options: WriteOptions,
): AsyncGenerator<Uint8Array | string, void> {
  // A warning with no place is about the columns, and is given with the header.
  const body = (part: BatchStream, warn: WriteOptions["warn"]): Chunks | Promise<Chunks> =>
    format.write(RecordStream.of(part), {
      ...options,
      noOutHeader: true,
      warn: (message, at) => at && warn?.(message, at),
    });
  const parts = records.inParts(async (part, room) => {
    let length = 0;
    for await (const chunk of await body(part, failSpeculation)) {
      const bytes = asBytes(chunk);
      if (length + bytes.length > room.length) room = grown(room, length + bytes.length);
      room.set(bytes, length);
      length += bytes.length;
    }
    return room.subarray(0, length);
  });
  yield* await format.write(new RecordStream(records.schema, []), options);
  yield* parts;
  yield* await body(parts.rest(), options.warn);
}
