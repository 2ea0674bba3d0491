import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, textSchema } from "tk";
import { HashTable } from "../../../core/exec/hash/table.ts";
import { batchesOf, rowsOf, SEEDED } from "./tables.ts";

Deno.test("key table numbers keys as a Map of strings does", () => {
  const schema = textSchema(["a", "b"]);
  fc.assert(
    fc.property(rowsOf(2), rowsOf(2), (rows, probes) => {
      const table = new HashTable(["string", "string"]), plain = new Map();
      const ids = batchesOf(schema, rows).flatMap((batch) => [...table.intern(batch, [0, 1])]);
      for (const key of rows.map((row) => JSON.stringify(row))) plain.set(key, plain.get(key) ?? plain.size);
      const expected = (row) => plain.get(JSON.stringify(row)) ?? -1;
      assert.deepEqual(ids, rows.map(expected));
      const asked = [...probes, ...rows];
      assert.deepEqual([...table.find(Batch.fromRows(schema, asked), [0, 1])], asked.map(expected));
      assert.equal(table.size, plain.size);
    }),
    SEEDED,
  );
});

Deno.test("typed keys are equal by value, whatever their type or spelling", () => {
  const column = (type, values) => Batch.of([{ name: "k", type }], [values]);
  const table = new HashTable(["int64"]), long = 2n ** 60n;
  assert.deepEqual([...table.intern(column("int64", [7n, 0n, long, long + 1n, null]), [0])], [0, 1, 2, 3, 4]);
  assert.deepEqual([...table.find(column("float64", [7, -0, 2 ** 60, 7.5]), [0])], [0, 1, 2, -1]);
  assert.deepEqual([...table.find(column("string", ["007", `${long + 1n}`, "", "x"]), [0])], [0, 3, 4, -1]);
});

Deno.test("a key of one text cell is the same key whichever way it was hashed", () =>
  fc.assert(
    fc.property(rowsOf(1), (rows) => {
      const batch = Batch.fromRows(textSchema(["a"]), rows);
      const table = new HashTable(["string"]), merged = new HashTable(["string"]), distinct = [...new Set(rows.flat())];
      const expected = rows.map(([text]) => distinct.indexOf(text));
      assert.deepEqual([...table.intern(batch, [0])], expected);
      merged.merge(table.keys());
      assert.deepEqual([...merged.find(batch, [0])], expected);
    }),
    SEEDED,
  ));

Deno.test("a table too large for the cache still finds every key", () => {
  const ids = Int32Array.from({ length: 30_000 }, (_, id) => id), table = new HashTable(["string"]);
  const batch = Batch.of(textSchema(["a"]), [Array.from(ids, String)]);
  assert.deepEqual([table.intern(batch, [0]), table.find(batch, [0])], [ids, ids]);
});

Deno.test("the kernel finds keys of every length as a Map does", () => {
  const key = fc.tuple(fc.nat(70), fc.nat(70), fc.constantFrom("", "b", "\0"))
    .map(([length, at, mark]) => "a".repeat(Math.min(at, length)) + mark + "a".repeat(Math.max(0, length - at)));
  const keys = fc.array(key, { minLength: 80, maxLength: 200 });
  fc.assert(
    fc.property(keys, keys, (held, probes) => {
      const table = new HashTable(["string"]), distinct = [...new Set(held)], schema = textSchema(["a"]);
      const ids = batchesOf(schema, held.map((text) => [text]), 40).flatMap((batch) => [...table.intern(batch, [0])]);
      const found = table.find(Batch.of(schema, [[...probes, ...held]]), [0]);
      assert.deepEqual([...ids, ...found], [...held, ...probes, ...held].map((text) => distinct.indexOf(text)));
    }),
    SEEDED,
  );
});
