import { BatchStream } from "../../io/batch-stream.ts";
import { byteRange, type ByteSource, bytesSource } from "../../io/bytes.ts";
import type { PartWork, SplittableScan } from "../../io/splittable.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Outcome, Task } from "./messages.ts";

/** Works on a part whose place in the table is not yet known, so that nothing can be said of it to the user. */
export async function tryPart<Result>(
  splittable: SplittableScan,
  work: PartWork<Result>,
  task: Task,
  file?: ByteSource,
): Promise<Outcome<Result>> {
  const { buffer, length, byte, inputBytes } = task;
  const source = inputBytes > 0
    ? bytesSource(new Uint8Array(buffer, 0, length))
    : byteRange(file!, byte, byte + length);
  const part = splittable.read(source, { byte, lines: 0, records: 0 }, true);
  let gaveRecords = false;
  async function* watched(): AsyncGenerator<Batch, void> {
    for await (const batch of part.records) {
      gaveRecords = true;
      yield batch;
    }
  }
  try {
    const { schema, hints } = part.records;
    const result = await work(new BatchStream(schema, watched(), hints), new Uint8Array(buffer, inputBytes));
    return { ...task, done: { result, progress: part.progress(), gaveRecords } };
  } catch {
    // Whatever went wrong will go wrong again when the part is read in its turn, and is reported then.
    return { ...task, done: undefined };
  } finally {
    await part.records.close();
  }
}

/** What two threads must agree on before one may work for the other. */
export async function fingerprintOf(splittable: SplittableScan): Promise<string> {
  const { records } = splittable.read(bytesSource(""), { byte: splittable.firstByte, lines: 0, records: 0 }, true);
  await records.close();
  return JSON.stringify([splittable.firstByte, records.schema]);
}
