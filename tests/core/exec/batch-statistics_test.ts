import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource, readAll, readCsv, writeCsv } from "tk";
import { cell, collect, SEEDED, streamOf } from "./tables.ts";

const empty = fc.constant("");
const decimal = fc.integer({ min: -1e9, max: 1e9 }).map((count) => String(1e6 + count / 1000));
const safe = fc.maxSafeInteger().map(String);
const long = fc.bigInt({ min: -3n, max: 3n }).map((step) => String(2n ** 60n + step));
const text = fc.tuple(fc.constantFrom("", "fifteen bytes ..", "fourteen bytes"), fc.stringMatching(/^[ab\0é]{0,3}$/))
  .map((parts) => parts.join(""));
const tables = (...cells) =>
  fc.oneof(
    ...cells.map((item) =>
      fc.array(fc.tuple(fc.constantFrom("a", "b", "c"), fc.oneof(item, item, empty)), { minLength: 70, maxLength: 150 })
    ),
  );

/** In batches that are too short for the kernels, in taller ones, and in a reader's own memory. */
async function threeWays(plan, rows) {
  const csv = await readAll(bytesSource(writeCsv(streamOf(["k", "v"], rows))));
  const inputs = [streamOf(["k", "v"], rows, 7), streamOf(["k", "v"], rows, 35), await readCsv(bytesSource(csv))];
  const results = [];
  for (const input of inputs) results.push(await collect(input.aggregate(plan)));
  return results;
}

for (
  const [statements, keys, rows] of [
    ["min(v), max(v)", [], tables(cell, text, long, decimal, cell.filter((text) => text !== "nan"), empty)],
    ["sum(v), mean(v), stddev(v)", [], tables(decimal, safe, long, empty, fc.oneof(decimal, fc.constant("nan")))],
    ["sum(v), mean(v)", [0], tables(decimal, safe, long)],
  ]
) {
  Deno.test(`kernels give ${statements} for ${keys.length} keys as the plain loops do`, () =>
    fc.assert(
      fc.asyncProperty(rows, async (rows) => {
        const [plain, ...quick] = await threeWays({ kind: "group", keys, statements }, rows);
        assert.deepEqual(quick, [plain, plain]);
      }),
      SEEDED,
    ));
}
