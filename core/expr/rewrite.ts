import type { Node } from "./parse.ts";

/** The same node with `change` made to each node directly under it. */
export function withChildren(node: Node, change: (child: Node) => Node): Node {
  const each = (children: readonly Node[]): Node[] => children.map((child) => change(child));
  switch (node.kind) {
    case "literal":
    case "name":
      return node;
    case "list":
      return { ...node, items: each(node.items) };
    case "index":
      return { ...node, subject: change(node.subject), index: change(node.index) };
    case "unary":
      return { ...node, operand: change(node.operand) };
    case "chain":
      return { ...node, operands: each(node.operands) };
    case "choice":
      return { ...node, conditions: each(node.conditions), values: each(node.values) };
    case "call":
      return { ...node, args: each(node.args) };
  }
}
