import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, bytesSource, readCsv, RecordStream, selectColumns, textSchema } from "../../../core/mod.ts";
import { formatIsoTime, parseIsoTime } from "../../../core/values/time.ts";
import { readUsualTimes } from "../../../core/values/usual-time.ts";

Deno.test("a batch refuses use after the next is read, and its kept copy does not", async () => {
  const held = [];
  for await (const batch of await readCsv(bytesSource(`a\n\n${"12345\n".repeat(100_000)}`))) {
    held.push([batch, batch.slice(1, 2).keep()]);
  }
  const [lent, kept] = held[0];
  assert.throws(() => lent.strings("a"), /keep\(\)/);
  assert.deepEqual([kept.rows(), kept.locate(0).line], [[{ a: "12345" }], 4]);
});

Deno.test("rows and columns are picked in any order, and new columns follow", () => {
  const schema = [{ name: "n", type: "int64" }, { name: "s", type: "string" }];
  const batch = Batch.fromRows(schema, [{ n: 1n, s: "a" }, { n: null, s: "b" }, { n: 2n ** 62n, s: "" }]);
  const picked = batch.take(Int32Array.of(2, 1, 0)).reshape([...schema, { name: "x", type: "float32" }], [
    0,
    1,
    Float32Array.of(1, 2, 3),
  ]);
  assert.deepEqual(picked.slice(0, 2).rows(), [{ n: 2n ** 62n, s: "", x: 1 }, { n: null, s: "b", x: 2 }]);
});

Deno.test("a column named __proto__ is a key like any other", () => {
  const [row] = Batch.of(textSchema(["__proto__"]), [["x"]]).rows();
  assert.deepEqual(Object.entries(row), [["__proto__", "x"]]);
});

Deno.test("records pass through Web Streams, and a live row is not held back", async () => {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter(),
    reader = RecordStream.fromRows(textSchema(["a"]), readable).toWebStream().getReader();
  writer.write({ a: "1" });
  assert.deepEqual((await reader.read()).value, { a: "1" });
  writer.close();
  assert.equal((await reader.read()).done, true);
});

Deno.test("columns are picked by name, position, range and glob", () => {
  const schema = textSchema(["id", " Temp ", "t:1", "a,b", "2", "id2"]);
  const cases = {
    "temp": [1],
    "1": [0],
    "2": [4],
    "t:1": [2],
    "a,b": [3],
    "`a,b`,id": [3, 0],
    "3:1": [2, 1, 0],
    "5:": [4, 5],
    "id*": [0, 5],
  };
  for (const [list, columns] of Object.entries(cases)) assert.deepEqual(selectColumns(schema, list), columns, list);
  assert.throws(() => selectColumns(schema, "7"), /positions run from 1 to 6/);
  assert.throws(() => selectColumns(textSchema(["a", "a"]), "a"), /column 1 or 2/);
});

function isoTime(text) {
  const written = parseIsoTime(text);
  return written && written.wall - BigInt((written.offset ?? 0) * 1e6);
}

Deno.test("times are written and read as Date does", () => {
  fc.assert(
    fc.property(fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true }), (date) => {
      const time = BigInt(date.getTime()) * 1000n;
      assert.equal(isoTime(date.toISOString()), time);
      assert.equal(new Date(formatIsoTime(time)).getTime(), date.getTime());
    }),
    { seed: 1, numRuns: 2000 },
  );
  assert.equal(isoTime("2023-02-29"), undefined);
  assert.equal(isoTime("19700101T010000.000001+01"), 1n);
});

Deno.test("the usual times are read on bytes as their twin reads them", () => {
  const dates = fc.date({ min: new Date("1600-01-01"), max: new Date("2300-01-01"), noInvalidDate: true });
  const slips = fc.tuple(fc.nat(60), fc.constantFrom(..."0139 -:.TZx"));
  let readCount = 0;
  for (
    const [date, length, [at, character]] of fc.sample(
      fc.tuple(dates, fc.constantFrom(10, 19, 20, 21, 24, 25, 29), slips),
      {
        seed: 1,
        numRuns: 20_000,
      },
    )
  ) {
    const iso = date.toISOString(),
      whole = length > 24 ? `${iso.slice(0, length - 6)}${at % 2 ? "+05:45" : "-11:00"}` : iso;
    const text = [...whole.slice(0, length)].map((old, place) => place === at ? character : old).join("");
    const batch = Batch.of(textSchema(["t"]), [[text]]);
    if (Number.isNaN(readUsualTimes(batch.cells(0)).walls[0])) continue;
    assert.equal(batch.typed(0, "time").values[0], isoTime(text), text);
    readCount++;
  }
  assert.ok(readCount > 5000);
});

Deno.test("a row with more values than fields is refused, not cut", () => {
  assert.throws(() => Batch.fromRows(textSchema(["a"]), [["1"], ["2", "3"]]), /a row of 2 values for 1 fields/);
});
