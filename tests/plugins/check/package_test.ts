import assert from "node:assert/strict";
import { tk, withFiles } from "../../support/tk.ts";
import { assertRefused, reportAmong } from "./support.ts";

const PACKAGE = "datapackage.json";
const ID = { name: "id", type: "integer" };
const refersTo = (resource) => ({
  fields: [ID],
  foreignKeys: [{ fields: "id", reference: { resource, fields: "id" } }],
});
const located = ({ errors }) => errors.map(({ file, line, type }) => `${file}:${line ?? ""} ${type}`);

async function errorsIn(resources, files = {}) {
  return located(await reportAmong({ [PACKAGE]: { resources }, ...files }, [PACKAGE]));
}

Deno.test("tables may refer to each other, in any order", async () => {
  const resources = [
    { name: "a", path: "a.csv", schema: refersTo("b") },
    { name: "b", path: "data/b.csv", schema: "b.json" },
    { name: "c", path: "c.csv", schema: refersTo("bare") },
    { name: "bare", path: "bare.csv" },
  ];
  const files = {
    "a.csv": "id\n1\n2\n",
    "data/b.csv": "id\n3\n01\n",
    "b.json": refersTo("a"),
    "c.csv": "id\n7\n",
    "bare.csv": "id\n007\n",
  };
  assert.deepEqual(await errorsIn(resources, files), ["a.csv:3 foreign-key", "data/b.csv:2 foreign-key"]);
});

Deno.test("a dialect says how a table is read", async () => {
  const schema = { fields: [ID, { name: "depth m", type: "number" }] };
  const cases = [
    [{ delimiter: ";", quoteChar: "'" }, "id;'depth m'\n1;'2'\nx;2\n", 3],
    [{ header: false }, "1,2\nx,2\n", 2],
    [{ commentChar: "#", nullSequence: "\\N" }, "#a\nid,depth m\n#b\n1,\\N\nx,2\n", 5],
    [{ skipInitialSpace: true }, "id, depth m\nx, 2\n", 2],
    [{ headerRows: [2, 3], commentRows: [4] }, "Dives\n,depth\nid,m\nunits\n1,2\nx,2\n", 6],
    [{ csv: { delimiter: "|" } }, "id|depth m\nx|2\n", 2],
  ];
  for (const [dialect, data, line] of cases) {
    const errors = await errorsIn([{ name: "a", path: "a.csv", dialect, schema }], { "a.csv": data });
    assert.deepEqual(errors, [`a.csv:${line} type-error`], JSON.stringify(dialect));
  }
});

Deno.test("a table may lie in several files, each with or without the header", async () => {
  const resource = {
    name: "a",
    path: ["1.csv", "2.csv", "3.csv"],
    rows: 3,
    schema: { fields: [ID], primaryKey: "id" },
  };
  const files = { "1.csv": "id\n1\n", "2.csv": "id\n2\n", "3.csv": "1\n" };
  assert.deepEqual(await errorsIn([resource], files), ["3.csv:1 primary-key"]);
  const lines = { "1.jsonl": '{"id": 1}\n', "2.jsonl": '{"id": 1}\n', "3.jsonl": '{"ID": 1}\n' };
  const errors = await errorsIn([{ ...resource, path: Object.keys(lines) }], lines);
  assert.deepEqual(errors, ["2.jsonl:1 primary-key", "3.jsonl: source-error"]);
});

Deno.test("inline data is checked", async () => {
  const schema = { fields: [ID, { name: "name" }] };
  const resources = [
    { name: "a", schema, data: [["id", "name"], [1, "x"], [2]] },
    { name: "b", schema, data: [{ name: 'say "x"', id: 1 }, { id: 1.5 }] },
    { name: "c", schema, format: "csv", data: "id,name\n1,x,y\n" },
  ];
  assert.deepEqual(
    await errorsIn(resources),
    ["missing-cell", "type-error", "extra-cell"].map((type) => `${PACKAGE}: ${type}`),
  );
});

Deno.test("every file must be there, with its stated size and hash", async () => {
  const resources = [
    { name: "a", path: "a.md", bytes: 3, hash: "900150983cd24fb0d6963f7d28e17f72" },
    { name: "b", path: "a.md", bytes: 4, hash: `sha1:${"0".repeat(40)}` },
    { name: "c", path: "gone.csv" },
  ];
  assert.deepEqual(await errorsIn(resources, { "a.md": "abc" }), [
    "a.md: byte-count",
    "a.md: hash-count",
    "gone.csv: source-error",
  ]);
});

Deno.test("a package is known by its content, whatever its name", async () => {
  const files = { "dives.json": { resources: [{ name: "a", path: "a.csv" }] }, "a.csv": "a,a\n" };
  assert.deepEqual(located(await reportAmong(files, ["dives.json"])), ["a.csv:1 duplicate-label"]);
});

Deno.test("a path cannot leave the package's folder, and a URL is not fetched", async () => {
  const cases = [
    [{ path: "../a.csv" }, /outside/],
    [{ path: "data/..\\../a.csv" }, /outside/],
    [{ path: "/a.csv" }, /outside/],
    [{ path: ".private/a.csv" }, /hidden/],
    [{ path: "https://example.invalid/a.csv" }, /not fetched/],
    [{ path: "a.csv", schema: "../s.json" }, /outside/],
    [{ path: "a.csv", dialect: { lineTerminator: ";" } }, /lineTerminator/],
    [{ path: "a.csv", schema: refersTo("b") }, /no table named "b"/],
  ];
  for (const [resource, message] of cases) {
    await assertRefused({ [PACKAGE]: { resources: [{ name: "a", ...resource }] } }, [PACKAGE], message);
  }
  const descriptor = JSON.stringify({ resources: [{ name: "a", path: "a.csv" }] });
  await withFiles({ [`p/${PACKAGE}`]: descriptor, "p2/a.csv": "a\n", "p/b.csv": "a\n" }, async (folder) => {
    for (const [target, status] of [["../p2/a.csv", 2], ["b.csv", 0]]) {
      Deno.symlinkSync(target, `${folder}/p/a.csv`);
      assert.equal((await tk(["check", `${folder}/p/${PACKAGE}`])).status, status);
      Deno.removeSync(`${folder}/p/a.csv`);
    }
  });
});

const FEED = new URL("../../../../shared/data/csv/gtfs-zakroczym/", import.meta.url);

Deno.test({
  name: "the bus feed passes its package, and fails wherever a deleted stop is used",
  ignore: !await Deno.stat(FEED).catch(() => false),
  async fn() {
    const names = [...Deno.readDirSync(FEED)].map(({ name }) => name).filter((name) => name.endsWith(".txt"));
    const files = Object.fromEntries(names.map((name) => [name, Deno.readTextFileSync(new URL(name, FEED))]));
    files["datapackage.yaml"] = Deno.readTextFileSync(
      new URL("../../../examples/gtfs/datapackage.yaml", import.meta.url),
    );
    const report = await reportAmong(files, ["datapackage.yaml"]);
    assert.deepEqual([located(report), report.files.length], [[], 15]);

    files["stops.txt"] = files["stops.txt"].replace(/^1,100,.*\n/m, "");
    const usesOf = (file, column) =>
      files[file].split("\r\n").flatMap((line, at) =>
        line.split(",")[column] === "100" ? `${file}:${at + 1} foreign-key` : []
      );
    const uses = [...usesOf("stop_areas.txt", 1), ...usesOf("stop_times.txt", 2)];
    assert.ok(uses.length > 2);
    assert.deepEqual(located(await reportAmong(files, ["datapackage.yaml"])), uses);
  },
});
