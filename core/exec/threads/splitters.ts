import { byteRange, type ByteSource, bytesSource, fill } from "../../io/bytes.ts";
import type { SplittableScan } from "../../io/splittable.ts";
import type { MorselQueue, Stretch } from "./messages.ts";
import { cancelFrom, claim } from "./morsel-queue.ts";

/** Cuts an input into morsels. Its last record is in none of them, as it may be unfinished. */
export interface Splitter {
  /** Set if threads take morsels for themselves, and read them from `file`. */
  readonly queue?: MorselQueue;
  readonly file?: ByteSource;
  /** How many parts there are, as far as is known. */
  readonly partCount: number;
  /** Undefined once there are no more. */
  take(): Promise<Stretch | undefined>;
  /** Keeps all threads from taking the parts from `index` on. */
  cancel(index: number): void;
  /** All from `byte` on. `unused` are the morsels that this thread took from there. */
  rest(byte: number, unused: readonly Stretch[]): ByteSource;
}

export function fileSplitter(file: ByteSource, scan: SplittableScan, queue: MorselQueue): Splitter {
  return {
    queue,
    file,
    partCount: queue.states.length,
    take: () => claim(queue, scan, file),
    cancel: (index) => cancelFrom(queue, index),
    rest: (byte) => ({ ...byteRange(file, byte), close: () => file.close() }),
  };
}

/** For what only this thread can read, such as standard input. `body` starts at the first record. */
export function streamSplitter(body: ByteSource, scan: SplittableScan, morselBytes: number): Splitter {
  let from = scan.firstByte, uncut = new Uint8Array(0), takenCount = 0;
  return {
    get partCount(): number {
      return takenCount;
    },
    cancel(): void {},
    async take(): Promise<Stretch | undefined> {
      const bytes = new Uint8Array(morselBytes);
      bytes.set(uncut);
      const filled = uncut.length + await fill(body, bytes.subarray(uncut.length));
      const length = filled < morselBytes ? 0 : scan.cut(bytes, from);
      uncut = bytes.subarray(length, filled);
      return length > 0
        ? { index: takenCount++, next: takenCount, from, to: from += length, bytes: bytes.subarray(0, length) }
        : undefined;
    },
    rest: (_byte, unused) => startingOver([...unused.map(({ bytes }) => bytes!), uncut], body),
  };
}

/** A source with bytes that were read from it put back in front. */
export function startingOver(chunks: readonly Uint8Array[], source: ByteSource): ByteSource {
  const replay = bytesSource(chunks);
  const read = async (into: Uint8Array): Promise<number> => await replay.read(into) || await source.read(into);
  return { name: source.name, size: source.size, read, close: () => source.close() };
}
