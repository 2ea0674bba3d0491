import { InputError } from "../errors.ts";
import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions, WriteOptions } from "../io/options.ts";
import * as operators from "../operators/mod.ts";
import type { AggregationPlan, JoinOptions, SortKey, Spilling } from "../operators/mod.ts";
import { Batch } from "./batch.ts";
import type { Divider, Division, Parts, PartWork } from "./division.ts";
import { inGroups } from "./row-groups.ts";
import type { Row, Schema, Value } from "./schema.ts";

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
  /** @internal */
  readonly orderedCells?: operators.OrderedCells;
  /** @internal */
  readonly division?: Division;
  /** @internal */
  readonly divider?: Divider;
  /** For delimited text that is yet to be read: has `seen` called at each blank row. */
  watchBlankRows?(seen: () => void): void;
  /** Counts the records faster than reading them would. */
  count?(): Promise<number>;
  /** Frees the source, whether or not it was read. */
  close?(): void | Promise<void>;
}

type AnyRow = Partial<Row> | readonly Value[];
const COUNTED_PART_BYTES = 8 * 1024 * 1024;

/** A schema, and batches that are read one at a time, once. Leaving the loop early ends the source. */
export class RecordStream implements AsyncIterable<Batch> {
  constructor(
    readonly schema: Schema,
    private readonly batches: AsyncIterable<Batch> | Iterable<Batch>,
    readonly hints: StreamHints = {},
  ) {}

  /** Records from rows: an array, a generator or a Web Stream. Rows that have arrived are never held back. */
  static fromRows(schema: Schema, rows: Iterable<AnyRow> | AsyncIterable<AnyRow>, hints?: StreamHints): RecordStream {
    async function* batches(): AsyncGenerator<Batch> {
      for await (const group of inGroups(rows)) {
        yield Batch.fromRows(schema, group);
      }
    }
    return new RecordStream(schema, batches(), hints);
  }

  /** What one `aggregate` of all their inputs would give, from the lines that `aggregatePartly` gave. */
  static async fromPartials(sources: AsyncIterable<ByteSource>): Promise<RecordStream> {
    const { schema, batches, orderedCells } = await operators.mergeAggregates(sources);
    return new RecordStream(schema, batches, { orderedCells });
  }

  /** Batches with at least one record. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Batch, void> {
    try {
      for await (const batch of this.batches) if (batch.length > 0) yield batch;
    } finally {
      await this.close();
    }
  }

  /** A stream made from this one: it is written the same way, and closing it closes this one. */
  derive(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, writing?: WriteOptions): RecordStream {
    const { division, divider } = batches === this ? this.hints : {};
    const hints = { writing: { ...this.hints.writing, ...writing }, division, divider, close: () => this.close() };
    return new RecordStream(schema, batches, hints);
  }

  /**
   * Changes each batch. `change` must keep no state: when it refuses a row, it is called again with the rows before
   * that one, so that they still come out. For work with state, pass a generator to `derive`.
   */
  map(schema: Schema, change: (batch: Batch) => Batch): RecordStream {
    async function* changed(stream: RecordStream): AsyncGenerator<Batch> {
      for await (const batch of stream) {
        const { result, failure } = changeUpToFailure(batch, change);
        if (result) yield result;
        if (failure) throw failure;
      }
    }
    const { division: whole, divider } = this.hints;
    const division: Division | undefined = whole && {
      ...whole,
      read(source, start, onTrial) {
        const part = whole.read(source, start, onTrial);
        return { ...part, records: part.records.map(schema, change) };
      },
    };
    return new RecordStream(schema, changed(this), { ...this.derive(schema, []).hints, division, divider });
  }

  /** The first record, if there is one, and a stream to use from now on that still has it. */
  async peek(): Promise<{ first?: Batch; records: RecordStream }> {
    const rest = this[Symbol.asyncIterator](), next = await rest.next();
    async function* all(): AsyncGenerator<Batch, void> {
      if (!next.done) yield next.value;
      yield* rest;
    }
    const records = new RecordStream(this.schema, all(), { ...this.hints, count: undefined });
    return { first: next.done ? undefined : next.value.slice(0, 1), records };
  }

  /**
   * Has several threads do `work` on parts of a large file, in a command declared `parallel`. There may be no parts at
   * all, and there is always a rest. `work` must have no effect but its result.
   */
  inParts<Result>(work: PartWork<Result>, partBytes?: number): Parts<Result> {
    const { division, divider } = this.hints;
    return division && divider?.inParts(division, work, partBytes) ||
      { async *[Symbol.asyncIterator]() {}, rest: () => this };
  }

  async count(): Promise<number> {
    let count = 0;
    const parts = this.inParts((part) => part.count(), COUNTED_PART_BYTES);
    for await (const partCount of parts) count += partCount;
    const rest = parts.rest();
    if (rest.hints.count) return count + await rest.hints.count();
    for await (const batch of rest) count += batch.length;
    return count;
  }

  /** The records in order of `keys`. Those that tie keep their order. Without `spilling`, all are held in memory. */
  sort(keys: readonly SortKey[], spilling?: Spilling): RecordStream {
    const orderedCells = operators.cellsOfColumns(keys.filter(({ text }) => !text).map(({ column }) => column));
    return this.#ordered({ schema: this.schema, batches: operators.sortRecords(this, keys, spilling), orderedCells });
  }

  /**
   * Joins these records to a table that is held in memory. The result has their order and columns, then the other's
   * columns without its keys; the other's unmatched records come last. A key with an empty cell matches nothing.
   */
  join(other: RecordStream, options: JoinOptions): Promise<RecordStream> {
    return operators.joinRecords(this, other, options);
  }

  /** Reads all the records, and gives what the plan makes of them. */
  async aggregate(plan: AggregationPlan): Promise<RecordStream> {
    // A summary is a table of its own, whatever layout its input would have been written in.
    return this.#ordered(await operators.aggregateRecords(this, plan), { to: undefined, outDelimiter: undefined });
  }

  /** Reads all the records, and gives the state that the plan has come to, as a line for `fromPartials`. */
  aggregatePartly(plan: AggregationPlan, shard?: string): Promise<string>;
  /** @internal `job` is the same for shards that belong together. */
  aggregatePartly(plan: AggregationPlan, shard?: string, job?: string): Promise<string>;
  aggregatePartly(plan: AggregationPlan, shard?: string, job?: string): Promise<string> {
    return operators.aggregatePartly(this, plan, shard, job);
  }

  /**
   * Of the records given to each slot, the last, in the order they came. `slotsOf` gives each record a slot from 0, or
   * -1 to drop it. Memory grows with the number of slots, not with the input.
   */
  latestBySlot(slotsOf: (batch: Batch) => Int32Array): RecordStream {
    return operators.latestBySlot(this, slotsOf);
  }

  /**
   * A reader's batch holds only a few records of a very wide table. This puts them together, for a command that works on
   * every column of every batch and need not answer at once.
   */
  inTallBatches(): RecordStream {
    return operators.inTallBatches(this);
  }

  async *rows(): AsyncGenerator<Row, void> {
    for await (const batch of this) yield* batch.rows();
  }

  toWebStream(): ReadableStream<Row> {
    const batches = this[Symbol.asyncIterator]();
    return new ReadableStream({
      async pull(controller): Promise<void> {
        const next = await batches.next();
        if (next.done) controller.close();
        else for (const row of next.value.rows()) controller.enqueue(row);
      },
      cancel: async () => {
        await this.close();
        await batches.return();
      },
    }, { highWaterMark: 0 });
  }

  async close(): Promise<void> {
    await this.hints.close?.();
  }

  #ordered({ schema, batches, orderedCells }: operators.Ordered, writing?: WriteOptions): RecordStream {
    return new RecordStream(schema, batches, { ...this.derive(schema, [], writing).hints, orderedCells });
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
