import { quoted } from "tk";
import { stripped } from "../scalars.ts";
import { type Step, Tree } from "../tree.ts";
import { cannotWrite, type Document } from "./format.ts";

export function read(document: Document): Tree {
  const root = Tree.map();
  let section = root;
  document.forEachLine((line, offset) => {
    if (/^[;#]/.test(line)) return;
    if (line.startsWith("[")) {
      const header = /^\[([^\]]*)\][ \t]*(?:[;#].*)?$/s.exec(line);
      if (!header) throw document.error(`Expected [section], found ${quoted(line)}`, offset);
      const name = stripped(header[1]), earlier = root.child(name);
      const { takeLast, verifyUnique } = document.settings;
      if (!earlier?.members || !takeLast || verifyUnique) document.addMember(root, name, Tree.map(), offset, "fail");
      section = root.child(name)!;
      return;
    }
    const equals = line.indexOf("=");
    if (equals < 1) throw document.error(`Expected key=value, found ${quoted(line)}`, offset);
    const value = new Tree({ text: stripped(line.slice(equals + 1)) });
    document.addMember(section, stripped(line.slice(0, equals)), value, offset, "fail");
  });
  return root;
}

export function write(tree: Tree): string[] {
  const members = membersOf(tree, []);
  const lines = members.filter((member) => !isSection(member)).map((member) => pair(member, []));
  for (const section of members.filter(isSection)) {
    const { name } = section;
    if (section.text !== "") throw cannotWrite("INI", [name], "it has both a value and children");
    if (!readsBack(name) || name.includes("]")) throw cannotWrite("INI", [name], "a section cannot have this name");
    lines.push(`[${name}]\n`);
    for (const member of membersOf(section, [name])) lines.push(pair(member, [name]));
  }
  return lines;
}

function isSection(tree: Tree): boolean {
  return tree.hasChildren || (tree.members !== undefined && !tree.scalar);
}

function membersOf(tree: Tree, path: Step[]): Tree[] {
  if (tree.items?.length) throw cannotWrite("INI", path, "it is an array");
  const repeat = tree.members?.find((member) => tree.child(member.name) !== member);
  if (repeat) throw cannotWrite("INI", [...path, repeat.name], "it is given twice");
  return tree.members ?? [];
}

function pair({ name, text, hasChildren }: Tree, section: Step[]): string {
  const path = [...section, name];
  if (hasChildren) throw cannotWrite("INI", path, "it is deeper than a section and a key");
  if (!readsBack(name) || /^$|^[;#[\ufeff]|=/.test(name)) throw cannotWrite("INI", path, "a key cannot have this name");
  if (!readsBack(text)) throw cannotWrite("INI", path, "its value has a line break, or space at an end");
  return `${name}=${text}\n`;
}

/** INI has neither quotes nor escapes. */
function readsBack(text: string): boolean {
  return !/^[ \t]|[ \t]$|[\r\n]/.test(text);
}
