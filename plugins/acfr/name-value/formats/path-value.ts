import { quoted } from "tk";
import { parsePath, parseValue, PathSyntax } from "../path-syntax.ts";
import { stripped } from "../scalars.ts";
import { Tree } from "../tree.ts";
import type { Document, Settings } from "./format.ts";

export function read(document: Document): Tree {
  const root = Tree.map(), { delimiter, equalSign } = new PathSyntax(document.settings);
  document.forEachLine((line, lineOffset) => {
    if (line.startsWith("#")) return;
    let mayClose = true;
    for (let start = 0, end; start < line.length; start = end + 1) {
      end = indexOrEnd(line, delimiter, start);
      const piece = line.slice(start, end), equals = piece.indexOf(equalSign);
      if (equals < 0) {
        if (piece.trim() === "") continue;
        throw document.error(`Expected path${equalSign}value, found ${quoted(piece)}`, lineOffset + start);
      }
      const valueStart = start + equals + 1, value = piece.slice(equals + 1).trimStart();
      if (mayClose && end < line.length && value.startsWith('"')) {
        const closed = endOfQuoted(line, end - value.length + 1, delimiter);
        // If no quote closes this value, none closes a later one.
        mayClose = closed !== undefined;
        end = closed ?? end;
      }
      put(document, root, piece.slice(0, equals), line.slice(valueStart, end), lineOffset + start);
    }
  });
  return root;
}

function indexOrEnd(line: string, character: string, from: number): number {
  const index = line.indexOf(character, from);
  return index < 0 ? line.length : index;
}

/** Where a pair ends whose value has opened a quote: at the first delimiter that follows a closing one. */
function endOfQuoted(line: string, from: number, delimiter: string): number | undefined {
  for (let at = from; at < line.length;) {
    const character = line[at++];
    if (character === "\\") at++;
    if (character !== '"') continue;
    while (line[at] !== delimiter && (line[at] === " " || line[at] === "\t")) at++;
    if (at === line.length || line[at] === delimiter) return at;
  }
}

function put(document: Document, root: Tree, spelling: string, value: string, offset: number): void {
  const path = stripped(stripped(spelling, " \t"), '"'), steps = parsePath(path);
  if (!steps) throw document.error(`${quoted(path)} has a malformed index`, offset, "An index looks like name[0]");
  if (steps.length === 0) throw document.error("This value has no path", offset);
  document.checkDepth(steps.length, offset);
  let node = root;
  for (const step of steps) {
    const count = node.items?.length ?? 0;
    if (typeof step === "number" && step > count) {
      throw document.error(`${quoted(path)} skips ahead: the next index is ${count}, not ${step}`, offset);
    }
    node = node.child(step) ?? node.add(step, new Tree());
  }
  if (node.scalar && document.settings.verifyUnique) throw document.error(`${quoted(path)} is given twice`, offset);
  node.scalar = parseValue(value);
}

/** Every line repeats its path, so the text can be far larger than the tree, and is never held whole. */
export function* write(tree: Tree, settings: Settings): Generator<string, void> {
  const syntax = new PathSyntax(settings), open = [{ parent: tree, path: settings.root ?? "", next: 0 }];
  let separator = "";
  for (let level; (level = open.at(-1));) {
    const { items, members } = level.parent, place = level.next++, itemCount = items?.length ?? 0;
    const node = place < itemCount ? items![place] : members?.[place - itemCount];
    if (!node) {
      open.pop();
      continue;
    }
    const path = syntax.below(level.path, place < itemCount ? place : node.name), { hasChildren, text } = node;
    if (hasChildren) open.push({ parent: node, path, next: 0 });
    if (hasChildren && text === "") continue;
    yield separator + path + syntax.equalSign + syntax.spellValue(text);
    separator = syntax.delimiter;
  }
  if (separator === "\n") yield separator;
}
