import type { PlanNode, Rule } from "../nodes.ts";

/** Past this, a plain sort is as fast. */
const MOST_RECORDS = 100_000;

/** A sort whose records go to a limit need hold only the first of them. */
export const topN: Rule = (node) =>
  node.kind === "limit" && node.count <= MOST_RECORDS ? { ...node, input: limited(node.input!, node.count) } : node;

function limited(node: PlanNode, limit: number): PlanNode {
  if (node.kind === "sort") return { ...node, limit };
  // These give one record for each, and cannot fail on any.
  return node.kind === "project" || node.kind === "copy" ? { ...node, input: limited(node.input!, limit) } : node;
}
