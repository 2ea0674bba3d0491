/** The public face of the operators. Each is loaded on first use. */

import type { Limits } from "../limits.ts";
import type { Batch } from "../record/batch.ts";
import type { FieldType, Schema } from "../record/schema.ts";
import type { RecordStream } from "../record/stream.ts";
import type { Aggregate } from "./aggregate/functions.ts";
import type { Grouping } from "./aggregate/grouping.ts";
import type { SummaryOptions } from "./aggregate/summary.ts";
import type { KeyTable } from "./key-table.ts";

export type { Aggregate, Grouping, KeyTable };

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

export const ROWS_PER_BATCH = 4096;

export async function createAggregation(schema: Schema, plan: AggregationPlan): Promise<Aggregation> {
  if (plan.kind === "stats") return new (await import("./aggregate/summary.ts")).Summary(schema, plan);
  if (plan.kind === "frequency") return new (await import("./aggregate/frequency.ts")).Frequencies(schema, plan.keys);
  return (await import("./aggregate/statements.ts")).groupByStatements(schema, plan.keys, plan.statements, plan.limits);
}

/** Reads all of `input`, and gives what the plan makes of it. */
export async function aggregateRecords(input: RecordStream, plan: AggregationPlan): Promise<RecordStream> {
  const aggregation = await createAggregation(input.schema, plan);
  for await (const batch of input) aggregation.add(batch);
  const result = aggregation.finish();
  return input.derive(result.schema, inSlices(result));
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

function* inSlices(batch: Batch): Generator<Batch> {
  for (let start = 0; start < batch.length; start += ROWS_PER_BATCH) yield batch.slice(start, start + ROWS_PER_BATCH);
}
