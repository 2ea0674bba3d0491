import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, bytesSource, createRecordStore, readAll, readCsv, RecordStream, textSchema, writeCsv } from "tk";
import { batchesOf, cell, collect, rowsOf, SEEDED, streamOf, textRows } from "./tables.ts";

const csvOf = async (stream, options) =>
  new TextDecoder().decode(await readAll(bytesSource(writeCsv(stream, options))));
const valuesOf = (batch) => batch.rows().map(Object.values);

async function assertGivesBack(schema, batches, rows, picks) {
  const store = await createRecordStore(schema);
  for await (const batch of batches) store.add(batch);
  const order = Int32Array.from(picks, (pick) => pick % (rows.length + 1) - 1);
  const expected = Array.from(order, (row) => rows[row] ?? schema.map(() => null));
  assert.deepEqual(valuesOf(store.take(order)), expected);
  // Runs of bytes, whole or in part, must be what the writer makes of the cells.
  for (const first of [0, 1]) {
    const part = schema.slice(first), columns = [...schema.keys()].slice(first);
    const stored = new RecordStream(part, [store.take(order).reshape(part, columns)]);
    assert.equal(await csvOf(stored), await csvOf(streamOf(part, expected.map((row) => row.slice(first)))));
  }
}

Deno.test("store gives back text, with or without nulls, and a record of nulls for -1", () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(rowsOf(3), rowsOf(3, fc.option(cell, { freq: 40 }))),
      fc.array(fc.nat()),
      (rows, picks) => {
        const schema = textSchema(["a", "b", "c"]);
        return assertGivesBack(schema, batchesOf(schema, rows), rows, picks);
      },
    ),
    SEEDED,
  ));

Deno.test("store gives back records that were read from CSV", () =>
  fc.assert(
    fc.asyncProperty(rowsOf(3), fc.array(fc.nat()), fc.boolean(), async (rows, picks, quoteAll) => {
      const text = await csvOf(streamOf(["a", "b", "c"], rows), { quoteAll });
      const records = await readCsv(bytesSource(text), { delimiter: ",", quote: '"', escape: "double" });
      await assertGivesBack(records.schema, records, rows, picks);
    }),
    SEEDED,
  ));

Deno.test("store gives back typed values and bytes exactly", () => {
  const schema = ["int64", "float64", "bool", "time", "bytes"].map((type) => ({ name: type, type }));
  const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), time = fc.bigInt(0n, 2n ** 56n);
  const bytes = fc.uint8Array({ maxLength: 200, size: "max" });
  const row = fc.tuple(...[long, fc.double(), fc.boolean(), time, bytes].map((value) => fc.option(value)));
  return fc.assert(
    fc.asyncProperty(
      fc.array(row),
      fc.array(fc.nat()),
      (rows, picks) => assertGivesBack(schema, batchesOf(schema, rows), rows, picks),
    ),
    SEEDED,
  );
});

Deno.test("store keeps its records as it grows, and ends a batch when it drops some", async () => {
  const schema = textSchema(["a"]), store = await createRecordStore(schema);
  const rows = [..."abc"].map((letter) => [letter.repeat(3 << 20)]);
  for (const row of rows) store.add(Batch.fromRows(schema, [row]));
  const taken = store.take(Int32Array.of(2, 0));
  assert.ok(textRows(taken).join() === [rows[2], rows[0]].join());
  store.retain(Int32Array.of(1));
  assert.throws(() => taken.cells(0), /used after/);
  assert.ok(textRows(store.take(Int32Array.of(0))).join() === rows[1].join());
});

Deno.test("latestBySlot keeps each slot's last record in order, however much it has dropped", () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: -1, max: 9 }), { maxLength: 100, size: "max" }), async (slots) => {
      const rows = slots.map((slot, row) => [`${slot}`, `${row}`, "x".repeat(50_000)]);
      const kept = streamOf(["slot", "row", "filler"], rows).latestBySlot((batch) => Int32Array.from(batch.numbers(0)));
      const expected = [...slots.keys()].filter((row) => slots[row] >= 0 && slots.lastIndexOf(slots[row]) === row);
      assert.deepEqual((await collect(kept)).map(([, row]) => Number(row)), expected);
    }),
    { ...SEEDED, numRuns: 10 },
  ));
