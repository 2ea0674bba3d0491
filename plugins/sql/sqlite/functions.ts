/** The functions of SQLite's manual that the runtime's build leaves out. A view or a constraint may use them too. */

import { quoted, UsageError } from "tk";
import type { Database, SqlValue } from "./connection.ts";

const ROUNDING: Record<string, (x: number) => number> = {
  ceil: Math.ceil,
  ceiling: Math.ceil,
  floor: Math.floor,
  trunc: Math.trunc,
};
const logarithm = (of: (x: number) => number) => (x: number): number => x > 0 ? of(x) : NaN;
/** A name may have two numbers of arguments. */
const MATH: [string, (...numbers: number[]) => number][] = [
  ...(["acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cos", "cosh", "exp", "pow"] as const)
    .map((name): [string, typeof Math.pow] => [name, Math[name]]),
  ...(["sin", "sinh", "sqrt", "tan", "tanh"] as const).map((name): [string, typeof Math.sin] => [name, Math[name]]),
  ["degrees", (x) => x * (180 / Math.PI)],
  ["radians", (x) => x * (Math.PI / 180)],
  ["ln", logarithm(Math.log)],
  ["log", logarithm(Math.log10)],
  ["log", (base, x) => base > 1 && x > 0 ? Math.log(x) / Math.log(base) : NaN],
  ["log10", logarithm(Math.log10)],
  ["log2", logarithm(Math.log2)],
  ["mod", (x, y) => x % y],
  ["pi", () => Math.PI],
  ["power", Math.pow],
];
const OPTIONS = { deterministic: true, useBigIntArguments: true };

/** NaN, which SQLite makes NULL, for what is no number. */
function numberOf(value: SqlValue): number {
  if (typeof value === "string") return /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(value) ? Number(value) : NaN;
  return value === null || value instanceof Uint8Array ? NaN : Number(value);
}

/** Gives what to call after a statement: it throws what a function threw, which Deno 2.6 takes for the end of the rows. */
export function addFunctions(database: Database): () => void {
  for (const [name, round] of Object.entries(ROUNDING)) {
    database.function(name, OPTIONS, (value) => typeof value === "bigint" ? value : round(numberOf(value)));
  }
  for (const [name, compute] of MATH) {
    const call = (...values: SqlValue[]): number => {
      const numbers = values.map(numberOf);
      return numbers.includes(NaN) ? NaN : compute(...numbers);
    };
    // The runtime takes the number of arguments from `length`.
    database.function(name, OPTIONS, Object.defineProperty(call, "length", { value: compute.length }));
  }
  let last: { pattern: string; regex: RegExp } | undefined, failure: UsageError | undefined;
  database.function("regexp", OPTIONS, (pattern, text) => {
    if (pattern === null || text === null) return null;
    try {
      if (last?.pattern !== String(pattern)) last = { pattern: String(pattern), regex: regexOf(String(pattern)) };
      return BigInt(last.regex.test(String(text)));
    } catch (error) {
      const reason = (error as Error).message.replace(/^.*: /s, "");
      throw failure = new UsageError(`Cannot use ${quoted(String(pattern))} as a regular expression: ${reason}`);
    }
  });
  return () => {
    if (failure) throw failure;
  };
}

/** As in tk's expressions, flags may come first: `(?i)`. */
function regexOf(pattern: string): RegExp {
  const [, flags = "", source] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(pattern)!;
  return new RegExp(source, `u${flags}`);
}
