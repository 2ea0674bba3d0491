import { quoted } from "../base/errors.ts";
import { type Limits, limitsOf } from "../base/limits.ts";
import { PLAIN_FORMAT } from "../values/column-format.ts";
import type { Numeric } from "../values/decimal.ts";
import { readNumberCell } from "../values/number-cell.ts";
import { errorAt, type Span, spanning, spanText, withinStack } from "./span.ts";
import { type Token, tokenize } from "./tokens.ts";

export interface Operator extends Span {
  readonly value: string;
}

/** Runs of operators and of `else` are flat lists, so that only real nesting makes a tree deep. */
export type Node =
  & Span
  & { readonly isBracketed?: true }
  & (
    | { readonly kind: "literal"; readonly value: Numeric | string | boolean | null; readonly integer?: true }
    | { readonly kind: "name"; readonly name: string }
    | { readonly kind: "list"; readonly items: readonly Node[] }
    | { readonly kind: "index"; readonly subject: Node; readonly index: Node }
    | { readonly kind: "unary"; readonly operator: Operator; readonly operand: Node }
    | { readonly kind: "chain"; readonly operands: readonly Node[]; readonly operators: readonly Operator[] }
    /** One value for each condition, and a last one for `else`. */
    | { readonly kind: "choice"; readonly conditions: readonly Node[]; readonly values: readonly Node[] }
    | { readonly kind: "call"; readonly name: string; readonly nameSpan: Span; readonly args: readonly Node[] }
  );

/** `name = value`, or a bare value. `a += b` is given as `a = a + b`. */
export interface Statement extends Span {
  readonly target?: Node & { readonly kind: "name" };
  readonly value: Node;
}

export const COMPARISONS: readonly string[] = ["==", "!=", "<", "<=", ">", ">=", "in", "not in", "is", "is not"];
/** Loosest first. */
const LEVELS = [["or"], ["and"], COMPARISONS, ["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "//", "%"]];
const ASSIGNMENT = /^(?:\*\*|\/\/|<<|>>|[-+*\/%&|^])?=$/;
const WORD_VALUES = new Map([["true", true], ["false", false], ["null", null]]);
const BACKTICKS_HINT = "Put text in quotes, and a column name with spaces or signs in `backticks`";

/** Statements split by `;`, `,` or a line end. There is at least one. */
export function parseStatements(text: string, limits?: Partial<Limits>): Statement[] {
  return withinStack(() => new Parser(tokenize(text), limitsOf(limits).maxNesting).statements());
}

/** One expression, which may run over several lines. */
export function parseExpression(text: string, limits?: Partial<Limits>): Node {
  const tokens = tokenize(text).filter(({ kind, value }) => kind !== "symbol" || value !== "\n");
  return withinStack(() => new Parser(tokens, limitsOf(limits).maxNesting).whole());
}

class Parser {
  #at = 0;
  #depth = 0;

  constructor(private readonly tokens: readonly Token[], private readonly maxNesting: number) {}

  whole(): Node {
    const node = this.#expression();
    if (this.#next.kind !== "end") throw this.#expected("an operator");
    return node;
  }

  statements(): Statement[] {
    const statements: Statement[] = [];
    while (this.#accept(";", "\n"));
    do {
      statements.push(this.#statement());
      if (this.#next.kind !== "end" && !this.#accept(";", ",", "\n")) throw this.#expected("an operator");
      while (this.#accept(";", "\n"));
    } while (this.#next.kind !== "end");
    return statements;
  }

  #statement(): Statement {
    const first = this.#next, left = this.#expression(), sign = this.#next;
    if (!ASSIGNMENT.test(this.#symbol())) return { ...this.#since(first), value: left };
    if (left.kind !== "name") throw errorAt(left, "Only a name can be assigned to", BACKTICKS_HINT);
    this.#at++;
    const right = this.#expression(), span = this.#since(first);
    const operators = [{ ...sign, value: sign.value.slice(0, -1) }];
    const value: Node = sign.value === "=" ? right : { ...span, kind: "chain", operands: [left, right], operators };
    return { ...span, target: left, value };
  }

  #expression(): Node {
    const first = this.#next, values = [this.#binary(0)], conditions: Node[] = [];
    while (this.#accept("if")) {
      conditions.push(this.#binary(0));
      this.#require("else");
      values.push(this.#binary(0));
    }
    return conditions.length === 0 ? values[0] : { ...this.#since(first), kind: "choice", conditions, values };
  }

  /** Operators of level `loosest` and tighter. */
  #binary(loosest: number): Node {
    const first = this.#next;
    let node = this.#unary();
    for (let level = this.#level(); level >= loosest; level = this.#level()) {
      const operands = [node], operators: Operator[] = [];
      while (this.#level() === level) {
        const token = this.#next, value = this.#operator();
        this.#at += value.split(" ").length;
        operators.push({ ...this.#since(token), value });
        operands.push(this.#binary(level + 1));
      }
      node = { ...this.#since(first), kind: "chain", operands, operators };
    }
    return node;
  }

  #operator(): string {
    const pair = `${this.#symbol()} ${this.#symbol(1)}`;
    return COMPARISONS.includes(pair) ? pair : this.#symbol();
  }

  #level(): number {
    const operator = this.#operator();
    return LEVELS.findIndex((level) => level.includes(operator));
  }

  #unary(): Node {
    const first = this.#next;
    if (this.#accept("not", "-", "+", "~")) {
      const operand = this.#nested(() =>
        first.value === "not" ? this.#binary(LEVELS.indexOf(COMPARISONS)) : this.#unary()
      );
      return { ...this.#since(first), kind: "unary", operator: first, operand };
    }
    const base = this.#suffixes(this.#atom()), power = this.#accept("**");
    if (!power) return base;
    const exponent = this.#nested(() => this.#unary());
    return { ...this.#since(first), kind: "chain", operands: [base, exponent], operators: [power] };
  }

  /** `a.f(b)` is `f(a, b)`, `a.b` is a name with a dot in it, and `a[0]` is an item of a list. */
  #suffixes(subject: Node): Node {
    let node = subject;
    for (let sign; (sign = this.#accept(".", "["));) {
      if (sign.value === "[") {
        const index = this.#nested(() => this.#expression());
        this.#require("]");
        return this.#nested(() => this.#suffixes({ ...this.#since(subject), kind: "index", subject: node, index }));
      }
      const member = this.#next;
      if (member.kind !== "name") throw this.#expected("a name");
      this.#at++;
      if (this.#symbol() === "(") {
        const call = node.kind === "name" && node.name === "char"
          ? this.#call({ ...this.#since(node), value: `char.${member.value}` }, [])
          : this.#call(member, [node]);
        return this.#nested(() => this.#suffixes({ ...call, start: subject.start }));
      }
      if (node.kind !== "name") throw this.#expected('"("');
      node = { ...this.#since(node), kind: "name", name: `${node.name}.${member.value}` };
    }
    return node;
  }

  #atom(): Node {
    const token = this.#next, span = spanning(token, token);
    const word = WORD_VALUES.get(this.#symbol());
    if (this.#accept("(", "[")) {
      const items = this.#items(token.value === "(" ? ")" : "]", () => [this.#expression()]);
      const grouping = token.value === "(" && items.length === 1 && this.#symbol(-2) !== ",";
      return grouping ? { ...items[0], isBracketed: true } : { ...this.#since(token), kind: "list", items };
    }
    if (token.kind === "end" || token.kind === "symbol" && word === undefined) throw this.#expected("a value");
    this.#at++;
    if (word !== undefined) return { ...span, kind: "literal", value: word };
    if (token.kind === "text") return { ...span, kind: "literal", value: token.value };
    if (token.kind === "number") return { ...span, kind: "literal", ...numberLiteral(token.value) };
    return this.#symbol() === "(" ? this.#call(token, []) : { ...span, kind: "name", name: token.value };
  }

  #call(name: Operator, leading: readonly Node[]): Node {
    this.#require("(");
    const args = this.#items(")", () => {
      // numpy's way to ask for a result for each record, which is the only kind there is here.
      if (this.#next.value !== "axis" || this.#symbol(1) !== "=") return [this.#expression()];
      this.#at += 2;
      if (spanText(this.#next) !== "0") throw this.#expected("0");
      this.#at++;
      return [];
    });
    return { ...this.#since(name), kind: "call", name: name.value, nameSpan: name, args: [...leading, ...args] };
  }

  #items(closing: string, item: () => Node[]): Node[] {
    return this.#nested(() => {
      const items: Node[] = [];
      while (this.#symbol() !== closing) {
        items.push(...item());
        if (!this.#accept(",")) break;
      }
      this.#require(closing);
      return items;
    });
  }

  #nested<Result>(parse: () => Result): Result {
    if (++this.#depth > this.maxNesting) {
      const message = `The expression is nested more than ${this.maxNesting} deep`;
      throw errorAt(this.tokens[this.#at - 1], message, "Raise the limit with --max-nesting");
    }
    const result = parse();
    this.#depth--;
    return result;
  }

  get #next(): Token {
    return this.tokens[this.#at];
  }

  #symbol(ahead = 0): string {
    const token = this.tokens[this.#at + ahead];
    return token?.kind === "symbol" ? token.value : "";
  }

  #since(first: Span): Span {
    return spanning(first, this.tokens[this.#at - 1]);
  }

  #accept(...symbols: string[]): Token | undefined {
    return symbols.includes(this.#symbol()) ? this.tokens[this.#at++] : undefined;
  }

  #require(symbol: string): void {
    if (!this.#accept(symbol)) throw this.#expected(quoted(symbol));
  }

  #expected(what: string): Error {
    const token = this.#next;
    const found = token.kind === "end" ? "the end of the expression" : quoted(spanText(token));
    const hint = this.#symbol() === "="
      ? "Compare with =="
      : /^(?:AND|OR|NOT|IN)$/.test(token.value)
      ? `Write it in lower case: ${token.value.toLowerCase()}`
      : /^[\p{L}\p{N}]/u.test(spanText(token))
      ? BACKTICKS_HINT
      : undefined;
    return errorAt(token, `Expected ${what}, found ${found}`, hint);
  }
}

function numberLiteral(digits: string): { value: Numeric; integer?: true } {
  const value = Number(digits);
  if (!Number.isFinite(value)) return { value };
  if (!/^(?:\d+$|0[xob])/i.test(digits)) return { value: readNumberCell(digits, PLAIN_FORMAT).value };
  return { value: Number.isSafeInteger(value) ? value : BigInt(digits), integer: true };
}
