import { byteRange, type ByteSource, bytesSource, fill } from "../../io/bytes.ts";
import type { SplittableScan } from "../../io/splittable.ts";
import type { MorselQueue, Stretch } from "./messages.ts";

/** Cuts an input into morsels. Its last record is in none of them, as it may be unfinished. */
export interface Splitter {
  /** Set if threads take morsels for themselves, and read them from `file`. */
  readonly queue?: MorselQueue;
  readonly file?: ByteSource;
  /** How many morsels have been taken, by any thread. */
  readonly takenCount: number;
  /** Undefined once there are no more. */
  take(): Promise<Stretch | undefined>;
  /** All from `byte` on. `unused` are the morsels that this thread took from there. */
  rest(byte: number, unused: readonly Stretch[]): ByteSource;
}

/** How much is looked at to find a record's end: a little, and more if that is not enough. */
const EVIDENCE_BYTES = [4 << 10, 1 << 20];
/** The share of what is left that each round of a summary's morsels takes. The small ones even out the threads. */
const ROUND_SHARES = [0.76, 0.67, 1];

/** Where morsels of one size should end. */
export function evenTargets(from: number, size: number, morselBytes: number): Float64Array {
  const count = Math.ceil((size - 1 - from) / morselBytes);
  return new Float64Array(count + 1).map((_, index) => Math.round(from + (size - 1 - from) * index / count));
}

/** Where a few morsels for each thread should end, the large ones first. */
export function shrinkingTargets(from: number, size: number, threadCount: number, mostBytes: number): Float64Array {
  const targets = [from], left = (): number => size - 1 - targets.at(-1)!;
  const addRound = (bytes: number): void => {
    for (let thread = 0; thread < threadCount; thread++) targets.push(targets.at(-1)! + Math.floor(bytes));
  };
  while (left() * ROUND_SHARES[0] > mostBytes * threadCount) addRound(mostBytes);
  for (const share of ROUND_SHARES) addRound(left() * share / threadCount);
  return Float64Array.from(targets);
}

/** Takes the next morsel from a queue that threads share. If no record's end can be found, it is empty. */
export async function claim(
  { targets, next }: MorselQueue,
  scan: SplittableScan,
  file: ByteSource,
): Promise<Stretch | undefined> {
  async function edge(index: number): Promise<number> {
    if (index === 0) return targets[0];
    for (const most of EVIDENCE_BYTES) {
      const from = Math.max(targets[index - 1], targets[index] - most), bytes = new Uint8Array(targets[index] - from);
      const cut = scan.cut(bytes.subarray(0, await fill(byteRange(file, from, targets[index]), bytes)), from);
      if (cut > 0) return from + cut;
    }
    return NaN;
  }
  const index = Atomics.add(next, 0, 1);
  return index < targets.length - 1 ? { index, from: await edge(index), to: await edge(index + 1) } : undefined;
}

export function fileSplitter(file: ByteSource, scan: SplittableScan, targets: Float64Array): Splitter {
  const queue = { file: file.file!, targets, next: new Int32Array(new SharedArrayBuffer(4)) };
  return {
    queue,
    file,
    get takenCount(): number {
      return Math.min(Atomics.load(queue.next, 0), targets.length - 1);
    },
    take: () => claim(queue, scan, file),
    rest: (byte) => ({ ...byteRange(file, byte), close: () => file.close() }),
  };
}

/** For what only this thread can read, such as standard input. `body` starts at the first record. */
export function streamSplitter(body: ByteSource, scan: SplittableScan, morselBytes: number): Splitter {
  let from = scan.firstByte, uncut = new Uint8Array(0), takenCount = 0;
  return {
    get takenCount(): number {
      return takenCount;
    },
    async take(): Promise<Stretch | undefined> {
      const bytes = new Uint8Array(morselBytes);
      bytes.set(uncut);
      const filled = uncut.length + await fill(body, bytes.subarray(uncut.length));
      const length = filled < morselBytes ? 0 : scan.cut(bytes, from);
      uncut = bytes.subarray(length, filled);
      return length > 0
        ? { index: takenCount++, from, to: from += length, bytes: bytes.subarray(0, length) }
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
