/** The face of the operators, to the public API and to `BatchStream`. Each is loaded on first use. */

import { emptyCells } from "../base/cells.ts";
import { UsageError } from "../base/errors.ts";
import { mayCall } from "../io/external-functions.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import type { ByteSource } from "../io/bytes.ts";
import type { AggregationPlan, JoinOptions, SortKey } from "../plan/fragment.ts";
import type { FieldType } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import type { Schema } from "../vector/schema.ts";
import type { Heap } from "../wasm/heap.ts";
import type { Aggregate } from "./aggregate/functions.ts";
import type { Grouping, KeyTable, RecordStore, Sorter } from "./interfaces.ts";
import type { Spilling } from "./spill/spilling.ts";
import { applyStep } from "./steps.ts";
import type { WindowOptions } from "./window/plan.ts";

export type { Aggregate, Grouping, KeyTable, RecordStore, Sorter, Spilling };

/** A result built from batches, in one place or in several. Where the input is cut does not change it. */
export interface Aggregation<State = unknown> {
  add(batch: Batch): void;
  /** Plain data: objects, arrays, typed arrays, numbers and strings. */
  state(): State;
  /** Takes in the state of an aggregation made the same way, whose input came after all of this one's. */
  merge(state: State): void;
  finish(): Batch;
  /** For statements: the columns that they and the keys read. */
  readonly columns?: readonly number[];
  /** What it groups with, unless it is a summary of columns. */
  readonly grouping?: import("./aggregate/grouping.ts").Grouping;
  /** For statements: what the grouping is given of a batch, and what becomes of a batch of its groups. */
  readonly withArguments?: (batch: Batch) => Batch;
  readonly withResults?: (grouped: Batch) => Batch;
}

/** What a stream is made of. */
export interface Ordered {
  readonly schema: Schema;
  readonly batches: AsyncIterable<Batch> | Iterable<Batch>;
}

const ROWS_PER_BATCH = 4096;
export const LEAST_WIDE_COLUMNS = 4000;

export async function createAggregation(schema: Schema, plan: AggregationPlan, heap?: Heap): Promise<Aggregation> {
  if (plan.kind === "stats") return new (await import("./aggregate/summary.ts")).Summary(schema, plan);
  if (plan.kind === "frequency") {
    return new (await import("./aggregate/frequency.ts")).Frequencies(schema, plan.keys, heap);
  }
  return (await import("./aggregate/statements.ts")).groupByStatements(
    schema,
    plan.keys,
    plan.statements,
    { ...plan.limits, zone: plan.zone, constants: plan.constants, functions: plan.functions },
    heap,
  );
}

export async function aggregateRecords(
  input: BatchStream,
  plan: AggregationPlan,
  spilling?: Spilling,
): Promise<Ordered> {
  return await (await import("./aggregate/gather.ts")).aggregateWithin(input, plan, spilling);
}

export async function aggregatePartly(
  input: BatchStream,
  plan: AggregationPlan,
  shard?: string,
  job?: string,
): Promise<string> {
  if (plan.kind === "group") {
    const { functions, ...plain } = plan, called = functions?.keys().find((name) => mayCall(plain.statements, name));
    if (called) {
      throw new UsageError(`--partial cannot be used with ${called}, which is a plugin's`, {
        hint: functions!.get(called)!.isAggregate
          ? "It needs all of a group's values at once, so group the whole input in one run"
          : "Compute it first, as in `map 'y = ...' then group`",
      });
    }
    plan = plain;
  }
  const state = (await (await import("./aggregate/gather.ts")).aggregateAll(input, plan)).state();
  return (await import("./aggregate/partial.ts")).writePartial({ shard, job, schema: input.schema, plan, state });
}

export async function mergeAggregates(
  sources: AsyncIterable<ByteSource>,
): Promise<Ordered> {
  return resultOf(await (await import("./aggregate/partial.ts")).mergePartials(sources));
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
  return new (await import("./hash/table.ts")).HashTable(types);
}

/** A place to hold up to 2 GB of records. */
export async function createRecordStore(schema: Schema): Promise<RecordStore> {
  return new (await import("./store/record-store.ts")).RecordStore(schema);
}

/** A stable sort that can be filled and drained many times. Without `spilling`, it holds all that it is given. */
export async function createSorter(schema: Schema, keys: readonly SortKey[], spilling?: Spilling): Promise<Sorter> {
  return new (await import("./sort/sorter.ts")).Sorter(schema, keys, spilling);
}

/** Only the first `limit` records are sure to be given, and only the `used` columns to be filled. */
export async function* sortRecords(
  input: BatchStream,
  keys: readonly SortKey[],
  spilling?: Spilling,
  { limit, used }: { limit?: number; used?: readonly number[] } = {},
): AsyncGenerator<Batch> {
  const { sortAll } = await import("./sort/gather.ts");
  if (!used) return yield* sortAll(input, keys, spilling, limit);
  const columns = [...new Set([...keys.map(({ column }) => column), ...used])].sort((a, b) => a - b);
  const places = new Map(columns.map((column, place) => [column, place]));
  const narrow = await applyStep(input, { kind: "project", schema: columns.map((at) => input.schema[at]), columns });
  const narrowKeys = keys.map((key) => ({ ...key, column: places.get(key.column)! }));
  for await (const batch of sortAll(narrow, narrowKeys, spilling, limit)) {
    const empty = emptyCells(batch.length);
    yield batch.reshape(input.schema, input.schema.map((_, column) => places.get(column) ?? empty));
  }
}

export async function joinRecords(
  input: BatchStream,
  other: BatchStream,
  options: JoinOptions,
  spilling?: Spilling,
): Promise<BatchStream> {
  return (await import("./join/run.ts")).joinStreams(input, other, options, spilling);
}

export async function windowRecords(
  input: BatchStream,
  options: WindowOptions,
  spilling?: Spilling,
): Promise<BatchStream> {
  return (await import("./window/run.ts")).windowStream(input, options, spilling);
}

/** One record for each key, in the input's order. */
export async function* distinctRecords(
  input: BatchStream,
  keys: readonly number[],
  keep: "first" | "last",
  spilling?: Spilling,
): AsyncGenerator<Batch> {
  yield* new (await import("./distinct.ts")).Distinct(input.schema, keys, spilling)[keep](input);
}

export function latestBySlot(input: BatchStream, slotsOf: (batch: Batch) => Int32Array): BatchStream {
  async function* latest(): AsyncGenerator<Batch> {
    const store = new (await import("./store/record-store.ts")).RecordStore(input.schema);
    yield* (await import("./store/latest.ts")).latestRecords(input, slotsOf, store);
  }
  return input.derive(input.schema, latest());
}

export function inTallBatches(input: BatchStream): BatchStream {
  async function* tall(): AsyncGenerator<Batch> {
    yield* (await import("./store/tall-batches.ts")).tallBatches(input);
  }
  return input.schema.length < LEAST_WIDE_COLUMNS ? input : input.derive(input.schema, tall());
}

export function resultOf(aggregation: Aggregation): Ordered {
  const result = aggregation.finish();
  return { schema: result.schema, batches: inSlices(result) };
}

function* inSlices(batch: Batch): Generator<Batch> {
  for (let start = 0; start < batch.length; start += ROWS_PER_BATCH) yield batch.slice(start, start + ROWS_PER_BATCH);
}
