import { InputError, type Location, quoted } from "tk";
import { PathSyntax, type Punctuation } from "../path-syntax.ts";
import { type Step, Tree, withRepeatsGathered } from "../tree.ts";

export interface Settings extends Punctuation {
  readonly takeLast?: boolean;
  readonly verifyUnique?: boolean;
  readonly minify?: boolean;
  readonly indent?: number;
  readonly linewise?: boolean;
  /** What path-value puts before every path. */
  readonly root?: string;
  readonly maxNesting: number;
  warn(message: string, at?: Location): void;
}

export type Reader = (document: Document) => Tree;
/** Gives the text in pieces. A tree that the format cannot hold is refused before the first. */
export type Writer = (tree: Tree, settings: Settings) => Iterable<string>;

export const XML_ATTRIBUTES = "<xmlattr>";
export const XML_TEXT = "<xmltext>";

/** Text to be read, and the rules that hold whatever its format. Offsets are into `text`. */
export class Document {
  readonly text: string;
  #hasWarned = false;

  constructor(
    text: string,
    readonly settings: Settings,
    private readonly source: string,
    private readonly firstLine = 1,
  ) {
    // Not every library takes a lone CR for the end of a line.
    this.text = text.replace(/\r(?!\n)/g, "\n");
  }

  error(message: string, offset: number, hint?: string): InputError {
    return new InputError(message, { at: this.#locate(offset), hint });
  }

  checkDepth(depth: number, offset: number): void {
    const { maxNesting } = this.settings;
    if (depth <= maxNesting) return;
    throw this.error(`The document nests deeper than ${maxNesting}`, offset, "--max-nesting raises the limit");
  }

  /** For a parser that ran out of stack before the depth could be checked. */
  overflowError(offset?: number): InputError {
    const at = offset === undefined ? { source: this.source } : this.#locate(offset);
    return new InputError("The document nests deeper than can be read", { at });
  }

  /** Adds a member. `onRepeat` is what the format does with a name that is there already, if no option says. */
  addMember(parent: Tree, name: string, member: Tree, offset: number, onRepeat: "keep" | "warn" | "fail"): void {
    const { takeLast, verifyUnique, warn } = this.settings;
    const earlier = onRepeat === "keep" && !takeLast && !verifyUnique ? undefined : parent.child(name);
    if (!earlier) return void parent.add(name, member);
    if (verifyUnique) throw this.error(`${quoted(name)} is given twice`, offset);
    if (!takeLast) {
      if (onRepeat === "fail") throw this.error(`${quoted(name)} is given twice`, offset, "--take-last keeps the last");
      if (!this.#hasWarned) warn(`${quoted(name)} is given twice; the last is kept`, this.#locate(offset));
      this.#hasWarned = true;
    }
    earlier.become(member);
  }

  /** Each line that is not blank, without the space around it, and the offset of its first character. */
  forEachLine(visit: (line: string, offset: number) => void): void {
    for (const { 0: line, index } of this.text.matchAll(/[^ \t\r\n][^\r\n]*/g)) {
      let end = line.length;
      while (line[end - 1] === " " || line[end - 1] === "\t") end--;
      visit(line.slice(0, end), index);
    }
  }

  #locate(offset: number): Location {
    let line = this.firstLine, lineStart = 0;
    for (const { 0: ending, index } of this.text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
      line++;
      lineStart = index + ending.length;
    }
    return { source: this.source, line, character: offset - lineStart + 1 };
  }
}

/** For a tree that a format has no way to write. */
export function cannotWrite(format: string, path: readonly Step[], reason: string): InputError {
  const subject = path.length === 0 ? "the document" : quoted(new PathSyntax().spell(path));
  return new InputError(`Cannot write ${subject} as ${format}: ${reason}`, { hint: "--to path-value can write it" });
}

function isJsonShaped(tree: Tree): boolean {
  const { scalar, items, members } = tree;
  if (items) return !scalar && !members && items.every(isJsonShaped);
  return !members || (!scalar && members.every((member) => tree.child(member.name) === member && isJsonShaped(member)));
}

/** The tree with each node just one of a value, a list and a map with distinct names, as in JSON. */
export function asJsonShaped(tree: Tree, format: string): Tree {
  if (isJsonShaped(tree)) return tree;
  const path: Step[] = [];
  const settle = (node: Tree): void => {
    if (!node.hasChildren) {
      if (node.scalar) node.items = node.members = undefined;
      return;
    }
    if (node.text !== "") {
      const isElement = node.child(XML_ATTRIBUTES) && !node.child(XML_TEXT);
      if (!isElement) throw cannotWrite(format, path, "it has both a value and children");
      node.add(XML_TEXT, new Tree(node.scalar));
    }
    if (node.items?.length && node.members?.length) throw cannotWrite(format, path, "it has both indices and names");
    if (node.items?.length) node.members = undefined;
    else node.items = undefined;
    node.forEachChild((child, step) => {
      path.push(step);
      settle(child);
      path.pop();
    });
  };
  const copy = withRepeatsGathered(tree);
  settle(copy);
  return copy;
}
