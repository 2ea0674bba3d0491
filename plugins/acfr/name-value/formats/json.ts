import { type InputError, quoted } from "tk";
import { jsonLiteral } from "../scalars.ts";
import { Tree } from "../tree.ts";
import { asJsonShaped, type Document, type Settings } from "./format.ts";

const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// deno-lint-ignore no-control-regex
const PLAIN_RUN = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const NULL = { text: "null", json: "null" };

export function read(document: Document): Tree {
  return new Parser(document).parse();
}

/** `JSON.parse` would round numbers and move the names that look like indices to the front. */
class Parser {
  readonly #text: string;
  #at = 0;

  constructor(private readonly document: Document) {
    this.#text = document.text;
  }

  parse(): Tree {
    if (this.#peek() !== "{" && this.#peek() !== "[") throw this.#expected("a JSON object or array");
    const tree = this.#value(1);
    if (this.#peek() === undefined) return tree;
    throw this.#expected("the end of the JSON document", "For a document on each line, use --linewise --from json");
  }

  #value(depth: number): Tree {
    const first = this.#peek();
    if (first === '"') return new Tree({ text: this.#string(), isString: true });
    if (first === "{" || first === "[") return this.#container(first === "{", depth);
    const start = this.#at;
    if (!this.#skip(LITERAL)) throw this.#expected("a JSON value");
    return new Tree(first === "n" ? NULL : { text: this.#text.slice(start, this.#at) });
  }

  #container(isMap: boolean, depth: number): Tree {
    this.document.checkDepth(depth, this.#at++);
    const tree = isMap ? Tree.map() : Tree.list(), closer = isMap ? "}" : "]";
    if (this.#take(closer)) return tree;
    do {
      if (isMap) this.#member(tree, depth);
      else tree.add(0, this.#value(depth + 1));
    } while (this.#take(","));
    if (!this.#take(closer)) throw this.#expected(`"," or "${closer}"`);
    return tree;
  }

  #member(parent: Tree, depth: number): void {
    if (this.#peek() !== '"') throw this.#expected("a name in double quotes");
    const start = this.#at, name = this.#string();
    if (!this.#take(":")) throw this.#expected('":"');
    this.document.addMember(parent, name, this.#value(depth + 1), start, "warn");
  }

  #string(): string {
    const start = this.#at++;
    let hasEscapes = false;
    while (this.#skip(PLAIN_RUN) && this.#text[this.#at] !== '"') {
      if (this.#text[this.#at] !== "\\") throw this.#expected("the end of the string");
      if (!this.#skip(ESCAPE)) throw this.#expected("an escape such as \\n or \\\\");
      hasEscapes = true;
    }
    if (!hasEscapes) return this.#text.slice(start + 1, this.#at++);
    const text: string = JSON.parse(this.#text.slice(start, ++this.#at));
    if (!text.isWellFormed()) throw this.document.error("This string holds half of a surrogate pair", start);
    return text;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  /** Moves to the next character that is not space. */
  #peek(): string | undefined {
    let next;
    while ((next = this.#text[this.#at]) === " " || next === "\n" || next === "\r" || next === "\t") this.#at++;
    return next;
  }

  #take(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#at++;
    return true;
  }

  #expected(what: string, hint?: string): InputError {
    const found = /^[^][^\r\n]*/.exec(this.#text.slice(this.#at, this.#at + 20));
    const message = `Expected ${what}, found ${found ? quoted(found[0]) : "the end of the input"}`;
    return this.document.error(message, this.#at, hint);
  }
}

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
