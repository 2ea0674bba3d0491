import { InputError } from "../../base/errors.ts";
import { roundNumeric } from "../../values/decimal.ts";
import { NumberKind } from "../../values/numbers.ts";
import { formatNumber } from "../../values/to-text.ts";
import type { Batch } from "../../vector/batch.ts";
import { type BoundExpression, computed, constantTerm, eachRow, shared } from "../bound.ts";
import { sourcesOfAny } from "../column-format.ts";
import { compare } from "../compare.ts";
import { asColumn, convert } from "../convert.ts";
import { choose, coalesce, condition, connect, isNull, not } from "../logic.ts";
import type { Span } from "../span.ts";
import { interleave, type Numeric, pickRows, rowsWhere, type Type, type Vector } from "../vectors.ts";
import type { FunctionTable } from "./definition.ts";

/** As a number, which for a time is its microseconds. */
function numberOf(at: Span, term: BoundExpression): BoundExpression {
  return term.type === "time" ? { at, type: "number", run: term.run } : convert(term, "number");
}

function truncated(value: Numeric): Numeric {
  if (typeof value !== "number") return roundNumeric(value, 0, "trunc");
  if (!Number.isFinite(value)) throw new InputError(`Cannot make an integer of ${formatNumber(value)}`);
  return Math.trunc(value);
}

function nullIf(at: Span, term: BoundExpression, missing: BoundExpression): BoundExpression {
  const value = shared(term), { type, integer } = term;
  const test = compare(at, "==", value, missing), none = constantTerm(at, type, null);
  // The other cells are read as `wanted` only once the missing ones are gone, and in their column's format.
  const readAs = term.column === undefined
    ? undefined
    : (wanted: Type): BoundExpression => choose(at, [test], [constantTerm(at, wanted, null), convert(term, wanted)]);
  const run = (batch: Batch): Vector => {
    const { values } = test.run(batch), kept = pickRows(type, value.run(batch), rowsWhere(values, 0));
    return interleave(type, [kept, none.run(batch)], Int32Array.from(values));
  };
  return { at, type, integer, sources: sourcesOfAny([term]), readAs, run };
}

export const GENERAL_FUNCTIONS: FunctionTable = {
  where: {
    usage: "condition, a, b",
    help: "a where the condition holds, and otherwise b",
    takes: ["bool", "any"],
    build: (at, test, a, b) => choose(at, [test], [a, b]),
  },
  coalesce: {
    usage: "a, b, ...",
    help: "The first value that is not null",
    takes: ["any"],
    build: (at, ...values) => coalesce(at, values),
  },
  nullif: {
    usage: "x, missing",
    help: "Null where x equals missing, and otherwise x",
    takes: ["any"],
    build: nullIf,
  },
  is_empty: {
    usage: "x",
    help: "Whether x is null",
    aliases: ["is_null", "isnull", "isempty"],
    takes: ["any"],
    build: isNull,
  },
  is_number: {
    usage: "x",
    help: "Whether x reads as a number",
    takes: ["text"],
    build: (at, text) =>
      condition(at, (batch) => {
        const [holder, column] = asColumn(text, batch);
        return holder.tryNumbers(column).kinds.map((kind) => +(kind !== NumberKind.empty && kind !== NumberKind.text));
      }),
  },
  logical_and: {
    usage: "a, b",
    help: "a and b",
    takes: ["bool"],
    build: (at, ...terms) => connect(at, "and", terms),
  },
  logical_or: { usage: "a, b", help: "a or b", takes: ["bool"], build: (at, ...terms) => connect(at, "or", terms) },
  logical_xor: {
    usage: "a, b",
    help: "Whether exactly one of a and b holds",
    takes: ["bool"],
    build: (at, a, b) => compare(at, "!=", not(at, a), not(at, b)),
  },
  logical_not: { usage: "a", help: "not a", takes: ["bool"], build: not },
  int: {
    usage: "x",
    help: "x as an integer, cut towards zero",
    takes: ["any"],
    build: (at, term) => ({ ...eachRow(at, "number", [numberOf(at, term)], truncated, "decimal"), integer: true }),
  },
  float: {
    usage: "x",
    help: "x as the nearest 64-bit float",
    takes: ["any"],
    build: (at, term) => eachRow(at, "number", [numberOf(at, term)], Number, "binary"),
  },
  number: { usage: "x", help: "x as a number, with all its digits", takes: ["number"], build: computed },
  str: { usage: "x", help: "x as text", takes: ["text"], build: computed },
  bool: { usage: "x", help: "x as true or false", takes: ["bool"], build: computed },
};
