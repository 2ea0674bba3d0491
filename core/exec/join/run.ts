import type { BatchStream } from "../../io/batch-stream.ts";
import type { JoinOptions, PlanFragment, Step } from "../../plan/fragment.ts";
import type { Batch } from "../../vector/batch.ts";
import { HashJoin } from "./hash-join.ts";

/** Each thread holds the other table for itself, so it must be small. */
const MOST_SHARED_BYTES = 64e6;

export function joinStreams(input: BatchStream, other: BatchStream, options: JoinOptions): BatchStream {
  const join = new HashJoin(input.schema, other.schema, options);
  let held: Promise<void> | undefined;
  async function holdOther(): Promise<void> {
    for await (const batch of other) join.hold(batch);
  }
  async function* probed(records: BatchStream): AsyncGenerator<Batch, void> {
    await (held ??= holdOther());
    yield* join.probeAll(records);
  }
  const change = (records: BatchStream): BatchStream => records.derive(join.schema, probed(records));
  const fragment = other.hints.splittable?.fragment as PlanFragment | undefined;
  const isShared = fragment?.file !== undefined && input.hints.scheduler && input.hints.splittable?.fragment &&
    !join.keepsOther && Deno.statSync(fragment.file).size <= MOST_SHARED_BYTES;
  return isShared ? input.transform(change, { kind: "probe", other: fragment, options } satisfies Step) : change(input);
}
