import { doubleQuoted, jsonLiteral } from "../scalars.ts";
import type { Step, Tree } from "../tree.ts";
import { asJsonShaped, cannotWrite, type Settings } from "./format.ts";

export function write(tree: Tree, { unquoteNumbers = false }: Settings): string[] {
  const lines: string[] = [], path: Step[] = [];

  const within = <Result>(step: Step, work: () => Result): Result => {
    path.push(step);
    const result = work();
    path.pop();
    return result;
  };

  const inline = ({ items, members, scalar, text }: Tree): string => {
    if (items) return `[${items.map((item, index) => within(index, () => inline(item))).join(", ")}]`;
    if (members) {
      const pairs = members.map((member) => `${spellKey(member.name)} = ${within(member.name, () => inline(member))}`);
      return pairs.length === 0 ? "{}" : `{ ${pairs.join(", ")} }`;
    }
    if (scalar?.bareIn === "toml") return text;
    const literal = jsonLiteral(scalar, unquoteNumbers);
    if (literal === "null") throw cannotWrite("TOML", path, "TOML has no null");
    return literal === undefined || isPast64Bits(literal) ? doubleQuoted(text) : literal;
  };

  const writeDotted = (node: Tree, prefix: string): void =>
    within(node.name, () => {
      const key = prefix + spellKey(node.name);
      if (!node.members?.length) lines.push(`${key} = ${inline(node)}\n`);
      else for (const member of node.members) writeDotted(member, `${key}.`);
    });

  /** No value can follow a header, so to keep the order only the tables after the last value get one. */
  const writeTable = ({ members = [] }: Tree, prefix: string): void => {
    const lastValue = members.findLastIndex((member) => !takesHeader(member));
    for (const member of members.slice(0, lastValue + 1)) writeDotted(member, "");
    for (const member of members.slice(lastValue + 1)) {
      const key = prefix + spellKey(member.name);
      const writeSection = (table: Tree, header: string): void => {
        lines.push(`${lines.length > 0 ? "\n" : ""}${header}\n`);
        writeTable(table, `${key}.`);
      };
      within(member.name, () => {
        if (member.members) writeSection(member, `[${key}]`);
        else member.items!.forEach((item, index) => within(index, () => writeSection(item, `[[${key}]]`)));
      });
    }
  };

  const root = asJsonShaped(tree, "TOML");
  if (root.items) throw cannotWrite("TOML", [], "it is an array");
  writeTable(root, "");
  return lines;
}

function takesHeader({ members, items = [] }: Tree): boolean {
  return members !== undefined || (items.length > 0 && items.every((item) => item.members));
}

function spellKey(name: string): string {
  return /^[\w-]+$/.test(name) ? name : doubleQuoted(name);
}

/** A TOML reader may refuse such an integer. */
function isPast64Bits(literal: string): boolean {
  return /^-?\d{19,}$/.test(literal) && (literal.length > 20 || BigInt.asIntN(64, BigInt(literal)) !== BigInt(literal));
}
