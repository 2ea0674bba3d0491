import { type BatchStream, firstFault } from "../../io/batch-stream.ts";
import { failSpeculation, type PartWork } from "../../io/splittable.ts";
import type { AggregationPlan, Sink } from "../../plan/fragment.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Aggregation, createAggregation, inTallBatches } from "../mod.ts";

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
