import type { Cells } from "../../base/cells.ts";
import { UsageError } from "../../base/errors.ts";
import type { BoundExpression, RowFunction } from "../bound.ts";
import type { ExpressionOptions } from "../mod.ts";
import { errorAt, type Span } from "../span.ts";
import type { Type } from "../vectors.ts";

/**
 * What an argument is read as. `float` is a number that is never a bigint, `whole` a float with no fraction, and `any`
 * is left as it is.
 */
export type Parameter = Exclude<Type, "null"> | "float" | "whole" | "any";

interface Described {
  /** The arguments as the manual shows them. `b?` may be left out, and `...` stands for more of the same. */
  readonly usage: string;
  readonly help: string;
  readonly aliases?: readonly string[];
  /** One for each argument. The last stands for any further ones. */
  readonly takes: readonly Parameter[];
  /** For a function from text to text: the arguments from this position on are put in the result, as the first is. */
  readonly insertsFrom?: number;
}

/** Where a function is called, and what the expression's options ask of it. */
export type CallSite = Span & Pick<ExpressionOptions, "zone" | "numpy">;

/** Does what a row function does, on the bytes of its first argument, where the others are written in the expression. */
// deno-lint-ignore no-explicit-any
export type BytesFunction = (cells: Cells, ...constants: any[]) => Cells | undefined;

/** A function is a plain one of a row's values, or builds its own term. */
export type Definition =
  & Described
  & (
    | {
      readonly gives: Exclude<Type, "null"> | "integer";
      readonly row: RowFunction;
      readonly onBytes?: BytesFunction;
    }
    | { build(at: CallSite, ...args: BoundExpression[]): BoundExpression }
  );

export type FunctionTable = Readonly<Record<string, Definition>>;

/**
 * Makes something, once, of an argument that must be text written in the expression. So no cell ever becomes a pattern.
 * A UsageError from `prepare` is shown at the argument.
 */
export function prepared<Result>(term: BoundExpression, what: string, prepare: (text: string) => Result): Result {
  if (typeof term.constant !== "string") throw errorAt(term.at, `Expected ${what} in quotes`);
  try {
    return prepare(term.constant);
  } catch (error) {
    throw error instanceof UsageError ? errorAt(term.at, error.message, error.details.hint) : error;
  }
}
