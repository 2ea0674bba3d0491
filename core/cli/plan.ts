import { chain, type Operation, type PlanNode } from "../plan/nodes.ts";
import { optimise } from "../plan/optimiser.ts";
import type { Call, Stage } from "./call.ts";

export function operationOf({ name, command, options, operands }: Stage): Operation {
  return command.plan?.({ options, operands } as never) ?? { kind: "opaque", command: name };
}

/** A scan, a node for each command, and a write. */
export function planOf({ stages, writing }: Call, optimises = true): PlanNode {
  const { files } = stages[0];
  const plan = chain([
    { kind: "scan", files: files.length > 0 ? files : ["-"] },
    ...stages.map(operationOf),
    { kind: "write", output: writing.output ?? "-" },
  ]);
  return optimises ? optimise(plan) : plan;
}
