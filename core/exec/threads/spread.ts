import type { BatchStream } from "../../io/batch-stream.ts";
import type { ByteSource } from "../../io/bytes.ts";
import type { Parts, PartStart, PartWork, SplittableScan } from "../../io/splittable.ts";
import { Crew, TASKS_PER_WORKER, type Thread } from "./crew.ts";
import type { Cutter } from "./cutters.ts";
import type { Outcome, Setup, Task } from "./messages.ts";
import { fingerprintOf, tryPart } from "./trial.ts";

/** A Worker takes about 0.4 s of processor time to start and warm up, so it pays only with this much work left. */
const LEAST_WORK_MS = 1000;
/** Parts are sized to give results of about this size, so that many can wait their turn. */
const RESULT_BYTES = 1 << 20;
/** How long this thread works alone to find its pace, which is slow until its code has been optimised. */
const TIMING_MS = 60, TIMED_PARTS = 6;

export interface SpreadPlan {
  readonly startThread: () => Thread;
  readonly workerCount: number;
  /** Whether Workers are used even where they would not pay. */
  readonly insists: boolean;
  readonly partBytes: { readonly least: number; readonly most: number };
  /** What each thread reads its parts from, unless they come in the tasks. */
  readonly file?: ByteSource;
  readonly setup: Setup;
}

/**
 * Cuts a table into parts at guessed record ends, has Workers and this thread try them, and gives the results in order.
 * The first part that fails its trial ends that: it and all after it are the `rest`, which is read as if there had never
 * been threads. So a wrong guess, a warning or an error costs time and changes nothing.
 */
export class Spread<Result> implements Parts<Result> {
  /** The parts that are cut but not yet given, in order. One that is with a Worker is undefined. */
  readonly #open = new Map<number, Outcome<Result> | undefined>();
  readonly #spareBuffers: ArrayBuffer[] = [];
  /** Grows to what results turn out to need. Transferring more than that would set off the garbage collector. */
  #resultBytes = 0;
  #partBytes: number;
  #canCut = true;
  #hasSeenRecords = false;
  #given: PartStart;

  constructor(
    private readonly cutter: Cutter,
    private readonly splittable: SplittableScan,
    private readonly work: PartWork<Result>,
    private readonly plan: SpreadPlan,
  ) {
    this.#given = { byte: splittable.firstByte, lines: 0, records: 0 };
    this.#partBytes = plan.partBytes.least;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Result, void> {
    const { startThread, workerCount, setup, insists } = this.plan;
    if (!insists && !(yield* this.#alone())) return;
    const receive = (outcome: Outcome): void => void this.#open.set(outcome.byte, outcome as Outcome<Result>);
    const crew = new Crew(startThread, workerCount, setup, await fingerprintOf(this.splittable), receive);
    const mostOpen = workerCount * TASKS_PER_WORKER + 2;
    try {
      while (this.#canCut || this.#open.size > 0) {
        const next = this.#open.get(this.#given.byte);
        if (next && !next.done) break;
        if (next?.done?.gaveRecords && !this.#hasSeenRecords) {
          await this.#tryHere(next);
        } else if (next?.done) {
          yield* this.#give(next);
        } else if (this.#canCut && this.#open.size < mostOpen) {
          await this.#startPart(crew);
        } else {
          await crew.listen(true);
        }
      }
    } finally {
      try {
        // The rest needs the bytes that Workers still hold.
        while ([...this.#open.values()].includes(undefined)) await crew.listen(true);
      } finally {
        crew.dismiss();
      }
    }
  }

  rest(): BatchStream {
    const source = this.cutter.rest(this.#given.byte, Array.from(this.#open.values(), (task) => task!));
    return this.splittable.read(source, this.#given, false).records;
  }

  /** Does the first parts without Workers, and says whether the others are worth starting some. */
  async *#alone(): AsyncGenerator<Result, boolean> {
    let fastestMsPerByte = Infinity;
    for (let workedMs = 0, count = 0; workedMs < TIMING_MS || count < TIMED_PARTS; count++) {
      const started = performance.now(), task = await this.#cutPart();
      if (!task) return false;
      const outcome = await this.#tryHere(task), tookMs = performance.now() - started;
      if (!outcome.done) return false;
      yield* this.#give(outcome);
      workedMs += tookMs;
      fastestMsPerByte = Math.min(fastestMsPerByte, tookMs / task.length);
    }
    return (this.plan.setup.size - this.#given.byte) * fastestMsPerByte > LEAST_WORK_MS;
  }

  *#give({ byte, length, buffer, done }: Outcome<Result>): Generator<Result, void> {
    const { lines, records } = this.#given, { progress, result } = done!;
    this.#open.delete(byte);
    this.#given = { byte: byte + length, lines: lines + progress.lines, records: records + progress.records };
    const bytes = ArrayBuffer.isView(result) ? result : (result as { bytes?: unknown } | undefined)?.bytes;
    const resultBytes = ArrayBuffer.isView(bytes) ? bytes.byteLength : 0, { least, most } = this.plan.partBytes;
    const suitable = Math.ceil(RESULT_BYTES * length / Math.max(1, resultBytes));
    this.#partBytes = Math.max(least, Math.min(suitable, 2 * this.#partBytes, most));
    this.#resultBytes = Math.max(this.#resultBytes, resultBytes);
    yield result;
    this.#spareBuffers.push(buffer);
  }

  async #startPart(crew: Crew): Promise<void> {
    const task = await this.#cutPart();
    if (!task) return;
    this.#open.set(task.byte, undefined);
    if (crew.offer(task)) return;
    await this.#tryHere(task);
    await crew.listen(false);
  }

  async #tryHere(task: Task): Promise<Outcome<Result>> {
    const outcome = await tryPart(this.splittable, this.work, task, this.plan.file);
    this.#open.set(task.byte, outcome);
    this.#hasSeenRecords ||= outcome.done?.gaveRecords === true;
    return outcome;
  }

  async #cutPart(): Promise<Task | undefined> {
    const { inputBytes } = this.cutter, spare = this.#spareBuffers.pop();
    const fits = spare && spare.byteLength >= inputBytes + this.#resultBytes;
    const task = await this.cutter.cut(
      fits ? spare : new ArrayBuffer(inputBytes + Math.ceil(this.#resultBytes * 1.25)),
      this.#partBytes,
    );
    this.#canCut = task !== undefined;
    return task;
  }
}
