import { BatchStream } from "../../io/batch-stream.ts";
import { byteRange, type ByteSource, bytesSource } from "../../io/bytes.ts";
import { failSpeculation, type Morsel, type MorselWork, type SplittableScan } from "../../io/splittable.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Outcome, Stretch } from "./messages.ts";

/** While `goesOn`, it takes the parts after it too. */
export function readStretch(scan: SplittableScan, stretch: Stretch, file?: ByteSource, goesOn = () => true): Morsel {
  const start = { byte: stretch.from, lines: 0, records: 0 };
  if (scan.edges) {
    const reaches = async (edge: number): Promise<boolean> =>
      edge < stretch.to || goesOn() && !!await stretch.extend?.();
    return scan.read(bytesSource(""), { ...start, reaches }, true);
  }
  if (stretch.bytes) return scan.read(bytesSource(stretch.bytes), start, true);
  let part = byteRange(file!, stretch.from, stretch.to);
  async function read(into: Uint8Array): Promise<number> {
    const count = await part.read(into), { to } = stretch;
    if (count > 0 || !goesOn() || !await stretch.extend?.()) return count;
    if (!(stretch.to > to)) failSpeculation();
    return (part = byteRange(file!, to, stretch.to)).read(into);
  }
  return scan.read({ ...part, read }, start, true);
}

/** Works on a morsel whose place in the table is not yet known, so that nothing can be said of it to the user. */
export async function speculate<Result>(
  scan: SplittableScan,
  work: MorselWork<Result>,
  stretch: Stretch,
  file?: ByteSource,
  room = new ArrayBuffer(0),
): Promise<Outcome<Result>> {
  const place = ({ index, next, from, to } = stretch): Outcome<Result> => ({ index, next, from, to });
  if (!(stretch.from < stretch.to)) return place();
  let gaveRecords = false, goesOn = true;
  const morsel = readStretch(scan, stretch, file, () => goesOn), { schema, hints } = morsel.records;
  async function* watched(): AsyncGenerator<Batch, void> {
    for await (const batch of morsel.records) {
      gaveRecords = true;
      yield batch;
    }
  }
  try {
    const result = await work(new BatchStream(schema, watched(), hints), new Uint8Array(room), () => goesOn = false);
    return { ...place(), done: { result, progress: morsel.progress(), gaveRecords } };
  } catch {
    // Whatever went wrong will go wrong again when the morsel is read in its turn, and is reported then.
    return place();
  } finally {
    stretch.release?.();
    await morsel.records.close();
  }
}

export async function fingerprintOf(scan: SplittableScan): Promise<string> {
  const { records } = readStretch(scan, { index: 0, next: 0, from: scan.firstByte, to: 0, bytes: new Uint8Array(0) });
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
