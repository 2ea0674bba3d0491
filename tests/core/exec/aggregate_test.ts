import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, createGrouping, textSchema } from "tk";
import { roundResult } from "../../../core/exec/aggregate/round.ts";
import { createAggregation } from "../../../core/exec/mod.ts";
import { Column } from "../../../core/vector/column.ts";
import { cellsStorage } from "../../../core/vector/storage.ts";
import { batchesOf, cell, collect, compareCells, rowsOf, SEEDED, streamOf, textRows } from "./tables.ts";

const SCHEMA = textSchema(["k", "v"]);
const key = fc.constantFrom("a", "b", "c", "");
const sixteenths = fc.integer({ min: -1e9, max: 1e9 }).map((count) => String(count / 16));
const decimal = fc.integer({ min: -1e9, max: 1e9 }).map((count) => String(count / 1000));
const pairs = (value) =>
  fc.array(fc.tuple(key, fc.oneof(value, value, fc.constant(""))), { maxLength: 60, size: "max" });

const group = (statements, rows, keys = [0], schema = SCHEMA) =>
  streamOf(schema, rows).aggregate({ kind: "group", keys, statements });
const overAll = async (statements, values) => (await collect(group(statements, values.map((v) => ["", v]), [])))[0];

function plainGroups(rows) {
  return [...Map.groupBy(rows, ([k]) => k)].map((
    [k, members],
  ) => [k, members.map(([, v]) => v).filter(Boolean), members]);
}

Deno.test("group counts and picks cells as a plain version does", () =>
  fc.assert(
    fc.asyncProperty(pairs(cell), async (rows) => {
      const expected = plainGroups(rows).map(([k, cells, members]) =>
        [
          [k, members.length, cells.length, new Set(cells).size, cells[0], cells.at(-1)],
          [cells.toSorted(compareCells)[0], cells.toSorted((a, b) => compareCells(b, a))[0]],
        ].flat().map((value) => String(value ?? ""))
      );
      const statements = "count(), count(v), distinct(v), first(v), last(v), min(v), max(v)";
      assert.deepEqual(await collect(group(statements, rows)), expected);
    }),
    SEEDED,
  ));

Deno.test("group computes as exact fractions do", () =>
  fc.assert(
    fc.asyncProperty(pairs(sixteenths), async (rows) => {
      const actual = await collect(group("sum(v), mean(v), variance(v), median(v)", rows));
      plainGroups(rows).forEach(([, cells], index) => {
        const whole = cells.map((text) => BigInt(text * 16)).sort((a, b) => Number(a - b)), n = whole.length;
        const sum = whole.reduce((a, b) => a + b, 0n), squares = whole.reduce((a, b) => a + b * b, 0n);
        const variance = Number(BigInt(n) * squares - sum * sum) / 256 / n / (n - 1);
        const median = n && Number(whole[n >> 1] + whole[(n - 1) >> 1]) / 32;
        [Number(sum) / 16, Number(sum) / 16 / n, variance, median].forEach((expected, column) => {
          const found = actual[index][column + 1];
          if (n === 0 || Number.isNaN(expected)) assert.equal(found, "");
          else assert.ok(Math.abs(found - expected) <= Math.abs(expected) * 6e-15, `${found} is not ${expected}`);
        });
      });
    }),
    SEEDED,
  ));

Deno.test("one group of all gives what one of several groups gives", () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        fc.tuple(fc.constant("min(v), max(v)"), pairs(cell)),
        fc.tuple(fc.constant(EVERY_NUMERIC), pairs(decimal)),
      ),
      async ([statements, pairs]) => {
        const rows = [["a", ""], ...pairs.map(([, v]) => ["a", v])];
        const [, among] = await collect(group(statements, [["b", ""], ...rows]));
        assert.deepEqual(await collect(group(statements, rows, [])), [among.slice(1)]);
      },
    ),
    SEEDED,
  ));

Deno.test("sums of integers are exact at any size", () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(fc.maxSafeInteger(), fc.bigInt()), { minLength: 1 }), async (values) => {
      assert.deepEqual(await overAll("sum(v)", values.map(String)), [`${values.reduce((a, b) => a + BigInt(b), 0n)}`]);
    }),
    SEEDED,
  ));

const EVERY_NUMERIC = "sum(v), mean(v), stddev(v), skew(v), kurtosis(v), quantile(v, 0.3), mode(v), max(v) - min(v)";
for (
  const [name, plan, rows] of [
    ["group of numbers", { kind: "group", keys: [0], statements: EVERY_NUMERIC }, pairs(decimal)],
    [
      "group of cells",
      { kind: "group", keys: [0], statements: "first(v),last(v),min(v),max(v),distinct(v)" },
      pairs(cell),
    ],
    ["frequency", { kind: "frequency", keys: [0, 1] }, rowsOf(2)],
    ["stats", { kind: "stats", median: true, distinct: true }, fc.oneof(pairs(decimal), rowsOf(2, cell, 6))],
  ]
) {
  Deno.test(`${name} is the same wherever the input is cut and merged`, () =>
    fc.assert(
      fc.asyncProperty(rows, fc.integer({ min: 1, max: 20 }), async (rows, size) => {
        const merged = await createAggregation(SCHEMA, plan);
        for (const batch of [Batch.fromRows(SCHEMA, []), ...batchesOf(SCHEMA, rows, size)]) {
          const part = await createAggregation(SCHEMA, plan);
          part.add(batch);
          merged.merge(structuredClone(part.state()));
        }
        const whole = await streamOf(SCHEMA, rows).aggregate(plan);
        assert.deepEqual(merged.finish().schema, whole.schema);
        assert.deepEqual(textRows(merged.finish()), await collect(whole));
      }),
      { ...SEEDED, numRuns: 60 },
    ));
}

Deno.test("extremes that were read with a decimal comma are the same numbers after a merge", async () => {
  const spelling = { decimal: ",", plainNumber: (text) => text.replaceAll(".", "").replace(",", ".") };
  const cells = Batch.fromRows(SCHEMA, [["", "1.200"], ["", "3,5"]]).cells(1);
  const column = new Column(cellsStorage(cells, spelling), "string");
  const plan = { kind: "group", keys: [], statements: "max(v), max(v) - min(v)" };
  const part = await createAggregation(SCHEMA, plan), merged = await createAggregation(SCHEMA, plan);
  part.add(new Batch(SCHEMA, 2, { columns: [column, column] }));
  merged.merge(structuredClone(part.state()));
  assert.deepEqual(textRows(merged.finish()), [["1.200", "1196.5"]]);
});

Deno.test("results are rounded as toPrecision rounds them", () => {
  const value = fc.oneof(fc.double({ noNaN: true, min: -1e15, max: 1e15 }), decimal.map((text) => text / 7));
  fc.assert(fc.property(value, (x) => roundResult(x) === Number(x.toPrecision(15))), { ...SEEDED, numRuns: 5000 });
});

Deno.test("small differences survive beside large values", async () => {
  assert.deepEqual(await overAll("sum(v)", ["1e100", "0.1", "-1e100", "0.2"]), ["0.3"]);
  assert.deepEqual(await overAll("stddev(v)", ["1000000000.5", "1000000001.5", "1000000002.5"]), ["1"]);
  assert.deepEqual(await overAll("stddev(v)", [1n, 2n, 3n].map((step) => `${2n ** 62n + step}`)), ["1"]);
  assert.deepEqual(await overAll("sum(v), mean(v)", ["inf", "1"]), ["inf", "inf"]);
});

Deno.test("one group of no records still has a result", async () => {
  assert.deepEqual(await overAll("count(), sum(v), min(v), stddev(v), median(v)", []), ["0", "", "", "", ""]);
});

Deno.test("a result may use keys, aggregates of expressions and earlier results", async () => {
  const rows = [["a", "0.1"], ["a", "0.4"]];
  const statements = "n = count(), r = max(v) - min(v), m = sum(v * 2) / n, label = upper(k)";
  assert.deepEqual(await collect(group(statements, rows)), [["a", "2", "0.3", "0.5", "A"]]);
});

Deno.test("extremes are numbers unless that would change them", async () => {
  const typesOf = async (v) => (await group("min(v), sum(v), first(v)", [["", v]], [])).schema.map(({ type }) => type);
  assert.deepEqual(await typesOf("7"), ["int64", "int64", "string"]);
  assert.deepEqual(await typesOf("1.50"), ["float64", "float64", "string"]);
  assert.deepEqual(await typesOf("007"), ["string", "int64", "string"]);
});

Deno.test("typed keys and times stay typed and exact", async () => {
  const schema = [{ name: "k", type: "uint64" }, { name: "t", type: "time" }], k = 2n ** 64n - 1n;
  const result = await group("a = min(t), b = mean(t)", [[k, 30n], [k - 1n, null], [k, 10n]], [0], schema);
  assert.deepEqual(await Array.fromAsync(result.rows()), [{ k, a: 10n, b: 20n }, { k: k - 1n, a: null, b: null }]);
  await assert.rejects(group("sum(t)", [], [0], schema), /holds times/);
});

Deno.test("population moments and the other quantile methods match worked values", async () => {
  const grouping = await createGrouping(SCHEMA, [], [
    ...["variance", "skew", "kurtosis"].map((name) => ({ name, function: name, column: 1, population: true })),
    ...["nearest", "exclusive"].map((method) => ({
      name: method,
      function: "quantile",
      column: 1,
      fraction: 0.8,
      method,
    })),
  ]);
  grouping.add(Batch.fromRows(SCHEMA, [..."24445579"].map((v) => ["", v])));
  assert.deepEqual(textRows(grouping.finish()), [["4", "0.65625", "2.78125", "7", "7.4"]]);
});

for (
  const [statements, message] of [
    ["m = avg(v)", /"avg" is not an aggregate/],
    ["m = v", /not a key/],
    ["m = sum(w)", /No column is named "w"/],
    ["m = sum(max(v))", /inside another/],
    ["m = quantile(v, 90)", /from 0 to 1/],
    ["m = sum()", /cannot take 0/],
    ["m = count(), m = sum(v)", /Two results/],
    ["m = sum(k)", /Expected a number, found "a"/],
  ]
) Deno.test(`group refuses ${statements}`, () => assert.rejects(group(statements, [["a", "1"]]), message));
