import { isOrderedByTime } from "../values/date-format.ts";
import { compareNumerics } from "../values/decimal.ts";
import { NumberKind } from "../values/numbers.ts";
import { TIME_KIND } from "../values/order.ts";
import type { Batch } from "../vector/batch.ts";
import { type BoundExpression, eachRow, shared } from "./bound.ts";
import { asColumn, commonType, convert, readConstant } from "./convert.ts";
import { condition, connect, isNull, not } from "./logic.ts";
import type { Span } from "./span.ts";
import { equalCells, orderOfCells, type TextTest } from "./text-bytes.ts";
import { cellsContain, LONGEST_SEARCH } from "./text-kernels.ts";
import { exactAt, type Flags, type Numbers, numbersOf, scalarReader } from "./vectors.ts";

type Relation = "==" | "<" | "<=";

/** HOT PATH. Null is NaN, for which all three are false. */
const FLOAT_LOOPS: Record<Relation, (a: Float64Array, b: Float64Array, out: Uint8Array) => void> = {
  "=="(a, b, out): void {
    for (let row = 0, count = out.length; row < count; row++) out[row] = a[row] === b[row] ? 1 : 0;
  },
  "<"(a, b, out): void {
    for (let row = 0, count = out.length; row < count; row++) out[row] = a[row] < b[row] ? 1 : 0;
  },
  "<="(a, b, out): void {
    for (let row = 0, count = out.length; row < count; row++) out[row] = a[row] <= b[row] ? 1 : 0;
  },
};

/** Up to this many values, comparing with each is faster than a look-up. */
const SHORT_LIST = 4;

export function compare(
  at: Span,
  operator: string,
  left: BoundExpression,
  right: BoundExpression,
): BoundExpression<Flags> {
  if (operator === "!=") return not(at, compare(at, "==", left, right));
  if (operator === ">" || operator === ">=") return compare(at, operator.replace(">", "<"), right, left);
  const relation = operator as Relation;
  if (relation === "==" && (isNullConstant(left) || isNullConstant(right))) {
    return isNull(at, isNullConstant(left) ? right : left);
  }
  let type = commonType([left, right]);
  if (type === "text" && relation === "==") {
    return withRange(testText(at, equalCells, left, right), relation, [left, right], [left, right]);
  }
  if (type === "text" && (isDate(left) || isDate(right))) type = "time";
  if (type === "text") return orderText(at, relation, convert(left, "text"), convert(right, "text"));
  // A float32 equals the literal that it prints as.
  const single = (left.fieldType ?? right.fieldType) === "float32" && (left.constant ?? right.constant) !== undefined;
  const [a, b] = [left, right].map((term) => {
    if (type === "time") return convert(term, "time");
    const number = convert(type === "bool" ? convert(term, "bool") : term, "number");
    return single
      ? eachRow(at, "number", [number], (value) => Math.fround(Number(value))) as BoundExpression<Numbers>
      : number;
  });
  const test = condition(at, (batch) => compareNumbers(relation, a.run(batch), b.run(batch)));
  return single ? test : withRange(test, relation, [left, right], [a, b]);
}

/** Notes the range where a column is compared, in its own type, with a constant. `read` are the sides as compared. */
function withRange(
  test: BoundExpression<Flags>,
  relation: Relation,
  sides: readonly BoundExpression[],
  read: readonly BoundExpression[],
): BoundExpression<Flags> {
  const side = sides.findIndex(({ column, fieldType }) => column !== undefined && fieldType !== undefined);
  if (side < 0) return test;
  const { column, type, zone } = sides[side], { constant } = read[1 - side];
  const isPlain = type === read[side].type && type !== "bool" && (type !== "time" || zone === undefined);
  if (!isPlain || constant === undefined || constant === null) return test;
  const value = Number(constant),
    [least, most] = [1, 0].map((bounded) =>
      relation === "==" || side === bounded ? value : bounded ? -Infinity : Infinity
    );
  const range = { column: column!, least, most, text: type === "text" ? constant as string : undefined };
  return { ...test, ranges: [range], isOnlyRanges: true };
}

function isNullConstant({ constant }: BoundExpression): boolean {
  return constant === null || constant === "";
}

function isDate({ constant }: BoundExpression): boolean {
  if (typeof constant !== "string" || !isOrderedByTime(constant)) return false;
  // One with two readings is refused later, with a hint.
  return readConstant(constant, "time") !== undefined || !/^\d{4}/.test(constant);
}

function holds(relation: Relation, order: number): boolean {
  return relation === "<" ? order < 0 : relation === "<=" ? order <= 0 : order === 0;
}

/** Of two values that have the same float. Beside a binary float, only an integer keeps its digits. */
function orderOfTie(left: Numbers, right: Numbers, row: number): number {
  const a = exactAt(left, row), b = exactAt(right, row);
  if (!left.isBinary && !right.isBinary) return compareNumerics(a, b);
  return +((a as bigint) > (b as bigint)) - +((a as bigint) < (b as bigint));
}

function compareNumbers(relation: Relation, left: Numbers, right: Numbers): Uint8Array {
  const a = left.values, b = right.values, flags = new Uint8Array(a.length);
  FLOAT_LOOPS[relation](a, b, flags);
  if (left.exact || right.exact) {
    // Rounding keeps order, so only a tie can be wrong.
    for (let row = 0; row < flags.length; row++) {
      if (a[row] === b[row]) flags[row] = +holds(relation, orderOfTie(left, right, row));
    }
  }
  if (relation === "==" && left.nulls && right.nulls) {
    for (let row = 0; row < flags.length; row++) flags[row] |= left.nulls[row] & right.nulls[row];
  }
  return flags;
}

/** By value where both cells are numbers, by time where both are dates, and otherwise by code point. */
function orderText(
  at: Span,
  relation: Relation,
  left: BoundExpression,
  right: BoundExpression,
): BoundExpression<Flags> {
  return condition(at, (batch) => {
    const [a, b] = [left, right].map((term) => {
      const [holder, column] = asColumn(term, batch), ordered = holder.orderValues(column, "value");
      return { ...ordered, cells: holder.borrowedCells(column), numbers: numbersOf(holder.parts.columns[column]) };
    });
    const flags = compareNumbers(relation, a.numbers, b.numbers);
    for (let row = 0; row < flags.length; row++) {
      const aKind = a.kinds[row], bKind = b.kinds[row];
      if (aKind === NumberKind.empty || bKind === NumberKind.empty || Math.max(aKind, bKind) < NumberKind.text) {
        continue;
      }
      const order = aKind === TIME_KIND && bKind === TIME_KIND
        ? compareNumerics(a.fineTimes?.get(row) ?? a.values[row], b.fineTimes?.get(row) ?? b.values[row])
        : orderOfCells(a.cells, b.cells, row);
      flags[row] = +holds(relation, order);
    }
    return flags;
  });
}

export function testText(
  at: Span,
  test: TextTest,
  textTerm: BoundExpression,
  partTerm: BoundExpression,
): BoundExpression<Flags> {
  const text = convert(textTerm, "text"), part = convert(partTerm, "text");
  return condition(at, (batch) => test(text.run(batch).cells(), part.run(batch).cells()));
}

export function contains(at: Span, text: BoundExpression, part: BoundExpression): BoundExpression<Flags> {
  const { constant } = part;
  if (typeof constant === "string" && constant.length <= LONGEST_SEARCH) {
    return testText(at, (cells) => cellsContain(cells, constant), text, part);
  }
  const args = [convert(text, "text"), convert(part, "text")];
  return eachRow(at, "bool", args, (whole: string, piece: string) => whole.includes(piece)) as BoundExpression<Flags>;
}

/** Joins conditions on one batch, without the short cuts that would make a shared term run again. */
export function combine(
  at: Span,
  operator: "and" | "or",
  terms: readonly BoundExpression<Flags>[],
): BoundExpression<Flags> {
  if (terms.length === 1) return terms[0];
  return condition(at, (batch) => {
    const flags = new Uint8Array(batch.length).fill(operator === "and" ? 1 : 0);
    for (const term of terms) {
      const { values } = term.run(batch);
      if (operator === "and") { for (let row = 0; row < flags.length; row++) flags[row] &= values[row]; }
      else for (let row = 0; row < flags.length; row++) flags[row] |= values[row];
    }
    return flags;
  });
}

export function isAmong(at: Span, term: BoundExpression, items: readonly BoundExpression[]): BoundExpression<Flags> {
  const subject = shared(term);
  const texts = items.filter(({ constant }) => subject.type === "text" && typeof constant === "string");
  const plain = subject.type === "text" || subject.type === "number" && subject.fieldType !== "float32";
  const numbers = items.filter(({ constant }) => plain && typeof constant === "number" && Math.abs(constant) < 2 ** 53);
  const grouped = new Set([...texts, ...numbers]);
  const equals = (item: BoundExpression): BoundExpression<Flags> => compare(at, "==", subject, item);
  const anyOf = (group: readonly BoundExpression[]): BoundExpression<Flags> =>
    group.length > SHORT_LIST ? lookUp(at, subject, group) : combine(at, "or", group.map(equals));
  const tests = [texts, numbers].filter((group) => group.length > 0).map(anyOf);
  for (const item of items) if (!grouped.has(item)) tests.push(equals(item));
  // Text is tried first, so that "n/a" in [1, "n/a"] is never read as a number.
  return subject.column !== undefined && tests.length > 1 ? connect(at, "or", tests) : combine(at, "or", tests);
}

function lookUp(at: Span, term: BoundExpression, constants: readonly BoundExpression[]): BoundExpression<Flags> {
  const subject = convert(term, constants[0].type), known = new Set(constants.map(({ constant }) => constant));
  return condition(at, (batch: Batch) => {
    const read = scalarReader(subject.type, subject.run(batch)), flags = new Uint8Array(batch.length);
    for (let row = 0; row < flags.length; row++) flags[row] = +known.has(read(row));
    return flags;
  });
}
