import type { PlanNode, Rule } from "../nodes.ts";

/** A sort need not carry the columns that a later `select` drops. Scans need no telling: they decode on demand. */
export const pruneColumns: Rule = (node) =>
  node.kind === "project" && node.columns !== undefined ? { ...node, input: pruned(node.input!, node.columns) } : node;

function pruned(node: PlanNode, columns: string): PlanNode {
  if (node.kind === "sort") return { ...node, columns };
  return node.kind === "limit" || node.kind === "copy" ? { ...node, input: pruned(node.input!, columns) } : node;
}
