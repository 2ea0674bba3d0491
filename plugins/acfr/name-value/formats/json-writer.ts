import { jsonLiteral } from "../scalars.ts";
import type { Tree } from "../tree.ts";
import { asJsonShaped, type Settings } from "./format.ts";

export function write(tree: Tree, { minify, linewise, unquoteNumbers = false }: Settings): string[] {
  const isFlat = minify || linewise, indent = isFlat ? "" : "    ", colon = isFlat ? ":" : ": ";
  const pieces: string[] = [];
  const writeNode = (node: Tree, lead: string, newLine: string): void => {
    if (!node.items && !node.members) {
      return void pieces.push(lead + (jsonLiteral(node.scalar, unquoteNumbers) ?? JSON.stringify(node.text)));
    }
    const [opener, closer] = node.items ? "[]" : "{}", inner = newLine + indent;
    let separator = inner;
    pieces.push(lead + opener);
    node.forEachChild((child, step) => {
      writeNode(child, node.items ? separator : separator + JSON.stringify(step) + colon, inner);
      separator = `,${inner}`;
    });
    pieces.push(node.hasChildren ? newLine + closer : closer);
  };
  if (!isFlat && !tree.hasChildren && !tree.items) return ["{\n}\n"];
  writeNode(asJsonShaped(tree, "JSON"), "", isFlat ? "" : "\n");
  pieces.push("\n");
  return pieces;
}
