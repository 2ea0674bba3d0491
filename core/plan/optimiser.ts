import { type PlanNode, type Rule, unchain } from "./nodes.ts";
import { guessColumns } from "./rules/guess-columns.ts";
import { pruneColumns } from "./rules/prune-columns.ts";
import { topN } from "./rules/top-n.ts";

const RULES: readonly Rule[] = [topN, pruneColumns, guessColumns];

/** A plan with the same nodes and output, which does less work. */
export function optimise(plan: PlanNode): PlanNode {
  const rewrite = (node: PlanNode): PlanNode => RULES.reduce((rewritten, rule) => rule(rewritten), node);
  return unchain(plan).reduce((input, node) => rewrite({ ...node, input }));
}
