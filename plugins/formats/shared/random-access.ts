import type { ByteSource } from "tk";
import { readAll } from "tk/internal";

type Extent = readonly [start: number, end: number];

/** A file that can be read in any order. */
export interface RandomAccess {
  readonly size: number;
  /** The bytes in a range, in memory of their own. */
  slice(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
  /** Several ranges, with those that lie close together read as one. */
  sliceAll(extents: readonly Extent[]): Promise<Uint8Array[]>;
  /** Where a read never waits: the bytes in a range, in memory from `room` unless they are held already. */
  readNow?(start: number, end: number, room: (length: number) => Uint8Array): Uint8Array;
}

/** To ask a server again takes longer than to be sent this much that is not wanted. */
const MOST_GAP_BYTES = 64 << 10;
const MOST_AT_ONCE = 8;

/** A regular file is read where it lies, and so is one on a server that sends ranges. Anything else is read whole first. */
export async function randomAccess(source: ByteSource): Promise<RandomAccess> {
  const remote = await source.byRanges?.(), whole = remote || source.readAt ? undefined : await readAll(source);
  const size = remote?.size ?? whole?.length ?? source.size!;

  function check(start: number, end: number): void {
    if (!(start >= 0 && start <= end && end <= size)) throw new Error("a part of it lies past its end");
  }

  function refuseEnd(count: number): number {
    if (count > 0) return count;
    throw new Error("it shrank while it was read");
  }

  async function slice(start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
    check(start, end);
    if (whole || remote) return whole?.slice(start, end) ?? await remote!.read(start, end);
    const bytes = new Uint8Array(end - start);
    for (let done = 0; done < bytes.length;) {
      done += refuseEnd(await source.readAt!(bytes.subarray(done), start + done));
    }
    return bytes;
  }

  async function sliceAll(extents: readonly Extent[]): Promise<Uint8Array[]> {
    const runs: { start: number; end: number; bytes?: Uint8Array }[] = [], runOf = new Map<Extent, typeof runs[0]>();
    for (const extent of extents.toSorted((a, b) => a[0] - b[0])) {
      const [start, end] = extent, last = runs.at(-1);
      check(start, end);
      if (last && start <= last.end + MOST_GAP_BYTES) last.end = Math.max(last.end, end);
      else runs.push({ start, end });
      runOf.set(extent, runs.at(-1)!);
    }
    const waiting = runs.values();
    await Promise.all(Array.from({ length: remote ? MOST_AT_ONCE : 1 }, async () => {
      for (const run of waiting) run.bytes = await slice(run.start, run.end);
    }));
    return extents.map((extent) => {
      const { start, bytes } = runOf.get(extent)!;
      return bytes!.subarray(extent[0] - start, extent[1] - start);
    });
  }

  function readNow(start: number, end: number, room: (length: number) => Uint8Array): Uint8Array {
    check(start, end);
    if (whole) return whole.subarray(start, end);
    const bytes = room(end - start);
    for (let done = 0; done < bytes.length;) {
      done += refuseEnd(source.readAtBlocking!(bytes.subarray(done), start + done));
    }
    return bytes;
  }
  return { size, slice, sliceAll, readNow: whole || source.readAtBlocking ? readNow : undefined };
}
