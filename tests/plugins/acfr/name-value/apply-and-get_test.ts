import assert from "node:assert/strict";
import { output, withFiles } from "../../../support/tk.ts";
import { refused } from "./support.ts";

const apply = (files, ...options) =>
  withFiles(files, async (folder) => {
    const paths = Object.keys(files).map((name) => `${folder}/${name}`);
    return (await output(["name-value-apply", ...paths, ...options])).replaceAll(`${folder}/`, "");
  });

Deno.test("apply reads a format from each file's name or start", async () => {
  const files = {
    "a.yml": "p: {x: 1, y: [2, 3]}",
    "b.toml": "[p]\ny = [4]",
    "c.ini": "[p]\nz=5",
    d: "<p><x>6</x></p>",
  };
  assert.equal(await apply(files, "--to", "json", "--minify"), '{"p":{"x":6,"y":[4,3],"z":5}}\n');
  assert.equal(await apply(files, "--source"), 'p/x="d"\np/y[0]="b.toml"\np/y[1]="a.yml"\np/z="c.ini"\n');
});

Deno.test("apply: an empty file or object removes nothing, and an empty value wins", async () => {
  assert.equal(await apply({ a: "p/x=1\nq=2", b: "", c: '{"p":{},"q":""}' }), 'p/x="1"\nq=""\n');
});

Deno.test("apply: a subtree takes the place of null", async () => {
  assert.equal(await apply({ a: '{"p":null}', b: "p/x=1" }), 'p/x="1"\n');
});

Deno.test("apply writes nothing if a file is missing", async () => {
  assert.equal(await refused(["name-value-apply", "-", "/no/such/file"], "a=1", /no\/such\/file/, 2), "");
});

const DOCUMENT = '{"a":{"empty":"","list":[{"x.y":1},{"x.y":2}]},"b":3,"none":{}}';

for (
  const [args, expected] of [
    [["b", "a/empty", "missing", "a/list[2]"], "3\n\n"],
    [["a/list"], '[0]/x.y="1"\n[1]/x.y="2"\n'],
    [["a/list[1]", "b", "--output-path"], 'a/list[1]/x.y="2"\nb=3\n'],
    [["a/list[1]/x.y"], "2\n"],
    [["b", ".*[.]y"], "1\n2\n3\n"],
    [["a/list\\[[[:digit:]]\\]/x.y", "--output-path"], "a/list[0]/x.y=1\na/list[1]/x.y=2\n"],
    [["[bc]", "--regex"], "3\n"],
    [["a/list[0]", "--to", "xml"], '<?xml version="1.0" encoding="utf-8"?>\n<x.y>1</x.y>\n'],
    [["none", "--to", "json", "--minify"], "{}\n"],
    [["b", "a/list", "-l", "--from", "json"], '3 [0]/x.y="1",[1]/x.y="2"\n'],
  ]
) {
  Deno.test(`get ${args.join(" ")}`, async () => {
    assert.equal(await output(["name-value-get", ...args], DOCUMENT), expected);
  });
}

Deno.test("get refuses a bad pattern and malformed input", async () => {
  await refused(["name-value-get", "a("], DOCUMENT, /Bad pattern "a\("/, 2);
  await refused(["name-value-get", "a"], '{"a":', /read as json/);
});
