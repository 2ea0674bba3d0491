// The library writes a number from its value, which would lose the spelling.
import { doubleQuoted, jsonLiteral } from "../scalars.ts";
import type { Tree } from "../tree.ts";
import { asJsonShaped, type Settings } from "./format.ts";
import { write as writeJson } from "./json-writer.ts";

/** Text that is a string without quotes, in YAML 1.1 as well as 1.2. */
const PLAIN = /^(?!(?:true|false|null|y|yes|n|no|on|off)$)[\p{L}_/][\p{L}\p{N}_/. -]*(?<! )$/iu;
const LONGEST_IMPLICIT_KEY = 1000;

export function write(tree: Tree, settings: Settings): string[] {
  if (settings.linewise) return writeJson(tree, settings);
  const lines: string[] = [];

  const spellLeaf = ({ items, members, scalar, text }: Tree): string => {
    if (items || members) return items ? "[]" : "{}";
    if (scalar?.bareIn === "yaml") return text;
    return jsonLiteral(scalar, settings.unquoteNumbers ?? false) ?? spellString(text);
  };

  /** `lead` starts the first line, and is as wide as `margin`. */
  const writeBlock = (parent: Tree, lead: string, margin: string): void =>
    parent.forEachChild((node, step) => {
      const label = typeof step === "number" ? "-" : spellKey(step, margin), inner = `${margin}  `;
      if (!node.hasChildren) lines.push(`${lead}${label} ${spellLeaf(node)}\n`);
      else if (typeof step === "number") writeBlock(node, `${lead}- `, inner);
      else {
        lines.push(`${lead}${label}\n`);
        writeBlock(node, inner, inner);
      }
      lead = margin;
    });

  if (!tree.hasChildren) return [`${spellLeaf(tree)}\n`];
  writeBlock(asJsonShaped(tree, "YAML"), "", "");
  return lines;
}

function spellString(text: string): string {
  return PLAIN.test(text) ? text : doubleQuoted(text);
}

function spellKey(name: string, margin: string): string {
  const key = spellString(name);
  return key.length > LONGEST_IMPLICIT_KEY ? `? ${key}\n${margin}:` : `${key}:`;
}
