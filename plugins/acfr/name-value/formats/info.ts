// The INFO format of Boost.PropertyTree. An array is children whose key is "".
import { quoted } from "tk";
import { type Scalar, type Step, Tree } from "../tree.ts";
import { cannotWrite, type Document } from "./format.ts";

const LETTERS = `0abfnrv"\\t'`, CHARACTERS = `\0\x07\b\f\n\r\v"\\\t'`;
const SPACE_OR_COMMENT = /[ \t\f\v]*(?:;[^\r\n]*)?/y;
const WORD = /[^ \t\f\v\r\n;]+/y;
const STRING = /"[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*"/y;
const CONTINUATION = /[ \t]*\\[ \t]*(?:;[^\r\n]*)?[\r\n]\s*/y;

export function read(document: Document): Tree {
  return new Parser(document).parse();
}

class Parser {
  #at = 0;

  constructor(private readonly document: Document) {}

  parse(): Tree {
    const root = this.#children(Tree.map(), 1);
    if (this.#peek() === "}") throw this.document.error('This "}" closes nothing', this.#at);
    return root;
  }

  #children(parent: Tree, depth: number): Tree {
    for (let next; (next = this.#peekPastLines()) !== undefined && next !== "}";) {
      const start = this.#at;
      if (next === "{") throw this.document.error('Expected a key before "{"', start);
      if (next === "#") throw this.document.error("Directives such as #include are not followed", start);
      const key = this.#token().text;
      const node = new Tree(/[\r\n{}]/.test(this.#peek() ?? "\n") ? undefined : this.#token());
      if (this.#peekPastLines() === "{") {
        const opener = this.#at++;
        this.document.checkDepth(depth + 1, opener);
        node.members = [];
        this.#children(node, depth + 1);
        if (this.#peek() !== "}") throw this.document.error('This "{" is never closed', opener);
        this.#at++;
      }
      if (key === "") parent.add(0, node);
      else this.document.addMember(parent, key, node, start, "keep");
    }
    return parent;
  }

  #token(): Scalar {
    if (this.#peek() !== '"') return { text: this.#unescaped(this.#take(WORD)!) };
    let text = "";
    do {
      const string = this.#take(STRING);
      if (!string) throw this.document.error("Expected a string that closes on its line", this.#at);
      text += this.#unescaped(string).slice(1, -1);
    } while (this.#take(CONTINUATION));
    return { text, isString: true };
  }

  /** `token` is what was just taken. */
  #unescaped(token: string): string {
    return token.replace(/\\([^]?)/g, (escape, letter, index) => {
      if (letter !== "" && LETTERS.includes(letter)) return CHARACTERS[LETTERS.indexOf(letter)];
      const offset = this.#at - token.length + index;
      throw this.document.error(`Unknown escape ${quoted(escape)}`, offset, "Write a backslash as \\\\");
    });
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const token = pattern.exec(this.document.text)?.[0];
    this.#at += token?.length ?? 0;
    return token;
  }

  #peek(): string | undefined {
    this.#take(SPACE_OR_COMMENT);
    return this.document.text[this.#at];
  }

  #peekPastLines(): string | undefined {
    let next;
    while ((next = this.#peek()) === "\n" || next === "\r") this.#at++;
    return next;
  }
}

export function write(tree: Tree): string[] {
  const lines: string[] = [], path: Step[] = [];
  const writeChildren = (parent: Tree, margin: string): void =>
    parent.forEachChild((node, step) => {
      path.push(step);
      if (step === "") throw cannotWrite("INFO", path, "an empty name would read back as an array");
      const key = typeof step === "number" ? '""' : spell(step, step.startsWith("#"));
      lines.push(`${margin}${key}${node.text === "" && node.hasChildren ? "" : ` ${spell(node.text)}`}\n`);
      if (node.hasChildren) {
        lines.push(`${margin}{\n`);
        writeChildren(node, `${margin}    `);
        lines.push(`${margin}}\n`);
      }
      path.pop();
    });
  writeChildren(tree, "");
  return lines;
}

function spell(text: string, mustQuote = false): string {
  // deno-lint-ignore no-control-regex
  const escaped = text.replace(/[\0\x07\b\f\n\r\v"\\]/g, (character) => `\\${LETTERS[CHARACTERS.indexOf(character)]}`);
  return mustQuote || /^$|^\ufeff|[ \t{};"]/.test(escaped) ? `"${escaped}"` : escaped;
}
