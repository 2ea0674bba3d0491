import type { AggregationPlan, ReadOptions, RecordStream } from "tk";

export const PARTIAL = {
  type: "flag",
  help: "Write the state so far, for tk merge to combine with that of other runs",
} as const;

/** The result of a plan, or with `--partial` its state. */
export function aggregate(
  { input, options, reading }: { input: RecordStream; options: { partial: boolean }; reading: ReadOptions },
  plan: AggregationPlan,
): Promise<RecordStream | string> {
  return options.partial ? input.aggregatePartly(plan, reading.shard) : input.aggregate(plan);
}
