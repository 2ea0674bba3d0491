import { InputError } from "../base/errors.ts";
import type { Batch } from "../vector/batch.ts";
import type { Row, Schema } from "../vector/schema.ts";
import type { ReadOptions, WriteOptions } from "./options.ts";
import type { Pushdown } from "./pushdown.ts";
import {
  type MorselTask,
  type Parts,
  type PartWork,
  type Scheduler,
  type SplittableScan,
  withStep,
} from "./splittable.ts";

export interface StreamHints {
  /** How the records are written where the user says nothing, such as with no header if they came with none. */
  readonly writing?: WriteOptions;
  /** For delimited text: how it is being read, whether that was given or detected. */
  readonly delimited?: Required<
    Pick<ReadOptions, "delimiter" | "encoding" | "quote" | "escape" | "comment" | "skipLines">
  >;
  /** @internal What its file holds besides these records, such as "its other sheets". */
  readonly unread?: string;
  /** @internal Its numbers and booleans are spelled as in JSON. */
  readonly isJson?: boolean;
  /** @internal Its reader has given the columns their formats. */
  readonly hasFormats?: boolean;
  /** @internal */
  readonly splittable?: SplittableScan;
  /** @internal */
  readonly scheduler?: Scheduler;
  /** @internal */
  readonly pushdown?: Pushdown;
  /** For delimited text that is yet to be read: has `seen` called at each blank row. */
  watchBlankRows?(seen: () => void): void;
  /** Counts the records faster than reading them would. */
  count?(): Promise<number>;
  /** Frees the source, whether or not it was read. */
  close?(): void | Promise<void>;
}

interface Peeked<Stream> {
  first?: Batch;
  records: Stream;
}

/** A schema, and batches that are read one at a time, once. Leaving the loop early ends the source. */
export class BatchStream implements AsyncIterable<Batch> {
  constructor(
    readonly schema: Schema,
    private readonly batches: AsyncIterable<Batch> | Iterable<Batch>,
    readonly hints: StreamHints = {},
  ) {}

  /** Batches with at least one record. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Batch, void> {
    try {
      for await (const batch of this.batches) if (batch.length > 0) yield batch;
    } finally {
      await this.close();
    }
  }

  /** A stream made from this one: it is written the same way, and closing it closes this one. */
  derive(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, writing?: WriteOptions): this {
    const { splittable, scheduler } = batches === this ? this.hints : {};
    const hints = { writing: { ...this.hints.writing, ...writing }, splittable, scheduler, close: () => this.close() };
    return this.create(schema, batches, hints);
  }

  /**
   * Changes each batch. `change` must keep no state: when it refuses a row, it is called again with the rows before
   * that one, so that they still come out. For work with state, pass a generator to `derive`.
   */
  map(schema: Schema, change: (batch: Batch) => Batch): this;
  /** @internal `step` is the same change as plain data. */
  map(schema: Schema, change: (batch: Batch) => Batch, step?: unknown): this;
  map(schema: Schema, change: (batch: Batch) => Batch, step?: unknown): this {
    async function* changed(stream: BatchStream): AsyncGenerator<Batch> {
      for await (const batch of stream) {
        const { result, failure } = changeUpToFailure(batch, change);
        if (result) yield result;
        if (failure) throw failure;
      }
    }
    return this.transform((stream) => stream.derive(schema, changed(stream)), step);
  }

  /** @internal For a `change` that gives the same records whether it is made to the whole or to each morsel in turn. */
  transform(change: (stream: BatchStream) => BatchStream, step?: unknown): this {
    const { splittable, scheduler } = this.hints, changed = change(this);
    const hints = { ...changed.hints, splittable: splittable && withStep(splittable, change, step), scheduler };
    return this.create(changed.schema, changed.batches, hints);
  }

  /** @internal The same stream, to be used in this one's place. */
  withHints(hints: StreamHints): this {
    return this.create(this.schema, this.batches, { ...this.hints, ...hints });
  }

  /** The first record, if there is one, and a stream to use from now on that still has it. */
  async peek(): Promise<Peeked<this>> {
    const rest = this[Symbol.asyncIterator](), next = await rest.next();
    async function* all(): AsyncGenerator<Batch, void> {
      if (!next.done) yield next.value;
      yield* rest;
    }
    const records = this.create(this.schema, all(), { ...this.hints, count: undefined });
    return { first: next.done ? undefined : next.value.slice(0, 1), records };
  }

  /**
   * Has several threads do `work` on parts of a large file, in a command declared `parallel`. There may be no parts at
   * all, and there is always a rest. `work` must have no effect but its result.
   */
  inParts<Result>(work: PartWork<Result, this>, _partBytes?: number): Parts<Result, this> {
    const own = (stream: BatchStream): this =>
      stream === this ? this : this.create(stream.schema, stream, stream.hints);
    const parts = this.inMorsels({ work: (part, room) => work(own(part), room) });
    return { [Symbol.asyncIterator]: () => parts[Symbol.asyncIterator](), rest: () => own(parts.rest()) };
  }

  /** @internal */
  inMorsels<Result>(task: MorselTask<Result>): Parts<Result> {
    const { splittable, scheduler } = this.hints;
    return splittable && scheduler?.run(splittable, task) || { async *[Symbol.asyncIterator]() {}, rest: () => this };
  }

  async count(): Promise<number> {
    let count = 0;
    this.hints.pushdown?.useOnly([]);
    // A file in row groups says how many records it has.
    if (this.hints.count && this.hints.splittable?.edges) return await this.hints.count();
    const parts = this.inMorsels({ work: (part) => part.count(), sink: { kind: "count" }, wantsFewMorsels: true });
    for await (const partCount of parts) count += partCount;
    const rest = parts.rest();
    if (rest.hints.count) return count + await rest.hints.count();
    for await (const batch of rest) count += batch.length;
    return count;
  }

  async *rows(): AsyncGenerator<Row, void> {
    for await (const batch of this) yield* batch.rows();
  }

  async close(): Promise<void> {
    await this.hints.close?.();
  }

  /** A stream of this one's class. */
  protected create(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, hints: StreamHints): this {
    return new BatchStream(schema, batches, hints) as this;
  }
}

/**
 * What to throw when `work` on a batch threw `error`. Work that goes a column at a time may meet a later row's fault
 * first, and which one would then depend on where batches end.
 */
export function firstFault(error: unknown, batch: Batch, work: (batch: Batch) => void): unknown {
  return error instanceof InputError && changeUpToFailure(batch, work).failure || error;
}

/** Finds the first row that `change` refuses, whichever column it looks at first, and changes the rows before that. */
export function changeUpToFailure<Result>(
  batch: Batch,
  change: (batch: Batch) => Result,
): { result?: Result; failure?: InputError } {
  let failure: InputError | undefined;
  for (let good = batch; good.length > 0;) {
    try {
      return { result: change(good), failure };
    } catch (error) {
      if (!(error instanceof InputError) || !(error.details.row! < good.length)) throw error;
      failure = error;
      good = good.slice(0, error.details.row);
      // The row means nothing to the stages after this one.
      delete error.details.row;
    }
  }
  return { failure };
}
