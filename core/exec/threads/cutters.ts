import { byteRange, type ByteSource, bytesSource, fill } from "../../io/bytes.ts";
import type { SplittableScan } from "../../io/splittable.ts";
import type { Task } from "./messages.ts";

/** Cuts a table into parts, one after the other. The end of the input is never a part, as it may be unfinished. */
export interface Cutter {
  /** The bytes at the start of a task's buffer that it takes for the input. */
  readonly inputBytes: number;
  /** A part of at most `partBytes`, or undefined once no more can be cut. */
  cut(buffer: ArrayBuffer, partBytes: number): Promise<Task | undefined>;
  /** All from `byte` on. `unused` are the tasks that were cut from there. */
  rest(byte: number, unused: readonly Task[]): ByteSource;
}

/** How much is looked at to find a record's end: a little, and the whole part if that is not enough. */
const EVIDENCE_BYTES = 16 * 1024;

/** For a file that each thread reads for itself. */
export function fileCutter(file: ByteSource, splittable: SplittableScan, mostPartBytes: number): Cutter {
  const evidence = new Uint8Array(mostPartBytes);
  let next = splittable.firstByte;
  return {
    inputBytes: 0,
    async cut(buffer, partBytes): Promise<Task | undefined> {
      const byte = next, end = byte + partBytes;
      for (const length of end > file.size! ? [] : [Math.min(EVIDENCE_BYTES, partBytes), partBytes]) {
        const bytes = evidence.subarray(0, await fill(byteRange(file, end - length, end), evidence));
        const cut = splittable.cut(bytes, end - length);
        if (cut > 0) return { byte, length: (next = end - length + cut) - byte, buffer, inputBytes: 0 };
      }
      return undefined;
    },
    rest: (byte) => ({ ...byteRange(file, byte), close: () => file.close() }),
  };
}

/** For what only this thread can read, such as standard input. `body` starts at the first record. */
export function streamCutter(body: ByteSource, splittable: SplittableScan, inputBytes: number): Cutter {
  let next = splittable.firstByte, uncut = new Uint8Array(0);
  return {
    inputBytes,
    async cut(buffer, wantedBytes): Promise<Task | undefined> {
      const partBytes = Math.min(inputBytes, Math.max(wantedBytes, 2 * uncut.length));
      const byte = next, bytes = new Uint8Array(buffer, 0, partBytes);
      bytes.set(uncut);
      const filled = uncut.length + await fill(body, bytes.subarray(uncut.length));
      const length = filled < partBytes ? 0 : splittable.cut(bytes, byte);
      uncut = bytes.slice(length, filled);
      next += length;
      return length > 0 ? { byte, length, buffer, inputBytes: length } : undefined;
    },
    rest: (_byte, unused) =>
      startingOver([...unused.map(({ buffer, length }) => new Uint8Array(buffer, 0, length)), uncut], body),
  };
}

/** A source with bytes that were read from it put back in front. */
export function startingOver(chunks: readonly Uint8Array[], source: ByteSource): ByteSource {
  const replay = bytesSource(chunks);
  const read = async (into: Uint8Array): Promise<number> => await replay.read(into) || await source.read(into);
  return { name: source.name, size: source.size, read, close: () => source.close() };
}
