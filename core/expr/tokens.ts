import { quoted } from "../base/errors.ts";
import { errorAt, type Span } from "./span.ts";

export interface Token extends Span {
  readonly kind: "number" | "text" | "name" | "symbol" | "end";
  /** Without quotes and escapes. Keywords are symbols, each in one spelling. */
  readonly value: string;
}

const KEYWORDS = new Set(["and", "or", "not", "in", "is", "if", "else", "true", "false", "null"]);
const SYNONYMS = new Map(
  Object.entries({ "&&": "and", "||": "or", "!": "not", True: "true", False: "false", None: "null" }),
);
const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t", "\\": "\\", "'": "'", '"': '"' }));

const SPACE = /[^\S\n]+|#.*|\\\n/y;
const NUMBER = /0x[\da-f]+|0o[0-7]+|0b[01]+|(?:\d+(?:_\d+)*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
/** Unicode's classes take a millisecond to compile, so they are tried last. */
const ASCII_WORD = /\w+(?![\w\x80-\uffff])/y, WORD = "[\\p{L}\\p{M}\\p{N}_]+";
const QUOTE = /r?["']|`/y;
const SYMBOL = /&&|\|\||(?:\*\*|\/\/|<<|>>|[-+*\/%&|^<>=!])=?|[~()[\],;.\n]/y;

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let at = 0, openBrackets = 0;
  const look = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0];
  };
  const push = (kind: Token["kind"], value: string, length: number): void => {
    tokens.push({ kind, value, source, start: at, end: at += length });
  };
  while (at < source.length) {
    let found: string | undefined;
    if ((found = look(SPACE))) {
      at += found.length;
    } else if ((found = look(QUOTE))) {
      const { value, end } = readQuoted(source, at, found);
      push(found === "`" ? "name" : "text", value, end - at);
    } else if ((found = look(NUMBER))) {
      push("number", found.replaceAll("_", ""), found.length);
    } else if ((found = look(ASCII_WORD) ?? (look(SYMBOL) ? undefined : look(new RegExp(WORD, "uy"))))) {
      const word = SYNONYMS.get(found) ?? found;
      push(KEYWORDS.has(word) ? "symbol" : "name", word, found.length);
    } else if ((found = look(SYMBOL))) {
      openBrackets += "([".includes(found) ? 1 : ")]".includes(found) ? -1 : 0;
      if (found === "\n" && openBrackets > 0) at++;
      else push("symbol", SYNONYMS.get(found) ?? found, found.length);
    } else {
      const character = String.fromCodePoint(source.codePointAt(at)!);
      throw errorAt(
        { source, start: at, end: at + character.length },
        `Unexpected ${quoted(character)}`,
        "Put text in straight quotes, and an odd column name in `backticks`",
      );
    }
  }
  push("end", "", 0);
  return tokens;
}

function readQuoted(source: string, start: number, opening: string): { value: string; end: number } {
  const quote = opening.at(-1)!;
  let value = "";
  for (let at = start + opening.length; at < source.length; at++) {
    const character = source[at];
    if (character === quote) {
      if (quote !== "`" || source[at + 1] !== "`") return { value, end: at + 1 };
      value += source[++at];
    } else if (character !== "\\" || quote === "`") {
      value += character;
    } else {
      const raw = opening.startsWith("r");
      const code = raw ? undefined : /^(?:x[\da-fA-F]{2}|u[\da-fA-F]{4})/.exec(source.slice(at + 1, at + 6))?.[0];
      const escape = code ?? source[at + 1] ?? "";
      // An unknown escape keeps its backslash, so that "\d+" is the pattern it looks like.
      if (code) value += String.fromCharCode(parseInt(code.slice(1), 16));
      else value += (raw ? undefined : ESCAPES.get(escape)) ?? `\\${escape}`;
      at += escape.length;
    }
  }
  throw errorAt({ source, start, end: start + opening.length }, `This ${quote} is never closed`);
}
