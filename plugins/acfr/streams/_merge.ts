import type { Framed } from "./_framing.ts";

/** How long the first turn waits for every source, so that those which have data take turns from the start. */
const OPENING_MS = 200;
/** Reading a file never waits, so this often the other sources are let in. */
const LONGEST_BUSY_MS = 20;
const OUTPUT_BYTES = 256 * 1024;

/** One source, and the records of it that have arrived but not gone out. */
class Feed {
  records?: Framed;
  isOver = false;
  /** How many of `records` have gone out. */
  #taken = 0;

  constructor(
    private readonly source: AsyncIterator<Framed, void>,
    private readonly changed: (failure?: unknown) => void,
  ) {
    this.advance();
  }

  get isWaiting(): boolean {
    return !this.records && !this.isOver;
  }

  get isSpent(): boolean {
    return this.records !== undefined && this.#taken === this.records.ends.length;
  }

  /** Lets go of `records`, and asks for more. */
  advance(): void {
    this.records = undefined;
    this.#taken = 0;
    this.source.next().then(({ done, value }) => {
      if (done) this.isOver = true;
      else this.records = value;
      this.changed();
    }, this.changed);
  }

  take(count: number): Uint8Array {
    const { bytes, ends } = this.records!, start = this.#taken === 0 ? 0 : ends[this.#taken - 1];
    this.#taken = Math.min(this.#taken + count, ends.length);
    return bytes.subarray(start, ends[this.#taken - 1]);
  }
}

/** Merges sources record by record. A source that has nothing is passed over. */
export class Merger {
  readonly #feeds: Feed[];
  #failure?: unknown;
  #wake?: () => void;
  /** A timer, which rings only if the event loop gets a turn. */
  #turn?: { readonly setAt: number; readonly rung: Promise<void> };

  /** Ends when the sources have, or when `signal` is aborted and nothing more is at hand. */
  constructor(sources: readonly AsyncIterator<Framed, void>[], private readonly signal: AbortSignal) {
    const changed = (failure?: unknown): void => {
      this.#failure ??= failure;
      this.#wake?.();
    };
    signal.addEventListener("abort", () => changed());
    this.#feeds = sources.map((source) => new Feed(source, changed));
  }

  /** All that each source has, in turn. */
  async *asTheyCome(): AsyncGenerator<Framed, void> {
    while (await this.#anyReady()) {
      for (const feed of this.#feeds) {
        if (!feed.records) continue;
        yield feed.records;
        feed.advance();
      }
    }
  }

  /** At most `quota` records from each source in turn. */
  async *roundRobin(quota: number): AsyncGenerator<Uint8Array, void> {
    const feeds = this.#feeds, output = new Uint8Array(OUTPUT_BYTES);
    let length = 0;
    await this.#until(() => !feeds.some((feed) => feed.isWaiting), OPENING_MS);
    for (let turn = 0; length > 0 || await this.#anyReady();) {
      const feed = feeds[turn++ % feeds.length];
      if (!feed.records) continue;
      const piece = feed.take(quota), fits = length + piece.length <= output.length;
      if (fits) {
        output.set(piece, length);
        length += piece.length;
        if (!feed.isSpent) continue;
      }
      if (length > 0) yield output.subarray(0, length);
      length = 0;
      if (!fits) yield piece;
      if (!feed.isSpent) continue;
      const patienceMs = feed.records.isFromFile ? undefined : 1;
      feed.advance();
      // Its next read may be a moment from done, and it should not miss its turn for that.
      if (feeds.some(({ records }) => records)) await this.#until(() => !feed.isWaiting, patienceMs);
    }
  }

  /** False when no more will come. */
  async #anyReady(): Promise<boolean> {
    const feeds = this.#feeds, isReady = (): boolean => feeds.some(({ records }) => records);
    await this.#letOthersIn();
    await this.#until(() => isReady() || feeds.every(({ isOver }) => isOver) || this.signal.aborted);
    // An interrupted source may yet give what had arrived.
    if (this.signal.aborted) await this.#until(isReady, 1);
    return isReady();
  }

  #letOthersIn(): Promise<void> | undefined {
    const now = performance.now();
    this.#turn ??= {
      setAt: now,
      rung: new Promise((resolve) => setTimeout(() => resolve(this.#turn = undefined), LONGEST_BUSY_MS / 2)),
    };
    return now - this.#turn.setAt > LONGEST_BUSY_MS ? this.#turn.rung : undefined;
  }

  async #until(holds: () => boolean, timeoutMs?: number): Promise<void> {
    let isLate = false;
    const giveUp = (): void => (isLate = true, this.#wake?.());
    const timer = timeoutMs === undefined ? undefined : setTimeout(giveUp, timeoutMs);
    while (!this.#failure && !isLate && !holds()) await new Promise<void>((resolve) => this.#wake = resolve);
    clearTimeout(timer);
    if (this.#failure) throw this.#failure;
  }
}
