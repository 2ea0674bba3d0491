import { BatchStream, firstFault } from "../../io/batch-stream.ts";
import { failSpeculation, type MorselWork } from "../../io/splittable.ts";
import type { AggregationPlan, Sink } from "../../plan/fragment.ts";
import { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { Heap } from "../../wasm/heap.ts";
import {
  type Aggregation,
  createAggregation,
  inTallBatches,
  LEAST_WIDE_COLUMNS,
  type Ordered,
  resultOf,
  sortRecords,
} from "../mod.ts";
import type { Spilling } from "../spill/spilling.ts";

/** Merging costs more than threads save once nearly every record of a long morsel has a key of its own. */
const MANY_KEYS = 200_000, MOST_KEY_SHARE = 0.95;
/** Morsels of a stream are small, so that is so sooner. */
const MOST_STREAMED_KEY_SHARE = 0.25, FEW_KEYS = 1000, SMALL_MORSEL_RECORDS = 200_000;

interface MorselState {
  /** A Worker sends the state of its aggregation. This thread's is kept whole. */
  readonly state?: unknown;
  readonly aggregation?: Aggregation;
  readonly keyCount: number;
  readonly recordCount: number;
}

export function aggregatingWork(schema: Schema, sink: Sink & { kind: "aggregate" }): MorselWork<MorselState> {
  const work = workWith(() => createAggregation(schema, sink.plan), sink);
  return async (...morsel) => {
    const { aggregation, ...counts } = await work(...morsel);
    return { ...counts, state: aggregation!.state() };
  };
}

function workWith(
  create: () => Promise<Aggregation>,
  { mostBytes }: Sink & { kind: "aggregate" },
): MorselWork<MorselState> {
  return async (records, _room, endSoon) => {
    const aggregation = await create();
    let recordCount = 0;
    for await (const batch of records) {
      aggregation.add(batch);
      recordCount += batch.length;
      const { size = 0, byteLength = 0 } = aggregation.grouping ?? {};
      if (size <= FEW_KEYS) continue;
      if (byteLength > mostBytes) failSpeculation();
      if (byteLength > mostBytes / 2 || hasKeyForEach(size, recordCount)) endSoon();
    }
    return { aggregation, keyCount: aggregation.grouping?.size ?? 0, recordCount };
  };
}

function hasKeyForEach(keyCount: number, recordCount: number): boolean {
  return keyCount > MANY_KEYS && keyCount > MOST_KEY_SHARE * recordCount;
}

/** The result of a plan. Groups that do not fit in memory go by way of the disk. */
export async function aggregateWithin(
  input: BatchStream,
  plan: AggregationPlan,
  spilling?: Spilling,
): Promise<Ordered> {
  if (!spilling || plan.kind === "stats" || plan.keys.length === 0) return resultOf(await aggregateAll(input, plan));
  const create = (): Promise<Aggregation> => createAggregation(input.schema, plan, new Heap());
  const { whole, rest } = await aggregateMorsels(input, plan, create, spilling.memory);
  const { withArguments = (batch: Batch) => batch, withResults } = whole;
  const groups = new (await import("./spilling-grouping.ts")).SpillingGrouping(whole.grouping!, spilling);
  await addAll(rest, plan, (batch) => groups.add({ batch: withArguments(batch) }));
  if (!groups.hasSpilled) return resultOf(whole);
  const { schema, batches } = await groups.finish(), grouped = new BatchStream(schema, batches);
  if (!withResults) {
    return { schema, batches: sortRecords(grouped, [{ column: schema.length - 1, descending: true }], spilling) };
  }
  const shown = withResults(Batch.fromRows(schema, [])).schema;
  return { schema: shown, batches: grouped.map(shown, withResults) };
}

/** An aggregation that has been given all of `input`. */
export async function aggregateAll(input: BatchStream, plan: AggregationPlan): Promise<Aggregation> {
  const { whole, rest } = await aggregateMorsels(input, plan, () => createAggregation(input.schema, plan), Infinity);
  await addAll(rest, plan, (batch) => whole.add(batch));
  return whole;
}

/** Aggregates as much of `input` on several threads as pays, and as stays within `memory`. */
async function aggregateMorsels(
  input: BatchStream,
  plan: AggregationPlan,
  create: () => Promise<Aggregation>,
  memory: number,
): Promise<{ whole: Aggregation; rest: BatchStream }> {
  let whole = await create(), isFirst = true;
  if (plan.kind !== "stats") input.hints.pushdown?.useOnly(whole.columns ?? plan.keys);
  // Sending the state of so many columns takes longer than making it.
  if (plan.kind === "stats" && input.schema.length >= LEAST_WIDE_COLUMNS) return { whole, rest: input };
  const sink: Sink = { kind: "aggregate", plan, mostBytes: memory / 4 };
  const seeFirst = (batch: Batch): void => whole.add(batch.slice(0, 0));
  const morsels = input.inMorsels({
    work: workWith(create, sink),
    sentWork: aggregatingWork(input.schema, sink),
    sink,
    wantsFewMorsels: true,
    seeFirst,
  });
  for await (const { state, aggregation, keyCount, recordCount } of morsels) {
    if (isFirst && aggregation) whole = aggregation;
    else whole.merge(state ?? aggregation!.state());
    const isWasteful = hasKeyForEach(keyCount, recordCount) || isFirst && recordCount < SMALL_MORSEL_RECORDS &&
        keyCount > Math.max(FEW_KEYS, MOST_STREAMED_KEY_SHARE * recordCount);
    if (isWasteful || keyCount > FEW_KEYS && whole.grouping!.byteLength > memory / 4) break;
    isFirst = false;
  }
  return { whole, rest: morsels.rest() };
}

async function addAll(input: BatchStream, plan: AggregationPlan, add: (batch: Batch) => void): Promise<void> {
  for await (const batch of plan.kind === "stats" ? inTallBatches(input) : input) {
    try {
      add(batch);
    } catch (error) {
      const spare = await createAggregation(input.schema, plan);
      throw firstFault(error, batch, (rows) => spare.add(rows));
    }
  }
}
