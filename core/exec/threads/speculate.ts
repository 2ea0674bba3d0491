import { BatchStream } from "../../io/batch-stream.ts";
import { byteRange, type ByteSource, bytesSource } from "../../io/bytes.ts";
import type { Morsel, PartWork, SplittableScan } from "../../io/splittable.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Outcome, Stretch } from "./messages.ts";

export function readStretch(scan: SplittableScan, { from, to, bytes }: Stretch, file?: ByteSource): Morsel {
  return scan.read(bytes ? bytesSource(bytes) : byteRange(file!, from, to), { byte: from, lines: 0, records: 0 }, true);
}

/** Works on a morsel whose place in the table is not yet known, so that nothing can be said of it to the user. */
export async function speculate<Result>(
  scan: SplittableScan,
  work: PartWork<Result>,
  stretch: Stretch,
  file?: ByteSource,
  room = new ArrayBuffer(0),
): Promise<Outcome<Result>> {
  const { index, from, to } = stretch;
  if (!(from < to)) return { index, from, to };
  const morsel = readStretch(scan, stretch, file), { schema, hints } = morsel.records;
  let gaveRecords = false;
  async function* watched(): AsyncGenerator<Batch, void> {
    for await (const batch of morsel.records) {
      gaveRecords = true;
      yield batch;
    }
  }
  try {
    const result = await work(new BatchStream(schema, watched(), hints), new Uint8Array(room));
    return { index, from, to, done: { result, progress: morsel.progress(), gaveRecords } };
  } catch {
    // Whatever went wrong will go wrong again when the morsel is read in its turn, and is reported then.
    return { index, from, to };
  } finally {
    await morsel.records.close();
  }
}

export async function fingerprintOf(scan: SplittableScan): Promise<string> {
  const { records } = readStretch(scan, { index: 0, from: scan.firstByte, to: 0, bytes: new Uint8Array(0) });
  await records.close();
  return JSON.stringify([scan.firstByte, records.schema]);
}

/** The memory of a result's typed arrays. */
export function buffersOf(result: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(result)) found.add(result.buffer as ArrayBuffer);
  else if (typeof result === "object" && result) {
    for (const member of Object.values(result)) {
      buffersOf(member, found);
    }
  }
  return found;
}

/** The memory that a result was given as `room`, or took in its place. */
export function roomOf(result: unknown): ArrayBuffer | undefined {
  const bytes = ArrayBuffer.isView(result) ? result : (result as { bytes?: unknown } | undefined)?.bytes;
  return ArrayBuffer.isView(bytes) ? bytes.buffer as ArrayBuffer : undefined;
}
