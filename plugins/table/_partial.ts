import type { AggregationPlan, Context, RecordStream, Spilling } from "tk";
import { watchingKeys } from "./_near-keys.ts";

export const PARTIAL = {
  type: "flag",
  help: "Write the state so far, for tk merge to combine with that of other runs",
} as const;

/** The result of a plan, or with `--partial` its state. */
export async function aggregate(
  { input, options, reading, host, warn }: Pick<Context, "input" | "reading" | "host" | "warn"> & {
    options: { partial: boolean };
  },
  plan: AggregationPlan,
  spilling?: Spilling,
): Promise<RecordStream | string> {
  if (options.partial) return await input.aggregatePartly(plan, reading.shard, await host.identifyShards());
  return watchingKeys(await input.aggregate(plan, spilling), plan.kind === "stats" ? [] : [...plan.keys.keys()], warn);
}
