/** The public face of the operators. Each is loaded on first use. */

import type { ByteSource } from "../io/bytes.ts";
import type { Limits } from "../limits.ts";
import type { Batch } from "../record/batch.ts";
import type { FieldType, Schema } from "../record/schema.ts";
import { RecordStream } from "../record/stream.ts";
import type { Aggregate } from "./aggregate/functions.ts";
import type { Grouping } from "./aggregate/grouping.ts";
import type { SummaryOptions } from "./aggregate/summary.ts";
import type { JoinOptions } from "./join.ts";
import type { KeyTable } from "./key-table.ts";
import type { SortKey } from "./sort/sort-keys.ts";
import type { Sorter, Spilling } from "./sort/sorter.ts";
import type { RecordStore } from "./store/record-store.ts";

export type { Aggregate, Grouping, JoinOptions, KeyTable, RecordStore, Sorter, SortKey, Spilling };

/** A result built from batches, in one place or in several. Where the input is cut does not change it. */
export interface Aggregation<State = unknown> {
  add(batch: Batch): void;
  /** Plain data: objects, arrays, typed arrays, numbers and strings. */
  state(): State;
  /** Takes in the state of an aggregation made the same way, whose input came after all of this one's. */
  merge(state: State): void;
  finish(): Batch;
}

/** What to aggregate, as plain data, so that it can be sent to wherever a part of the input is. */
export type AggregationPlan =
  | { kind: "group"; keys: readonly number[]; statements: string; limits?: Partial<Limits> }
  | { kind: "frequency"; keys: readonly number[] }
  | { kind: "stats" } & SummaryOptions;

const ROWS_PER_BATCH = 4096;
const LEAST_WIDE_COLUMNS = 4000;

export async function createAggregation(schema: Schema, plan: AggregationPlan): Promise<Aggregation> {
  if (plan.kind === "stats") return new (await import("./aggregate/summary.ts")).Summary(schema, plan);
  if (plan.kind === "frequency") return new (await import("./aggregate/frequency.ts")).Frequencies(schema, plan.keys);
  return (await import("./aggregate/statements.ts")).groupByStatements(schema, plan.keys, plan.statements, plan.limits);
}

/** Reads all of `input`, and gives what the plan makes of it. */
export async function aggregateRecords(input: RecordStream, plan: AggregationPlan): Promise<RecordStream> {
  const result = (await (await import("./aggregate/gather.ts")).aggregateAll(input, plan)).finish();
  // A summary is a table of its own, whatever layout its input would have been written in.
  return input.derive(result.schema, inSlices(result), { to: undefined, outDelimiter: undefined });
}

/** Reads all of `input`, and gives the state that the plan has come to, as a line for `mergeAggregates`. */
export async function aggregatePartly(input: RecordStream, plan: AggregationPlan, shard?: string): Promise<string> {
  const state = (await (await import("./aggregate/gather.ts")).aggregateAll(input, plan)).state();
  return (await import("./aggregate/partial.ts")).writePartial({ shard, schema: input.schema, plan, state });
}

/** What one aggregation of all their inputs would give, from the lines that `aggregatePartly` gave. */
export async function mergeAggregates(sources: AsyncIterable<ByteSource>): Promise<RecordStream> {
  const result = (await (await import("./aggregate/partial.ts")).mergePartials(sources)).finish();
  return new RecordStream(result.schema, inSlices(result));
}

/** An aggregation by key whose aggregates are given as data rather than as text. */
export async function createGrouping(
  schema: Schema,
  keys: readonly number[],
  aggregates: readonly Aggregate[],
): Promise<Grouping> {
  return new (await import("./aggregate/grouping.ts")).Grouping(schema, keys, aggregates);
}

/** A table that numbers distinct keys, each of one cell for each of `types`. */
export async function createKeyTable(types: readonly FieldType[]): Promise<KeyTable> {
  return new (await import("./key-table.ts")).KeyTable(types);
}

/** A place to hold up to 2 GB of records. */
export async function createRecordStore(schema: Schema): Promise<RecordStore> {
  return new (await import("./store/record-store.ts")).RecordStore(schema);
}

/** A stable sort that can be filled and drained many times. Without `spilling`, it holds all that it is given. */
export async function createSorter(schema: Schema, keys: readonly SortKey[], spilling?: Spilling): Promise<Sorter> {
  return new (await import("./sort/sorter.ts")).Sorter(schema, keys, spilling);
}

/** The records in order of `keys`. Those that tie keep the order they came in. */
export function sortRecords(input: RecordStream, keys: readonly SortKey[], spilling?: Spilling): RecordStream {
  async function* sorted(): AsyncGenerator<Batch> {
    const sorter = await createSorter(input.schema, keys, spilling);
    for await (const batch of input) sorter.add(batch);
    yield* sorter.drain();
  }
  return input.derive(input.schema, sorted());
}

/**
 * Joins a stream to a table that is held in memory. The result has the input's order and columns, then the other's
 * columns without its keys; the other's unmatched records come last. A key with an empty cell matches nothing.
 */
export async function joinRecords(
  input: RecordStream,
  other: RecordStream,
  options: JoinOptions,
): Promise<RecordStream> {
  const join = new (await import("./join.ts")).Join(input.schema, other.schema, options);
  return input.derive(join.schema, join.run(input, other));
}

/**
 * Of the records given to each slot, the last, in the input's order. `slotsOf` gives each record a slot from 0, or -1
 * to drop it. Memory grows with the number of slots, not with the input.
 */
export function latestBySlot(input: RecordStream, slotsOf: (batch: Batch) => Int32Array): RecordStream {
  async function* latest(): AsyncGenerator<Batch> {
    yield* (await import("./store/latest.ts")).latestRecords(input, slotsOf);
  }
  return input.derive(input.schema, latest());
}

/**
 * A reader's batch holds only a few records of a very wide table. This puts them together, for a command that works on
 * every column of every batch and need not answer at once.
 */
export function inTallBatches(input: RecordStream): RecordStream {
  async function* tall(): AsyncGenerator<Batch> {
    yield* (await import("./store/tall-batches.ts")).tallBatches(input);
  }
  return input.schema.length < LEAST_WIDE_COLUMNS ? input : input.derive(input.schema, tall());
}

function* inSlices(batch: Batch): Generator<Batch> {
  for (let start = 0; start < batch.length; start += ROWS_PER_BATCH) yield batch.slice(start, start + ROWS_PER_BATCH);
}
