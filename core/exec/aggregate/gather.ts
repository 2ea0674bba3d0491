import { BatchStream, firstFault } from "../../io/batch-stream.ts";
import { failSpeculation, type PartWork } from "../../io/splittable.ts";
import type { AggregationPlan, Sink } from "../../plan/fragment.ts";
import { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { Heap } from "../../wasm/heap.ts";
import { type Aggregation, createAggregation, inTallBatches, type Ordered, resultOf, sortRecords } from "../mod.ts";
import type { Spilling } from "../spill/spilling.ts";
import type { SpillingGrouping } from "./spilling-grouping.ts";

/** With more keys than this in one morsel, merging costs more than threads save. */
const MOST_MORSEL_KEYS = 500_000;
/** Morsels of a stream are small, so that is so once this share of their records have a key of their own. */
const MOST_KEY_SHARE = 0.25, FEW_KEYS = 1000, SMALL_MORSEL_RECORDS = 200_000;

interface MorselState {
  readonly state: unknown;
  readonly keyCount: number;
  readonly recordCount: number;
}

export function aggregatingWork(
  schema: Schema,
  { plan, mostBytes }: Sink & { kind: "aggregate" },
): PartWork<MorselState> {
  return async (records) => {
    const aggregation = await createAggregation(schema, plan);
    let recordCount = 0;
    for await (const batch of plan.kind === "stats" ? inTallBatches(records) : records) {
      aggregation.add(batch);
      recordCount += batch.length;
      const { size = 0, byteLength = 0 } = aggregation.grouping ?? {};
      if (size > MOST_MORSEL_KEYS || size > FEW_KEYS && byteLength > mostBytes) failSpeculation();
    }
    return { state: aggregation.state(), keyCount: aggregation.grouping?.size ?? 0, recordCount };
  };
}

/** The result of a plan. Groups that do not fit in memory go by way of the disk. */
export async function aggregateWithin(
  input: BatchStream,
  plan: AggregationPlan,
  spilling?: Spilling,
): Promise<Ordered> {
  const maySpill = spilling && plan.kind !== "stats" && plan.keys.length > 0;
  const whole = await createAggregation(input.schema, plan, maySpill ? new Heap() : undefined);
  const { withArguments = (batch: Batch) => batch, withResults, orderedCells } = whole;
  let groups: SpillingGrouping | undefined;
  if (maySpill) groups = new (await import("./spilling-grouping.ts")).SpillingGrouping(whole.grouping!, spilling);
  await aggregateAll(
    whole,
    input,
    plan,
    spilling?.memory,
    groups && ((batch) => groups.add({ batch: withArguments(batch) })),
  );
  if (!groups?.hasSpilled) return resultOf(whole);
  const { schema, batches } = await groups.finish(), grouped = new BatchStream(schema, batches);
  if (!withResults) {
    return { schema, batches: sortRecords(grouped, [{ column: schema.length - 1, descending: true }], spilling) };
  }
  const shown = withResults(Batch.fromRows(schema, [])).schema;
  return { schema: shown, batches: grouped.map(shown, withResults), orderedCells };
}

/**
 * Adds all of `input` to an aggregation, on several threads where that pays. Those stay within `memory`, and `add` is
 * given the records that they leave.
 */
export async function aggregateAll(
  whole: Aggregation,
  input: BatchStream,
  plan: AggregationPlan,
  memory = Infinity,
  add = (batch: Batch): void => whole.add(batch),
): Promise<void> {
  const sink: Sink = { kind: "aggregate", plan, mostBytes: memory / 8 };
  const work = aggregatingWork(input.schema, sink);
  const morsels = input.inMorsels({ work, sink, isSummary: true, seeFirst: (batch) => whole.add(batch.slice(0, 0)) });
  let mergedCount = 0;
  for await (const { state, keyCount, recordCount } of morsels) {
    whole.merge(state);
    const isWasteful = mergedCount++ === 0 && recordCount < SMALL_MORSEL_RECORDS &&
      keyCount > Math.max(FEW_KEYS, MOST_KEY_SHARE * recordCount);
    if (isWasteful || keyCount > FEW_KEYS && whole.grouping!.byteLength > memory / 2) break;
  }
  for await (const batch of plan.kind === "stats" ? inTallBatches(morsels.rest()) : morsels.rest()) {
    try {
      add(batch);
    } catch (error) {
      const spare = await createAggregation(input.schema, plan);
      throw firstFault(error, batch, (rows) => spare.add(rows));
    }
  }
}
