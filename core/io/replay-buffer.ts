import { type ByteSource, bytesSource } from "./bytes.ts";

const CHUNK_BYTES = 256 * 1024;
const MOST_HELD_BYTES = 64 * 1024 * 1024;
/** A source is live once it is silent this long, or falls this far behind `BULK_BYTES_PER_MS`. */
const PATIENCE_MS = 100;
const BULK_BYTES_PER_MS = 1000;

/** Reads a pipe twice, by holding its bytes. The first reading ends early if it is live or long, but not before `mayEnd`. */
export class ReplayBuffer {
  readonly first: ByteSource;
  readonly second: ByteSource;
  /** Whether the first reading ended before the source did. */
  wasCut = false;

  readonly #held: Uint8Array[] = [];
  #buffer?: Uint8Array;
  #waiting?: Promise<number>;
  #ended = false;

  constructor(private readonly source: ByteSource, private readonly mayEnd: () => boolean) {
    const { name, size } = source;
    this.first = { ...bytesSource(this.#record(), name), size };
    this.second = this.#replay();
  }

  async *#record(): AsyncGenerator<Uint8Array, void> {
    const buffer = this.#buffer = new Uint8Array(CHUNK_BYTES);
    for (let heldBytes = 0, waitedMs = 0; heldBytes < MOST_HELD_BYTES || !this.mayEnd();) {
      this.#waiting = Promise.resolve(this.source.read(buffer));
      const since = performance.now();
      let count: number | undefined;
      if (this.source.size === undefined && this.mayEnd()) {
        count = await within(PATIENCE_MS + Math.min(0, heldBytes / BULK_BYTES_PER_MS - waitedMs), this.#waiting);
        waitedMs += performance.now() - since;
      } else {
        count = await this.#waiting;
      }
      if (count === undefined) break;
      this.#waiting = undefined;
      this.#ended = count === 0;
      if (this.#ended) return;
      heldBytes += count;
      this.#held.push(buffer.slice(0, count));
      yield buffer.subarray(0, count);
    }
    this.wasCut = true;
  }

  #replay(): ByteSource {
    const { source } = this, held = bytesSource(this.#heldChunks());
    let replaying = true;
    return {
      name: source.name,
      size: source.size,
      read: async (into) => {
        const count = replaying ? await held.read(into) : 0;
        replaying = count > 0;
        return replaying || this.#ended ? count : source.read(into);
      },
      close: () => source.close(),
    };
  }

  async *#heldChunks(): AsyncGenerator<Uint8Array, void> {
    for (const chunks = this.#held.reverse(); chunks.length > 0;) yield chunks.pop()!;
    if (!this.#waiting) return;
    const count = await this.#waiting;
    this.#ended = count === 0;
    yield this.#buffer!.subarray(0, count);
  }
}

/** What `promise` gives, or undefined if it takes longer than `ms`. */
async function within<Result>(ms: number, promise: Promise<Result>): Promise<Result | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeUp = new Promise<undefined>((resolve) => timer = setTimeout(() => resolve(undefined), Math.max(0, ms)));
  try {
    const result = await Promise.race([promise, timeUp]);
    return ms > 0 ? result : undefined;
  } finally {
    clearTimeout(timer);
  }
}
