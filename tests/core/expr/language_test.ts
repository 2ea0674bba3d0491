import assert from "node:assert/strict";
import { Batch, compileExpression, type Schema } from "tk";
import { PLAIN_FORMAT } from "../../../core/values/column-format.ts";
import { Column } from "../../../core/vector/column.ts";
import { cellsStorage } from "../../../core/vector/storage.ts";
import { assertResults, failure, matching, results, table } from "./support.ts";

Deno.test("operators have Python's precedence and results", () => {
  assertResults({
    "-b**2": "-4",
    "b**3**2": "512",
    "b**-1": "0.5",
    "-a // b": "-4",
    "-a % b": "1",
    "a % -b": "-1",
    "1 // 0.1": "9",
    "a / b * 3 - 1": "9.5",
    "a - b - 1": "4",
    "1 + 1 << 2 | 1": "9",
    "a & 3 ^ 1": "2",
    "~a": "-8",
    "(2 ** 40 + a) & -2 | 2 ** 31": "1101659111430",
    "a / 0": "inf",
    "-a // 0": "-inf",
    "a % 0": "nan",
    "0 * -a": "0",
    "0x10 + 0b11 + 1_000 + .5e1": "1024",
    "(a > 1) & ~(b == 2)": "false",
    "(a > 1) ^ (b > 9)": "true",
    "(a > 1) + (b > 1)": "2",
    "not a == 1 and b == 2": "true",
    "!(a > 1) || b > 1 && True": "true",
    "1 < b < a <= 7": "true",
    "1 < a < b": "false",
    "'low' if a < 5 else 'mid' if a < 9 else 'high'": "mid",
    "a >\n 1 # a comment": "true",
  }, table({ a: ["7"], b: ["2"] }));
});

Deno.test("an empty cell is null, and nan is not", () => {
  assertResults({
    "x + 1": "2||nan",
    "x ** 0": "1||1",
    "x < 5": "true|false|false",
    "x >= 5": "false|false|false",
    "x != 1": "false|true|true",
    "x == null": "false|true|false",
    "x * 2 is not null": "true|false|true",
    "x * 2 == ''": "false|true|false",
    "coalesce(x * 2, 0)": "2|0|nan",
    "sqrt(x)": "1||nan",
    "len(x)": "1|0|3",
  }, table({ x: ["1", "", "nan"] }));
});

Deno.test("text is ordered by value where both cells are numbers, and is equal only if it is the same", () => {
  const batch = table({ a: ["9", "b", "9", "", "1.0", "\uffff"], b: ["10", "a", "x", "1", "1", "😀"] });
  assert.deepEqual(matching("a < b", batch), [0, 2, 5]);
  assert.deepEqual(matching("a >= b", batch), [1, 4]);
  assert.deepEqual(matching("a == b", batch), []);
  assert.deepEqual(matching("b == '1'", batch), [3, 4]);
});

Deno.test("in tests against a list, or for a part of a text", () => {
  assertResults({
    "x in [1, 'n/a']": "true|true|false|false",
    "x not in ('1.0', '')": "false|true|true|false",
    "x in ['a', 'b', 'c', 'd', '7']": "false|false|true|false",
    "x in ['n/a', 1, 2, 3, 4, 5, null]": "true|true|false|true",
    "x in []": "false|false|false|false",
    "x in ('n/a7')": "false|false|false|false",
    "'/' in x": "false|true|false|false",
  }, table({ x: ["1.0", "n/a", "7", ""] }));
});

Deno.test("integers beyond 2^53 stay exact", () => {
  assertResults({
    "id == 9007199254740993": "true|false|false",
    "id > 9007199254740992": "true|false|false",
    "id in [1, 2, 3, 4, 5, 9007199254740993]": "true|false|true",
    "id + 1": "9007199254740994|9007199254740993|6",
    "-id": "-9007199254740993|-9007199254740992|-5",
    "id % 10": "3|2|5",
    "id * 3 / 3": "9007199254740993|9007199254740992|5",
    "id - 9007199254740992": "1|0|-9007199254740987",
    "max(int(id), 6)": "9007199254740993|9007199254740992|6",
    "where(id > 5, id + 0, 0.5)": "9007199254740993|9007199254740992|0.5",
  }, table({ id: ["9007199254740993", "9007199254740992", "5"] }));
  assertResults({ "2 ** 64 - 1": "18446744073709551615", "10 ** 10 ** 10": "inf", "1e30 * 10": "1e+31" });
});

Deno.test("a part that is not reached for a row raises no error for it", () => {
  assertResults({
    "kind == 'n' and v > 1": "false|true|false",
    "kind != 'n' or v > 1": "true|true|false",
    "v * 2 if kind == 'n' else -1": "-1|10|0",
    "where(is_number(v), v + 1, null)": "|6|1",
    "nullif(v, 'abc') + 1": "|6|1",
    "coalesce(1, v * 2)": "1|1|1",
  }, table({ kind: ["t", "n", "n"], v: ["abc", "5", "0"] }));
});

Deno.test("a bad cell is named with its line, column and row, also behind a short cut", () => {
  const batch = table({ kind: ["t", "n", "n"], v: ["abc", "5", "oops"] });
  for (const text of ["kind == 'n' and v > 1", "where(kind == 't', 0, v)", "kind == 'n' and (v == '5' or int(v))"]) {
    const { message, status, details } = failure(() => results(text, batch));
    assert.deepEqual([message, status], ['Expected a number, found "oops"', 1]);
    assert.deepEqual([details.at, details.row], [{ line: 4, column: "v" }, 2]);
  }
  assert.deepEqual(failure(() => results("upper(v) + 1", batch)).details.at, { line: 2, column: "upper(v)" });
  assert.match(failure(() => results("t - t", table({ t: ["2024-01-01"] }))).details.hint!, /time_diff/);
  assert.match(failure(() => results("v & 1", table({ v: ["1.5"] }))).message, /whole number, found 1.5/);
});

Deno.test("a column's own spelling of numbers applies, through a choice too", () => {
  const plain = table({ x: ["1,5", ""] });
  const storage = cellsStorage(plain.cells(0), { ...PLAIN_FORMAT, decimal: "," });
  const batch = new Batch(plain.schema, 2, { columns: [new Column(storage, "string")] });
  assertResults({ "x * 2": "3|", "coalesce(x, '2') * 2": "3|4", "coalesce(x, 'none')": "1,5|none" }, batch);
});

Deno.test("each result has a type, and a bare column is given by position", async () => {
  const schema: Schema = [
    { name: "n", type: "int32" },
    { name: "f", type: "float32" },
    { name: "t", type: "time" },
    { name: "ok", type: "bool" },
    { name: "s", type: "string" },
  ];
  const batch = Batch.fromRows(schema, [[-3, 0.1, 1_500_000n, true, "x"], [null, 2, null, null, null]]);
  const types = {
    "n * 2": "int64",
    "n / 2": "float64",
    "f": "float32",
    "t + 1": "time",
    "t - t": "int64",
    "n > 1": "bool",
    "str(n)": "string",
    "len(s)": "int64",
  };
  for (const [text, type] of Object.entries(types)) assert.equal((await compileExpression(text, schema)).type, type);
  assertResults(
    { "n * 2": "-6|", "f == 0.1": "true|false", "not ok": "false|true", "concat(f, ok)": "0.1true|2" },
    batch,
  );
  assert.equal((await compileExpression("(S)", schema)).evaluate(batch), 4);
  assert.deepEqual((await compileExpression("s if n else f", schema)).columns, [0, 1, 4]);
});

Deno.test("names may be odd, and a column hides a constant", async () => {
  const batch = table({ "unit price": ["2"], "a`b": ["3"], "user.größe": ["4"], e: ["5"], ["__proto__"]: ["6"] });
  assertResults({ "`unit price` + `a``b` + user.größe + e + __proto__": "20", "pi": String(Math.PI) }, batch);
  const { matches } = await compileExpression("e == 5 and k == 1", batch.schema, { constants: { e: 0, k: 1 } });
  assert.deepEqual([...matches(batch)], [0]);
});

Deno.test("a number chosen in place of a duration is rounded as one, whatever else is in its batch", () => {
  assertResults({ "max(n, duration(1))": "3" }, table({ n: ["2.7"] }));
  assertResults({ "max(n, duration(1))": "3|9007199254740993" }, table({ n: ["2.7", "9007199254740993"] }));
  assert.match(failure(() => results("nan if true else duration(1)")).message, /out of range for a duration/);
});

Deno.test("a computed null is null in arithmetic, and an endless pattern is refused", () => {
  assertResults({ "-nullif(null, true)": "" });
  assert.match(failure(() => results(`time("1", "${"x".repeat(80_000)}")`)).message, /at most 1000 characters/);
});
