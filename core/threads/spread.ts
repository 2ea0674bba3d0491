import { type ByteSource, bytesSource } from "../io/bytes.ts";
import type { Division, Parts, PartStart, PartWork } from "../record/division.ts";
import type { RecordStream } from "../record/stream.ts";
import { Crew, TASKS_PER_WORKER, type Thread } from "./crew.ts";
import type { Outcome, Setup, Task } from "./messages.ts";
import { fingerprintOf, tryPart } from "./trial.ts";

/** A buffer holds a part and this many times as much of its result. Pages that are never touched cost nothing. */
const RESULT_ROOM = 4;

export interface SpreadPlan {
  readonly startThread: () => Thread;
  readonly workerCount: number;
  readonly partBytes: number;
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
  readonly #spareBuffers: SharedArrayBuffer[] = [];
  /** Bytes read but not yet in a part. */
  #uncut: Uint8Array = new Uint8Array(0);
  #uncutAt: number;
  #canCut = true;
  #given: PartStart;

  /** `body` starts at the first record. */
  constructor(
    private readonly body: ByteSource,
    private readonly division: Division,
    private readonly work: PartWork<Result>,
    private readonly plan: SpreadPlan,
  ) {
    this.#uncutAt = division.firstByte;
    this.#given = { byte: division.firstByte, lines: 0, records: 0 };
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Result, void> {
    const { startThread, workerCount, setup } = this.plan;
    const receive = (outcome: Outcome): void => void this.#open.set(outcome.byte, outcome as Outcome<Result>);
    const crew = new Crew(startThread, workerCount, setup, await fingerprintOf(this.division), receive);
    const mostOpen = workerCount * TASKS_PER_WORKER + 4;
    try {
      while (this.#canCut || this.#open.size > 0) {
        const next = this.#open.get(this.#given.byte);
        if (next && !next.done) break;
        if (next?.done) {
          const { lines, records } = this.#given, { progress, result } = next.done;
          this.#open.delete(next.byte);
          this.#given = {
            byte: next.byte + next.length,
            lines: lines + progress.lines,
            records: records + progress.records,
          };
          yield result;
          this.#spareBuffers.push(next.buffer);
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

  rest(): RecordStream {
    const held = [...this.#open.values()].map((part) => new Uint8Array(part!.buffer, 0, part!.length));
    const { body } = this, replay = bytesSource([...held, this.#uncut]);
    const read = async (into: Uint8Array): Promise<number> => await replay.read(into) || await body.read(into);
    return this.division.read({ name: body.name, size: body.size, read, close: () => body.close() }, this.#given, false)
      .records;
  }

  async #startPart(crew: Crew): Promise<void> {
    const task = await this.#cutPart();
    if (!task) return;
    this.#open.set(task.byte, undefined);
    if (crew.offer(task)) return;
    this.#open.set(task.byte, await tryPart(this.division, this.work, task));
    await crew.listen(false);
  }

  async #cutPart(): Promise<Task | undefined> {
    const { partBytes } = this.plan, byte = this.#uncutAt;
    const buffer = this.#spareBuffers.pop() ?? new SharedArrayBuffer(partBytes * (1 + RESULT_ROOM));
    const bytes = new Uint8Array(buffer, 0, partBytes);
    bytes.set(this.#uncut);
    let filled = this.#uncut.length;
    for (let count; filled < partBytes && (count = await this.body.read(bytes.subarray(filled))) > 0;) filled += count;
    // The end of the input is left to the rest, since its last record may be unfinished.
    const length = filled < partBytes ? 0 : this.division.cut(bytes, byte);
    this.#uncut = bytes.slice(length, filled);
    this.#uncutAt += length;
    this.#canCut = length > 0;
    return this.#canCut ? { byte, length, buffer } : undefined;
  }
}
