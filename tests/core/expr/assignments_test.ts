import assert from "node:assert/strict";
import { type Batch, compileAssignments, RecordStream } from "tk";
import { table } from "./support.ts";

function columns(batch: Batch) {
  return Object.fromEntries(batch.schema.map(({ name }, column) => [name, batch.strings(column).join("|")]));
}

Deno.test("statements replace or append, in order, and a copied column keeps its spelling", async () => {
  const batch = table({ a: ["1.50", "007"], id: ["9007199254740993", "1"] });
  const { apply, assigned, schema } = await compileAssignments(
    "c = a; a += 5\nid += 1; id += 1; d = a * 2",
    batch.schema,
  );
  assert.deepEqual(columns(apply(batch)), { a: "6.5|12", id: "9007199254740995|3", c: "1.50|007", d: "13|24" });
  assert.deepEqual(assigned, ["c", "a", "id", "d"]);
  assert.deepEqual(schema.map(({ type }) => type), ["float64", "float64", "string", "float64"]);
});

Deno.test("a target matches loosely, unless the statement tells the two names apart", async () => {
  const batch = table({ Price: ["2"] });
  const run = async (text: string, numpy = false) =>
    columns((await compileAssignments(text, batch.schema, { numpy })).apply(batch));
  assert.deepEqual(await run("price = price * 2"), { Price: "4" });
  assert.deepEqual(await run("price = Price * 2"), { Price: "2", price: "4" });
  assert.deepEqual(await run("price = -0.0", true), { Price: "2", price: "-0" });
});

Deno.test("a statement needs a name", async () => {
  await assert.rejects(compileAssignments("a * 2", table({ a: [] }).schema), /Expected a name and =/);
});

Deno.test("variables carry over from record to record and from batch to batch", async () => {
  const first = table({ v: ["5", "1"] });
  const { apply } = await compileAssignments("step = v - last; last = v; total += v * k", first.schema, {
    variables: { total: 100, last: 0, k: 1 },
  });
  assert.deepEqual(columns(apply(first)), { v: "5|1", step: "5|-4", last: "5|1", total: "105|106" });
  assert.deepEqual(columns(apply(table({ v: ["10"] }))), { v: "10", step: "9", last: "10", total: "116" });
});

Deno.test("the records before a bad one come out, each counted once", async () => {
  const batch = table({ v: ["1", "2", "x", "4"] });
  const { apply, schema } = await compileAssignments("total += v", batch.schema, { variables: { total: 0 } });
  const totals: unknown[] = [];
  await assert.rejects(async () => {
    for await (const row of new RecordStream(batch.schema, [batch]).map(schema, apply).rows()) totals.push(row.total);
  }, /found "x"/);
  assert.deepEqual(totals, [1, 3]);
});
