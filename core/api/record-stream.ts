import * as operators from "../exec/mod.ts";
import type { Spilling } from "../exec/mod.ts";
import { BatchStream, type StreamHints } from "../io/batch-stream.ts";
import type { ByteSource } from "../io/bytes.ts";
import type { AggregationPlan, JoinOptions, SortKey } from "../plan/fragment.ts";
import type { SortNeeds } from "../plan/nodes.ts";
import type { Value } from "../values/types.ts";
import { Batch } from "../vector/batch.ts";
import { inGroups } from "../vector/row-groups.ts";
import type { Row, Schema } from "../vector/schema.ts";
import { selectColumns } from "../vector/selection.ts";

/** A mistake in it is left for the command that it belongs to. */
function selectionIfValid(schema: Schema, list?: string): number[] | undefined {
  try {
    return list === undefined ? undefined : selectColumns(schema, list);
  } catch {
    return undefined;
  }
}

type AnyRow = Partial<Row> | readonly Value[];

/** Batches that are read one at a time, once, and the operators that work on them. */
export class RecordStream extends BatchStream {
  /** @internal */
  static of(stream: BatchStream): RecordStream {
    return stream instanceof RecordStream ? stream : new RecordStream(stream.schema, stream, stream.hints);
  }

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
    const { schema, batches } = await operators.mergeAggregates(sources);
    return new RecordStream(schema, batches);
  }

  /** The records in order of `keys`. Those that tie keep their order. Without `spilling`, all are held in memory. */
  sort(keys: readonly SortKey[], spilling?: Spilling): RecordStream;
  /** @internal */
  sort(keys: readonly SortKey[], spilling: Spilling, needs: SortNeeds): RecordStream;
  sort(keys: readonly SortKey[], spilling?: Spilling, { limit, columns }: SortNeeds = {}): RecordStream {
    const needs = { limit: limit || undefined, used: selectionIfValid(this.schema, columns) };
    return this.derive(this.schema, operators.sortRecords(this, keys, spilling, needs));
  }

  /**
   * Joins these records to a table that is held in memory. The result has their order and columns, then the other's
   * columns without its keys; the other's unmatched records come last. A key with an empty cell matches nothing.
   */
  join(other: RecordStream, options: JoinOptions): Promise<RecordStream>;
  /** @internal */
  join(other: RecordStream, options: JoinOptions, spilling?: Spilling): Promise<RecordStream>;
  async join(other: RecordStream, options: JoinOptions, spilling?: Spilling): Promise<RecordStream> {
    return RecordStream.of(await operators.joinRecords(this, other, options, spilling));
  }

  /** Reads all the records, and gives what the plan makes of them. */
  aggregate(plan: AggregationPlan): Promise<RecordStream>;
  /** @internal */
  aggregate(plan: AggregationPlan, spilling?: Spilling): Promise<RecordStream>;
  async aggregate(plan: AggregationPlan, spilling?: Spilling): Promise<RecordStream> {
    const { schema, batches } = await operators.aggregateRecords(this, plan, spilling);
    // A summary is a table of its own, whatever layout its input would have been written in.
    return this.derive(schema, batches, { to: undefined, outDelimiter: undefined });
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
    return RecordStream.of(operators.latestBySlot(this, slotsOf));
  }

  /**
   * A reader's batch holds only a few records of a very wide table. This puts them together, for a command that works on
   * every column of every batch and need not answer at once.
   */
  inTallBatches(): RecordStream {
    return RecordStream.of(operators.inTallBatches(this));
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

  protected override create(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, hints: StreamHints): this {
    return new RecordStream(schema, batches, hints) as this;
  }
}
