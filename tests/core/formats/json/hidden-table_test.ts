import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource, readJson } from "../../../../core/mod.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const PAGE = {
  total: 2,
  meta: { tags: [{ a: 1 }] },
  data: { items: [{ id: 1, kg: 2.5 }, { id: 2, kg: 4 }] },
  next: null,
};
const TABLE = "id,kg\n1,2.5\n2,4\n";

Deno.test("An envelope is one record, with a warning whose way on works", async () => {
  for (const indent of [undefined, 2, 4, "\t"]) {
    const text = JSON.stringify(PAGE, null, indent), { stdout, stderr } = await tk(["count"], text);
    assert.equal(stdout, "1\n");
    assert.match(stderr, /--records data\.items /);
    assert.equal(await output(["cat", "--records", "data.items"], text), TABLE);
  }
});

Deno.test("Records that hold lists give no warning", async () => {
  const line = JSON.stringify(PAGE);
  await withFiles({ "one.jsonl": line, "list.json": `[${line}]`, "two.json": `${line}\n${line}` }, async (folder) => {
    for (const name of ["one.jsonl", "list.json", "two.json"]) {
      assert.equal((await tk(["count", `${folder}/${name}`])).stderr, "");
    }
  });
});

Deno.test("--records follows numbers and keys through lists, and reads each page", async () => {
  const read = (path, text) => output(["cat", "--from", "json", "--records", path], text);
  assert.equal(await read("2", '[{"pages":1},[{"a":1},{"a":2}]]'), "a\n1\n2\n");
  assert.equal(await read("g.rows", '{"g":[{"rows":[{"a":1}]},{"rows":null},{"rows":[{"a":2}]}]}'), "a\n1\n2\n");
  assert.equal(await read("r", '{"r":[{"a":1}]}\n{"r":[]}\n{"r":[{"a":2,"b":3}]}'), "a,b\n1,\n2,3\n");
  assert.equal(await read("a.b", '{"a.b":[{"c":1}]}'), "c\n1\n");
});

Deno.test("--records says what it cannot find, and where the input is cut short", async () => {
  const cases = [
    ['{"s":[{"a":1}]}', /nothing at "r"/],
    ['{"r":{"a":1}}', /Expected a list at "r"/],
    ['{"r":[{"a":1}],"next":', /ends inside the JSON around the records/],
    ['{"r":[{"a":1}]', /ends inside the JSON around the records/],
    ['{"r":[{"a":1},', /ends inside the list/],
  ];
  for (const [text, message] of cases) {
    const { status, stderr } = await tk(["cat", "--records", "r", "--on-error", "skip"], text);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});

Deno.test("--records reads an envelope that is longer than a record may be", async () => {
  const text = JSON.stringify({ r: Array.from({ length: 30_000 }, (_, id) => ({ id })) });
  const limit = ["--max-record-bytes", "1000"];
  assert.match((await tk(["count", ...limit], text)).stderr, /name that with --records/);
  assert.equal(await output(["count", "--records", "r", ...limit], text), "30000\n");
});

Deno.test("--records gives the list's records, whatever surrounds it and wherever the input is cut", async () => {
  const others = fc.dictionary(fc.stringMatching(/^[a-q]{1,3}$/), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 3 });
  const arbitraries = [others, others, fc.array(fc.integer()), fc.integer({ min: 1, max: 9 })];
  const property = fc.asyncProperty(...arbitraries, async (before, after, ids, size) => {
    const document = { ...before, x: { ...after, y: ids.map((id) => ({ id })), z: before }, w: after };
    const bytes = new TextEncoder().encode(JSON.stringify(document, null, size % 2));
    const chunks = Array.from(
      { length: Math.ceil(bytes.length / size) },
      (_, i) => bytes.slice(i * size, (i + 1) * size),
    );
    const records = await readJson(bytesSource(ReadableStream.from(chunks)), { records: "x.y", asArray: true });
    assert.deepEqual((await Array.fromAsync(records.rows())).map(({ id }) => Number(id)), ids);
  });
  await fc.assert(property, { seed: 19, numRuns: 150 });
});

Deno.test("A list of lists warns of names in its first row, and --header-rows takes them", async () => {
  const text = '[["county","people"],["Alby","5200"],["Brill",870]]';
  assert.match((await tk(["count"], text)).stderr, /--header-rows 1/);
  assert.equal(await output(["cat", "--header-rows", "1"], text), "county,people\nAlby,5200\nBrill,870\n");
  assert.equal(await output(["cat", "--header-rows", "1", "--fields", "c,p"], text), "c,p\nAlby,5200\nBrill,870\n");
  assert.equal((await tk(["count"], '[["Alby",5200],["Brill",870]]')).stderr, "");
});

Deno.test("A list of records that is called JSON Lines is told of", async () => {
  assert.match((await tk(["count", "--from", "jsonl"], '[{"a":1},{"a":2}]')).stderr, /--from json reads its items/);
  assert.equal((await tk(["count", "--from", "jsonl"], '{"1":{"a":1}}')).stderr, "");
});

Deno.test("Names from lists lose no cell", async () => {
  const read = (rows, text) => output(["cat", "--from", "json", "--header-rows", rows], text);
  assert.equal(await read("1", '[["a","a","4"],[1,2,3,4]]'), "a,a_2,4,4_2\n1,2,3,4\n");
  assert.equal(await read("1", '[["a","b"]]'), "a,b\n");
  assert.equal(await read("2", '[["Sales",null],["q1","q2"],[1,2]]'), "Sales q1,Sales q2\n1,2\n");
  assert.equal(await read("1", '[["a","b"],[1,2]] [["b","a"],[3,4]]'), "a,b\n1,2\n4,3\n");
  assert.equal(await read("1", '[{"a":1}]'), "a\n1\n");
});
