import type { PlanNode, Rule } from "../nodes.ts";

/** An aggregate gives nothing until it has read all. So a scan under it may guess its columns, and spare a pass. */
export const guessColumns: Rule = (node) =>
  node.kind === "aggregate" ? { ...node, input: guessing(node.input!) } : node;

function guessing(node: PlanNode): PlanNode {
  if (node.kind === "scan") return node.files.length === 1 ? { ...node, mayGuess: true } : node;
  return ["copy", "project", "filter", "assign"].includes(node.kind) ? { ...node, input: guessing(node.input!) } : node;
}
