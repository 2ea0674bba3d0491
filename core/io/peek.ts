import type { ByteSource } from "./bytes.ts";

export interface Peeked {
  readonly sample: Uint8Array;
  /** Whether the sample is all there is. */
  readonly ended: boolean;
  /** The same bytes from the start, sample included. */
  readonly source: ByteSource;
}

/** Long enough for a busy writer's next piece to arrive, too short for a person to notice. */
const IDLE_MS = 40;

/** Looks at up to `wanted` bytes. Once `usable` accepts the sample, a live source that falls silent is not waited for. */
export async function peek(
  source: ByteSource,
  wanted: number,
  usable: (sample: Uint8Array) => boolean,
  idleMs: number = IDLE_MS,
): Promise<Peeked> {
  const buffer = new Uint8Array(wanted);
  let length = 0, replayed = 0, ended = false;
  let waiting: Promise<number> | undefined;
  let idle: Promise<undefined> | undefined, timer: ReturnType<typeof setTimeout> | undefined;
  try {
    while (length < wanted && !ended) {
      waiting = Promise.resolve(source.read(buffer.subarray(length)));
      if (source.size === undefined && length > 0 && usable(buffer.subarray(0, length))) {
        // One deadline for the whole sample, or a steady trickle would hold the first record back.
        idle ??= new Promise((resolve) => timer = setTimeout(() => resolve(undefined), idleMs));
      }
      const count = await (idle ? Promise.race([waiting, idle]) : waiting);
      if (count === undefined) break;
      waiting = undefined;
      length += count;
      ended = count === 0;
    }
  } finally {
    // Merely naming this function makes the runtime load its timers.
    if (timer !== undefined) clearTimeout(timer);
  }
  // A failure is reported by the read that takes this one over, if there is one.
  waiting?.catch(() => {});

  function read(into: Uint8Array): number | Promise<number> {
    if (replayed < length) {
      const count = Math.min(into.length, length - replayed);
      into.set(buffer.subarray(replayed, replayed += count));
      return count;
    }
    if (!waiting) return ended ? 0 : source.read(into);
    return waiting.then((count) => {
      [waiting, length, ended] = [undefined, length + count, count === 0];
      return read(into);
    });
  }
  const { name, size, charset } = source;
  const replay = {
    name,
    size,
    charset,
    read,
    again: source.again,
    file: source.file,
    scheduler: source.scheduler,
    readAt: source.readAt?.bind(source),
    readAtBlocking: source.readAtBlocking,
    byRanges: source.byRanges,
    close: () => source.close(),
  };
  return { sample: buffer.subarray(0, length), ended, source: replay };
}

/** Which of `signatures`, each a byte a character, a source starts with. */
export async function startingWith(
  unread: ByteSource,
  signatures: readonly string[],
): Promise<{ signature?: string; source: ByteSource }> {
  // One byte at first, so that most live input never waits for a second.
  const first = await peek(unread, 1, () => false);
  const likely = signatures.filter((signature) => signature.charCodeAt(0) === first.sample[0]);
  if (likely.length === 0) return { source: first.source };
  const { sample, source } = await peek(first.source, Math.max(...likely.map(({ length }) => length)), () => true);
  return { signature: likely.find((signature) => String.fromCharCode(...sample).startsWith(signature)), source };
}
