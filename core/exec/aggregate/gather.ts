import { type BatchStream, firstFault } from "../../io/batch-stream.ts";
import { type Aggregation, type AggregationPlan, createAggregation, inTallBatches } from "../mod.ts";

/** Larger than a writer's parts, since each one's state has to be merged. */
const PART_BYTES = 4 * 1024 * 1024;

/** An aggregation of all of `input`, made on several threads where that pays. */
export async function aggregateAll(input: BatchStream, plan: AggregationPlan): Promise<Aggregation> {
  const create = (): Promise<Aggregation> => createAggregation(input.schema, plan);
  const whole = await create();
  let knowsFormats = false;
  const parts = input.inParts(async (part) => {
    const aggregation = await create();
    for await (const batch of plan.kind === "stats" ? inTallBatches(part) : part) {
      aggregation.add(batch);
      // A state cannot say how its columns spell numbers and dates, but an empty batch can.
      if (!knowsFormats) whole.add(batch.slice(0, 0));
      knowsFormats = true;
    }
    return aggregation.state();
  }, PART_BYTES);
  for await (const state of parts) {
    whole.merge(state);
    // With about as many keys as records, merging costs more than adding would.
    if (byteLengthOf(state) > PART_BYTES / 2) break;
  }
  for await (const batch of plan.kind === "stats" ? inTallBatches(parts.rest()) : parts.rest()) {
    try {
      whole.add(batch);
    } catch (error) {
      const spare = await create();
      throw firstFault(error, batch, (rows) => spare.add(rows));
    }
  }
  return whole;
}

function byteLengthOf(state: unknown): number {
  if (ArrayBuffer.isView(state)) return state.byteLength;
  if (typeof state !== "object" || state === null) return 8;
  return Object.values(state).reduce((sum: number, member) => sum + byteLengthOf(member), 0);
}
