/** Conditions and choices. Each part runs only on the rows that the parts before it left open. */

import type { Batch } from "../vector/batch.ts";
import { gatherIndexes } from "../vector/storage.ts";
import { type BoundExpression, onRows } from "./bound.ts";
import { sourcesOfAny } from "./column-format.ts";
import { commonType, convert, readConstant } from "./convert.ts";
import type { Span } from "./span.ts";
import { type Flags, interleave, inverted, nullFlags, pickRows, rowsWhere, type Type, type Vector } from "./vectors.ts";

export function condition(at: Span, flagsOf: (batch: Batch) => Uint8Array): BoundExpression<Flags> {
  return { at, type: "bool", run: (batch) => ({ values: flagsOf(batch) }) };
}

export function not(at: Span, term: BoundExpression): BoundExpression<Flags> {
  const operand = convert(term, "bool");
  return condition(at, (batch) => inverted(operand.run(batch).values));
}

export function isNull(at: Span, term: BoundExpression): BoundExpression<Flags> {
  return condition(at, (batch) => nullFlags(term.run(batch)));
}

export function connect(at: Span, operator: "and" | "or", terms: readonly BoundExpression[]): BoundExpression<Flags> {
  const [first, ...others] = terms.map((term) => convert(term, "bool"));
  const undecided = operator === "and" ? 1 : 0;
  // A part is tested only where those before it hold, so one that may give an error hides the ranges after it.
  const firstOther = terms.findIndex((term) => !term.isOnlyRanges);
  const ranges = operator === "or"
    ? []
    : terms.slice(0, firstOther < 0 ? undefined : firstOther + 1).flatMap((term) => term.ranges ?? []);
  const connected = condition(at, (batch) => {
    const flags = first.run(batch).values.slice();
    for (const term of others) {
      const rows = rowsWhere(flags, undecided);
      if (rows.length === 0) break;
      const { values } = onRows(batch, rows, term.run);
      for (let i = 0; i < rows.length; i++) flags[rows[i]] = values[i];
    }
    return flags;
  });
  return { ...connected, ranges, isOnlyRanges: operator === "and" && firstOther < 0 };
}

/** The first value whose condition holds, or else the last. */
export function choose(
  at: Span,
  conditionTerms: readonly BoundExpression[],
  values: readonly BoundExpression[],
): BoundExpression {
  const conditions = conditionTerms.map((term) => convert(term, "bool"));
  return selection(at, values, (batch, index, rows, value) => {
    const passed = inverted(onRows(batch, rows, conditions[index].run).values);
    return { passed, chosen: onRows(batch, gatherIndexes(rows, rowsWhere(passed, 0)), value.run) };
  });
}

/** The first value that is not null. */
export function coalesce(at: Span, values: readonly BoundExpression[]): BoundExpression {
  return selection(at, values, (batch, _index, rows, value) => {
    const all = onRows(batch, rows, value.run), passed = nullFlags(all);
    return { passed, chosen: pickRows(value.type, all, rowsWhere(passed, 0)) };
  });
}

/** Offers the open `rows` to one value. `passed` flags those that it leaves, and `chosen` is its value for the rest. */
type Offer = (
  batch: Batch,
  index: number,
  rows: Int32Array,
  value: BoundExpression,
) => { passed: Uint8Array; chosen: Vector };

function selection(
  at: Span,
  terms: readonly BoundExpression[],
  offer: Offer,
  type: Type = selectionType(terms),
): BoundExpression {
  const values = terms.map((term) => convert(term, type));
  const run = (batch: Batch): Vector => {
    const owners = new Int32Array(batch.length), parts: Vector[] = [];
    let rows = rowsWhere(new Uint8Array(batch.length), 0);
    // Even a value that no row takes is run, since it may make the result binary.
    for (let index = 0; index < values.length - 1; index++) {
      const { passed, chosen } = offer(batch, index, rows, values[index]);
      parts.push(chosen);
      rows = gatherIndexes(rows, rowsWhere(passed, 1));
      for (let i = 0; i < rows.length; i++) owners[rows[i]] = index + 1;
    }
    parts.push(onRows(batch, rows, values.at(-1)!.run));
    return interleave(type, parts, owners);
  };
  const readable = (wanted: Type): boolean => terms.every((term) => canRead(term, wanted));
  const readAs = (wanted: Type): BoundExpression | undefined =>
    readable(wanted) ? selection(at, terms, offer, wanted) : undefined;
  return { at, type, integer: values.every((value) => value.integer), sources: sourcesOfAny(terms), readAs, run };
}

function canRead({ constant }: BoundExpression, type: Type): boolean {
  return typeof constant !== "string" || readConstant(constant, type) !== undefined;
}

/** Text, where a value such as "n/a" cannot take the type of the others. */
function selectionType(terms: readonly BoundExpression[]): Type {
  const type = commonType(terms);
  return type !== "null" && terms.every((term) => canRead(term, type)) ? type : "text";
}
