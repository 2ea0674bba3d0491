import type { BatchStream } from "../../io/batch-stream.ts";
import type { MorselStart, MorselTask, Parts, SplittableScan } from "../../io/splittable.ts";
import { MOST_WAITING, type Outcome, type Setup, type Stretch } from "./messages.ts";
import { fingerprintOf, readStretch, roomOf, speculate } from "./speculate.ts";
import type { Splitter } from "./splitters.ts";
import { type Thread, WorkerPool } from "./worker-pool.ts";

export interface Workers {
  start(): Thread;
  readonly count: number;
  readonly work: Setup["work"];
  /** Whether they are worth starting, now that this thread has come to a byte of the input. */
  arePaying(byte: number): boolean;
}

/**
 * Has Workers and this thread work on morsels that were cut at guessed record ends, and gives the results in order. The
 * first morsel whose speculation fails ends that: it and all after it are the `rest`, which is read as if there had never
 * been threads. So a wrong guess, a warning or an error costs time and changes nothing.
 */
export class MorselRun<Result> implements Parts<Result> {
  /** The morsels that cannot be read again, until they have had their turn. */
  readonly #taken = new Map<number, Stretch>();
  readonly #waiting = new Map<number, { outcome: Outcome<Result>; thread?: Thread }>();
  /** One for each result that this thread may yet have waiting. */
  readonly #rooms = new Array<ArrayBuffer | undefined>(MOST_WAITING).fill(undefined);
  #canTake = true;
  #hasSeenRecords = false;
  #given: MorselStart;

  constructor(
    private readonly splitter: Splitter,
    private readonly scan: SplittableScan,
    private readonly task: MorselTask<Result>,
    private readonly workers: Workers,
  ) {
    this.#given = { byte: scan.firstByte, lines: 0, records: 0 };
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Result, void> {
    const { splitter, workers: { start, count, work } } = this;
    const setup = { work, queue: splitter.queue, fingerprint: await fingerprintOf(this.scan) };
    // The first morsel is this thread's, which can then keep its result as it is.
    let first = await splitter.take();
    const pool = new WorkerPool(
      start,
      count,
      setup,
      (outcome, thread) => this.#receive(outcome as Outcome<Result>, thread),
    );
    try {
      for (let turn = 0; this.#canTake || turn < splitter.partCount;) {
        const { outcome, thread } = this.#waiting.get(turn) ?? {};
        if (outcome) {
          if (!outcome.done || !await this.#seeFirst(outcome)) return;
          if (this.scan.accept?.(outcome.done.progress) === false) return;
          this.#advance(outcome);
          yield outcome.done.result;
          if (thread) pool.release(thread, roomOf(outcome.done.result));
          else this.#rooms.push(roomOf(outcome.done.result));
          turn = outcome.next;
        } else if (this.#canTake && this.#rooms.length > 0) {
          await this.#work(first ?? await splitter.take(), pool);
          first = undefined;
        } else if (pool.hasFailed || !pool.hasStarted) {
          return;
        } else {
          await pool.listen(true);
        }
      }
    } finally {
      pool.dismiss();
      this.#waiting.clear();
    }
  }

  rest(): BatchStream {
    return this.scan.read(this.splitter.rest(this.#given.byte, [...this.#taken.values()]), this.#given, false).records;
  }

  async #work(stretch: Stretch | undefined, pool: WorkerPool): Promise<void> {
    if (!stretch) return void (this.#canTake = false);
    const { extend } = stretch,
      startIfPaying = (byte: number): void => {
        if (!pool.hasStarted && this.workers.arePaying(byte)) pool.start();
      };
    startIfPaying(stretch.from);
    if (extend) stretch.extend = () => (startIfPaying(stretch.to), extend());
    if (stretch.bytes) this.#taken.set(stretch.index, stretch);
    if (stretch.bytes && pool.offer(stretch)) return;
    this.#receive(await speculate(this.scan, this.task.work, stretch, this.splitter.file, this.#rooms.pop()));
    await pool.listen(false);
  }

  #receive(outcome: Outcome<Result>, thread?: Thread): void {
    this.#waiting.set(outcome.index, { outcome, thread });
    if (outcome.done) return;
    // All after it will be read again.
    this.#canTake &&= this.splitter.queue !== undefined;
    this.splitter.cancel(outcome.index);
  }

  /** Reads the first batch again, on this thread, for the task and for steps that watch. Says whether that went well. */
  async #seeFirst(outcome: Outcome<Result>): Promise<boolean> {
    if (this.#hasSeenRecords || !outcome.done!.gaveRecords) return true;
    this.#hasSeenRecords = true;
    try {
      for await (
        const batch of readStretch(this.scan, this.#taken.get(outcome.index) ?? outcome, this.splitter.file).records
      ) {
        this.task.seeFirst?.(batch);
        break;
      }
      return true;
    } catch {
      return false;
    }
  }

  #advance({ index, to, done }: Outcome<Result>): void {
    const { lines, records } = this.#given;
    this.#waiting.delete(index);
    this.#taken.delete(index);
    this.#given = { byte: to, lines: lines + done!.progress.lines, records: records + done!.progress.records };
  }
}
