// This parser gives a syntax tree. Those that give values lose `1.50`, and the order of keys such as `2` and `1`.
import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import { jsonNumber } from "../scalars.ts";
import { type Step, Tree } from "../tree.ts";
import type { Document } from "./format.ts";

export function read(document: Document): Tree {
  /** The parser has refused whatever TOML forbids, so each step is either there or next. */
  const reach = (from: Tree, steps: readonly Step[], depth: number, offset: number): Tree => {
    document.checkDepth(depth + steps.length, offset);
    return steps.reduce((node, step) => node.child(step) ?? node.add(step, new Tree()), from);
  };

  const fill = (table: Tree, pairs: readonly AST.TOMLKeyValue[], depth: number): Tree => {
    table.members ??= [];
    for (const { key, value, range } of pairs) {
      const names = key.keys.map((part) => part.type === "TOMLBare" ? part.name : part.value);
      reach(table, names, depth, range[0]).become(build(value, depth + names.length));
    }
    return table;
  };

  const build = (node: AST.TOMLContentNode, depth: number): Tree => {
    document.checkDepth(depth, node.range[0]);
    if (node.type === "TOMLArray") return Tree.list(node.elements.map((element) => build(element, depth + 1)));
    if (node.type === "TOMLInlineTable") return fill(new Tree(), node.body, depth);
    if (node.kind === "string") return new Tree({ text: node.value, isString: true });
    const text = document.text.slice(...node.range), isNumber = node.kind === "integer" || node.kind === "float";
    return new Tree({ text, json: isNumber ? jsonNumber(text) : undefined, bareIn: "toml" });
  };

  const root = Tree.map();
  for (const entry of parse(document).body[0].body) {
    if (entry.type === "TOMLKeyValue") fill(root, [entry], 0);
    else fill(reach(root, entry.resolvedKey, 0, entry.range[0]), entry.body, entry.resolvedKey.length);
  }
  return root;
}

/** A string, closed or not, a comment, or one character of structure. */
const TOKEN =
  /"""(?:[^"\\]+|\\[^]|"(?!""))*"{0,5}|'''[^]*?(?:'{3,5}|$)|"(?:[^"\\\n]+|\\.)*"?|'[^'\n]*'?|#[^\n]*|[[\]{}.,=\n]/g;

/** The parser has no limit of its own, and each open level holds far more memory than its one character. */
function checkNesting(document: Document): void {
  let brackets = 0, dots = 0;
  for (const { 0: token, index } of document.text.matchAll(TOKEN)) {
    if (token === "[" || token === "{") brackets++;
    else if (token === "]" || token === "}") brackets--;
    else if (token === ".") dots++;
    else if (token.length === 1) dots = 0;
    // One dot may be a number's.
    document.checkDepth(brackets + dots - 1, index);
  }
}

function parse(document: Document): AST.TOMLProgram {
  checkNesting(document);
  try {
    return parseTOML(document.text, { tomlVersion: "1.1" });
  } catch (error) {
    if (error instanceof ParseError) throw document.error(`Malformed TOML: ${error.message}`, error.index);
    throw error;
  }
}
