// Where Data Package and Table Schema say more than the common cases show.
import assert from "node:assert/strict";
import fc from "fast-check";
import { Descriptor } from "../../../plugins/check/descriptor.ts";
import { compilePattern } from "../../../plugins/check/table-schema/pattern.ts";
import { tk, withFiles } from "../../support/tk.ts";

const SCHEMA = { fields: [{ name: "id", type: "integer" }, { name: "name", type: "string" }] };

function check(resource, files = {}, outer = {}) {
  const descriptor = JSON.stringify({ ...outer, resources: [{ name: "r", ...resource }] });
  return withFiles(
    { ...files, "datapackage.json": descriptor },
    (folder) => tk(["check", `${folder}/datapackage.json`]),
  );
}

Deno.test("what would look checked in a package, and not be, is refused", async () => {
  const slips = [
    [{ shema: SCHEMA }, 'shema: No such.*\n.*"schema"'],
    [{ scheme: SCHEMA }, 'scheme: No such.*\n.*"schema"'],
    [{ tableSchema: SCHEMA }, 'tableSchema: No such.*\n.*"schema"'],
    [{ dialet: {} }, '"dialect"'],
    [{ rules: ["id > 0"] }, "rules: A resource cannot hold"],
    [{ "tk:rulez": ["id > 0"] }, "tk:rulez: A resource cannot hold"],
    [{ schema: SCHEMA, foreignKeys: [] }, 'foreignKeys: This belongs inside "schema"'],
    [{ schema: SCHEMA, primary_key: "id" }, 'primary_key: This belongs inside "schema"'],
    [{ delimiter: ";" }, 'belongs inside "dialect"'],
    [{ dialect: { delimeter: ";" } }, '"delimiter"'],
    [{ schema: { fields: [{ name: "id", tpye: "integer" }] } }, 'tpye: No such.*\n.*"type"'],
    [{ schema: { fields: [{ name: "id", primaryKey: true }] } }, 'A key belongs beside "fields"'],
  ];
  for (const [slip, message] of slips) {
    const { status, stderr } = await check({ path: "a.csv", ...slip }, { "a.csv": "id,name\n1,a\n" });
    assert.equal(status, 2, message);
    assert.match(stderr, new RegExp(message));
  }
  const resource = { path: "a.csv", schema: SCHEMA, scheme: "file", title: "A", sources: [], "x-owner": "me" };
  assert.equal((await check(resource, { "a.csv": "id,name\n1,a\n" })).status, 0);
  assert.equal((await check(resource, { "a.csv": "id,name\n1,a\n" }, { foreignKeys: [] })).status, 2);
});

Deno.test("JSON is read in each layout that a dialect names", async () => {
  const layouts = [
    [(id) => [["id", "name"], [id, "a"]]],
    [(id) => [[id, "a"]], { header: false, itemType: "array" }],
    [(id) => [{ name: "a", id }]],
    [(id) => ({ rows: [{ name: "a", id }] }), { property: "rows" }],
    [(id) => [{ name: "a", other: 1, id }], { itemKeys: ["id", "name"] }],
  ];
  for (const [dataOf, dialect] of layouts) {
    for (const [id, status] of [[1, 0], [null, 0], ["x", 1]]) {
      const resource = { schema: { ...SCHEMA, missingValues: ["NA"] }, dialect }, data = dataOf(id);
      const inFile = await check({ ...resource, path: "a.json" }, { "a.json": JSON.stringify(data) });
      assert.deepEqual([inFile.status, (await check({ ...resource, data })).status], [status, status], inFile.stdout);
    }
  }
  assert.match((await check({ path: "a.json", schema: SCHEMA }, { "a.json": '[["id"' })).stdout, /source-error/);
});

Deno.test("a count past RE2's limit matches as it does in JavaScript", async () => {
  const range = fc.tuple(fc.nat(2100), fc.nat(2100), fc.boolean());
  await fc.assert(
    fc.asyncProperty(
      range,
      fc.constantFrom("a", "[a-c]", "(?:ab){2}", "(a|b)"),
      async ([least, more, isOpen], atom) => {
        const source = `x(?:${atom}){${least},${isOpen ? "" : least + more}}`, unit = atom.includes("{") ? "abab" : "a";
        const matches = await compilePattern(new Descriptor(source, "schema")), plain = new RegExp(`^${source}$`);
        for (const count of [least - 1, least, 1000, least + more, least + more + 1].filter((count) => count >= 0)) {
          const text = `x${unit.repeat(count)}`;
          assert.equal(matches(text), plain.test(text), `${source} on ${count}`);
        }
      },
    ),
    { seed: 1, numRuns: 12 },
  );
  await assert.rejects(compilePattern(new Descriptor("(a{1000}){1000}", "schema")), /100000 times/);
});
