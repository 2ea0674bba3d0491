import type { Context } from "tk";
import { isSpecialTime } from "../conventions/time.ts";
import { sleep } from "./_sleep.ts";

const NOTICEABLE_LAG_MS = 100;

/** Ties a log's clock to the machine's at its first record. */
export class Pace {
  #origin?: { time: bigint; ms: number };
  #latest?: bigint;
  #isLagging = false;

  constructor(
    private readonly speed: number,
    private readonly context: Pick<Context, "signal" | "warn">,
    private readonly isQuiet: boolean,
  ) {}

  /** Waits until `time` is due, and gives the log's time then. What is no point in time is due at once. */
  async reach(time: bigint): Promise<bigint> {
    if (isSpecialTime(time)) return time;
    const origin = this.#origin ??= { time, ms: performance.now() }, { signal } = this.context;
    const dueMs = origin.ms + Number(time - origin.time) / 1000 / this.speed;
    // A record that is out of order is late by no fault of ours.
    if (time >= (this.#latest ?? time)) {
      this.#latest = time;
      this.#noteLag(performance.now() - dueMs);
    }
    for (let waitMs; (waitMs = dueMs - performance.now()) > 0; signal.throwIfAborted()) await sleep(waitMs, signal);
    const elapsed = Math.min((performance.now() - origin.ms) * 1000 * this.speed, Number.MAX_SAFE_INTEGER);
    const now = origin.time + BigInt(Math.floor(elapsed));
    return now > time ? now : time;
  }

  #noteLag(lagMs: number): void {
    if (this.isQuiet || (this.#isLagging ? lagMs > 0 : lagMs < NOTICEABLE_LAG_MS)) return;
    this.#isLagging = !this.#isLagging;
    this.context.warn(`csv-play: ${this.#isLagging ? `lagging ${(lagMs / 1000).toFixed(3)} s behind` : "caught up"}`);
  }
}
