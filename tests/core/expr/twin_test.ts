// The plain twin: each generated expression comes with a function that works out its value for one row.

import assert from "node:assert/strict";
import fc from "fast-check";
import { compareNumerics, Decimal, type Numeric } from "../../../core/values/decimal.ts";
import { formatValue } from "../../../core/values/to-text.ts";
import { failure, results, table } from "./support.ts";

type Row = Record<string, string>;
type Num = Numeric | null;
type Twin<Value> = { text: string; at(row: Row): Value };

class NotANumber extends Error {}

const tidy = (value: bigint) => Number.isSafeInteger(Number(value)) ? Number(value) : value;
const isNumber = (cell: string) => /^(-?[\d.]+|nan)$/.test(cell);
const isWhole = (value: Num) => typeof value === "bigint" || Number.isSafeInteger(value);

function toNumber(cell: string): Num {
  if (cell === "") return null;
  if (!isNumber(cell)) throw new NotANumber();
  return /^-?\d+$/.test(cell) ? tidy(BigInt(cell)) : Number(cell);
}

function calculate(operator: string, a: Num, b: Num): Num {
  if (a === null || b === null) return null;
  if (Number.isNaN(a) || Number.isNaN(b)) return NaN;
  const x = Decimal.of(a), y = Decimal.of(b);
  const result = operator === "*" ? x.times(y) : x.plus(operator === "+" ? y : y.negated());
  return isWhole(a) && isWhole(b) ? tidy(result.toBigInt()) : result.simplest();
}

function relate(operator: string, a: Num, b: Num): boolean {
  if (operator === "!=") return !relate("==", a, b);
  if (a === null || b === null) return operator === "==" && a === b;
  const order = compareNumerics(a, b);
  return { "==": order === 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0 }[operator]!;
}

function relateText(operator: string, a: string, b: string): boolean {
  if (operator === "==" || operator === "!=") return (a === b) === (operator === "==");
  if (a === "" || b === "") return false;
  if (isNumber(a) && isNumber(b)) return relate(operator, toNumber(a), toNumber(b));
  const points = (text: string) => [...text].map((c) => c.codePointAt(0)!.toString(16).padStart(6, "0")).join("");
  return relate(operator, Number(points(a) > points(b)), Number(points(a) < points(b)));
}

const NUMBERS = ["0", "1", "-2", "10", "0.5", "1.0", "9007199254740991", "9007199254740993", "-9007199254740993"];
const WORDS = ["", "a", "ab", "ba", "aab", "é", "😀", "\uffff", "10", "9"];
const twin = <Value>(text: string, at: (row: Row) => Value): Twin<Value> => ({ text: `(${text})`, at });
const relation = fc.constantFrom("==", "!=", "<", "<=", ">", ">=");

const { number, bool, text } = fc.letrec<{ number: Twin<Num>; bool: Twin<boolean>; text: Twin<string> }>((tie) => {
  const [number, bool, text] = [tie("number"), tie("bool"), tie("text")];
  const depth = { maxDepth: 4, depthIdentifier: "expression" };
  const choice = <Value>(value: fc.Arbitrary<Twin<Value>>) =>
    fc.tuple(value, bool, value).map(([a, c, b]) =>
      twin(`${a.text} if ${c.text} else ${b.text}`, (row) => c.at(row) ? a.at(row) : b.at(row))
    );
  return {
    number: fc.oneof(
      depth,
      fc.constantFrom("x", "y").map((name) => twin(`number(${name})`, (row) => toNumber(row[name]))),
      fc.constantFrom(...NUMBERS).map((digits) => twin(digits, () => toNumber(digits))),
      fc.tuple(number, fc.constantFrom("+", "-", "*"), number).map(([a, sign, b]) =>
        twin(`${a.text} ${sign} ${b.text}`, (row) => calculate(sign, a.at(row), b.at(row)))
      ),
      fc.tuple(number, number).map(([a, b]) => twin(`coalesce(${a.text}, ${b.text})`, (row) => a.at(row) ?? b.at(row))),
      choice(number),
    ),
    text: fc.oneof(
      depth,
      fc.constantFrom("s", "x").map((name) => twin(name, (row) => row[name])),
      fc.constantFrom(...WORDS).map((word) => twin(`"${word}"`, () => word)),
      fc.tuple(text, text).map(([a, b]) =>
        twin(`concat(${a.text}, "a", ${b.text})`, (row) => `${a.at(row)}a${b.at(row)}`)
      ),
      fc.tuple(text, text).map(([a, b]) => twin(`coalesce(${a.text}, ${b.text})`, (row) => a.at(row) || b.at(row))),
      choice(text),
    ),
    bool: fc.oneof(
      depth,
      fc.tuple(relation, fc.constantFrom(...NUMBERS)).map(([sign, digits]) =>
        twin(`y ${sign} ${digits}`, (row) => relate(sign, toNumber(row.y), toNumber(digits)))
      ),
      fc.tuple(number, relation, number).map(([a, sign, b]) =>
        twin(`${a.text} ${sign} ${b.text}`, (row) => relate(sign, a.at(row), b.at(row)))
      ),
      fc.tuple(text, relation, text).map(([a, sign, b]) =>
        twin(`${a.text} ${sign} ${b.text}`, (row) => relateText(sign, a.at(row), b.at(row)))
      ),
      fc.tuple(fc.constantFrom("includes", "startsWith", "endsWith"), text, text).map(([method, a, b]) => {
        const name = method === "includes" ? "contains" : method.toLowerCase();
        return twin(`${name}(${a.text}, ${b.text})`, (row) => a.at(row)[method](b.at(row)));
      }),
      fc.tuple(text, fc.subarray(WORDS, { minLength: 1 })).map(([a, words]) =>
        twin(`${a.text} in ${JSON.stringify(words)}`, (row) => words.includes(a.at(row)))
      ),
      fc.tuple(bool, bool).map(([a, b]) => twin(`${a.text} and ${b.text}`, (row) => a.at(row) && b.at(row))),
      fc.tuple(bool, bool).map(([a, b]) => twin(`${a.text} or not ${b.text}`, (row) => a.at(row) || !b.at(row))),
    ),
  };
});

const record = fc.record({
  x: fc.constantFrom(...NUMBERS, "", "nan"),
  y: fc.constantFrom(...NUMBERS, ...NUMBERS, "", "oops"),
  s: fc.constantFrom(...WORDS),
});

Deno.test("a batch at a time gives what a row at a time gives, errors included", () => {
  const agree = (expression: Twin<Num | boolean | string>, rows: Row[]) => {
    const batch = table({ x: rows.map(({ x }) => x), y: rows.map(({ y }) => y), s: rows.map(({ s }) => s) });
    const expected = rows.map((row) => {
      try {
        const value = expression.at(row);
        return formatValue(value === 0 ? 0 : value, "string");
      } catch (error) {
        if (!(error instanceof NotANumber)) throw error;
      }
    });
    const good = Int32Array.from(rows.keys()).filter((row) => expected[row] !== undefined);
    assert.deepEqual(results(expression.text, batch.take(good)), expected.filter((value) => value !== undefined));
    if (good.length === rows.length) return;
    const { row, at } = failure(() => results(expression.text, batch)).details;
    assert.deepEqual([expected[row!], at], [undefined, { line: row! + 2, column: "y" }]);
  };
  const rows = fc.array(record, { minLength: 1, maxLength: 12 });
  fc.assert(fc.property(fc.oneof(number, bool, text), rows, agree), { seed: 1, numRuns: 2000 });
});
