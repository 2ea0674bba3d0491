import { printable } from "../base/errors.ts";
import { type PlanNode, unchain } from "./nodes.ts";

/** A line for each node, above the one that it reads from. */
export function explain(plan: PlanNode): string {
  const lines = unchain(plan).reverse().map((node) => printable(describe(node)).trim());
  return lines.map((line, depth) => `${"  ".repeat(depth)}${line}\n`).join("");
}

function describe(node: PlanNode): string {
  switch (node.kind) {
    case "scan":
      return `scan ${node.files.map((file) => file === "-" ? "stdin" : file).join(", ")}`;
    case "copy":
      return node.kind;
    case "limit":
      return `limit ${node.count}`;
    case "opaque":
      return `opaque ${node.command}`;
    case "write":
      return `write ${node.output === "-" ? "stdout" : node.output}`;
    case "sort":
      return `${node.limit === undefined ? "sort" : `top ${node.limit} by`} ${node.text}` +
        (node.columns === undefined ? "" : `, carrying ${node.columns}`);
    default:
      return `${node.kind} ${node.text}`;
  }
}
