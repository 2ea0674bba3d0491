import assert from "node:assert/strict";
import fc from "fast-check";
import { withFiles } from "../../support/tk.ts";
import { sortRecords } from "../../../core/exec/mod.ts";
import { cell, collect, compareCells, compareText, rowsOf, SEEDED, streamOf } from "./tables.ts";

const key = fc.record({ column: fc.nat(1), descending: fc.boolean(), text: fc.boolean() });
const keys = fc.array(key, { minLength: 1, maxLength: 3 });
const numbered = (rows) => rows.map((row, index) => [...row, `${index}`]);

function sortPlainly(rows, keys) {
  return rows.toSorted((left, right) => {
    for (const { column, descending, text } of keys) {
      const a = left[column], b = right[column];
      const order = a && b ? (text ? compareText : compareCells)(a, b) * (descending ? -1 : 1) : !a - !b;
      if (order !== 0) return order;
    }
    return 0;
  });
}

Deno.test("sort orders as a plain stable sort does", () =>
  fc.assert(
    fc.asyncProperty(rowsOf(2, cell, 120).map(numbered), keys, async (rows, keys) => {
      assert.deepEqual(await collect(streamOf(["a", "b", "n"], rows).sort(keys)), sortPlainly(rows, keys));
    }),
    SEEDED,
  ));

Deno.test("sort gives the same when every batch spills, even past one round of merging, and leaves no file", () =>
  withFiles({}, (folder) =>
    fc.assert(
      fc.asyncProperty(
        rowsOf(2, cell, 200).map(numbered),
        keys,
        fc.constantFrom(1, 2, 70),
        async (rows, keys, size) => {
          const cleanUps = [], spilling = { memory: 1, folder, defer: (cleanUp) => cleanUps.push(cleanUp) };
          const sorted = await collect(streamOf(["a", "b", "n"], rows, size).sort(keys, spilling));
          assert.deepEqual(sorted, sortPlainly(rows, keys));
          assert.equal(cleanUps.length, rows.length > size ? 1 : 0);
          for (const cleanUp of cleanUps) cleanUp();
          assert.deepEqual([...Deno.readDirSync(folder)], []);
        },
      ),
      { ...SEEDED, numRuns: 40 },
    )));

for (
  const [type, value] of [
    ["float64", fc.double({ noNaN: true })],
    ["int64", fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-(2n ** 62n) - 999n, -(2n ** 62n) + 999n))],
    ["time", fc.bigInt(-(2n ** 55n), 2n ** 55n)],
    ["int16", fc.integer({ min: -32768, max: 32767 })],
  ]
) {
  Deno.test(`sort orders ${type} by value and keeps it exact`, async () => {
    const values = fc.sample(value, { seed: 1, numRuns: 5000 });
    const stream = streamOf([{ name: "v", type }], values.map((v) => [v]), 999).sort([{ column: 0 }]);
    const sorted = (await Array.fromAsync(stream.rows())).map(({ v }) => v);
    assert.deepEqual(sorted, values.toSorted((a, b) => a < b ? -1 : a > b ? 1 : 0));
  });
}

Deno.test("a sort with a limit gives the first records of the whole sort, though it skips whole batches", () =>
  fc.assert(
    fc.asyncProperty(
      rowsOf(2, fc.oneof({ arbitrary: fc.integer({ min: -50, max: 50 }).map(String), weight: 60 }, cell), 400),
      fc.boolean(),
      fc.integer({ min: 1, max: 12 }),
      async (rows, descending, limit) => {
        const keys = [{ column: 0, descending }, { column: 1 }];
        const first = async (needs) =>
          (await collect(sortRecords(streamOf(["a", "b"], rows, 32), keys, undefined, needs))).slice(0, limit);
        assert.deepEqual(await first({ limit }), await first({}));
      },
    ),
    SEEDED,
  ));
