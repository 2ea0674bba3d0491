import assert from "node:assert/strict";
import { PLUGINS } from "../../../main.ts";
import { shell } from "../../support/executable.ts";
import { threadingOf } from "../../support/threads.ts";
import { tk, withFiles } from "../../support/tk.ts";
import { assertRefused, checkAmong, reportAmong } from "./support.ts";

const among = (resource, files) => ({ "datapackage.json": { resources: [{ name: "o", ...resource }] }, ...files });
const report = (resource, files, args = [], plugins?) =>
  reportAmong(among(resource, files), ["datapackage.json", ...args], plugins);
const lines = (errors) => errors.map(({ file, line, type, message }) => `${file}:${line} ${type} ${message}`);
const integers = (...names) => names.map((name) => ({ name, type: "integer" }));

Deno.test("each file of a glob has its own header, and keys and table rules span them all", async () => {
  const resource = {
    "tk:files": ["d/o-*.csv", "d/o-1.csv"],
    schema: { fields: integers("id", "q"), fieldsMatch: "equal", primaryKey: "id" },
    "tk:rules": ["q > 0"],
    "tk:tableRules": ["sum(q) == 0"],
  };
  const { errors } = await report(resource, { "d/o-1.csv": "id,q\n1,5\n", "d/o-2.csv": "q,id\n7,1\n-1,2\n" });
  assert.deepEqual(lines(errors), [
    'd/o-1.csv:null table-constraint Expected sum(q) == 0, found sum(q) = "11" in 2 files',
    'd/o-2.csv:2 primary-key The primary key (id) "1" is already in row 2 of d/o-1.csv',
    'd/o-2.csv:3 row-constraint Expected q > 0, found q = "-1"',
  ]);
});

Deno.test("a glob fails if it matches nothing, or if files with no schema differ in their columns", async () => {
  assert.deepEqual(lines((await report({ "tk:files": "o-*.csv" }, {})).errors), [
    "o-*.csv:null source-error There is no such file",
  ]);
  const { errors } = await report({ "tk:files": "o-*.csv" }, { "o-1.csv": "a\n1\n", "o-2.csv": "b\n1\n" });
  assert.deepEqual(lines(errors), ["o-2.csv:null source-error Its columns are not those of the table's first file"]);
});

Deno.test("a glob stays inside the package's folder", async () => {
  for (const [pattern, message] of [["../*.csv", /outside/], ["*/../../*", /outside/], [".*/*.csv", /hidden/]]) {
    await assertRefused(among({ "tk:files": pattern }), ["datapackage.json"], message);
  }
  const descriptor = JSON.stringify({ resources: [{ name: "o", "tk:files": "*/*.csv" }] });
  await withFiles({ "p/datapackage.json": descriptor, "other/a.csv": "a\n1\n" }, async (folder) => {
    Deno.symlinkSync(`${folder}/other`, `${folder}/p/link`);
    const { status, stderr } = await tk(["check", `${folder}/p/datapackage.json`]);
    assert.equal(status, 2);
    assert.match(stderr, /tk:files: "link\/a.csv" is outside/);
  });
});

Deno.test("the executable, which may read only the package's folder, says that a glob's link leaves it", () =>
  withFiles({ "p/d.yaml": "resources: [{ name: o, tk:files: link/*.csv }]", "other/a.csv": "a\n1\n" }, async (cwd) => {
    const { status, stderr } = await shell("ln -s ../other p/link && tk check p/d.yaml", { cwd });
    assert.equal(status, 2);
    assert.match(stderr, /tk:files: .* outside the package's folder/);
  }));

Deno.test("a slip in a rule is refused at its place in the package", async () => {
  const slips = [
    [{ "tk:rule": [] }, /tk:rule: .*\n.*"tk:rules"/],
    [{ "tk:files": "*.csv" }, /tk:files: This stands in place of a path/],
    [{ "tk:rules": "q > 0" }, /tk:rules: Expected an array/],
    [{ "tk:rules": ["q >"] }, /tk:rules\[0\]: Expected a value/],
    [{ "tk:rules": ["q > 0", { rule: "z > 0" }] }, /tk:rules\[1\]\.rule: .*"z"/],
    [{ "tk:rules": ["day-of-rest"] }, /load that plugin/],
    [{ "tk:rules": [{ rule: "q > 0", severty: "warning" }] }, /severty: .*\n.*"severity"/],
    [{ "tk:rules": [{ rule: "q > 0", severity: "warn" }] }, /severity: The severity "warn"/],
    [{ "tk:rules": [{ rule: "q > 0", mostly: 99 }] }, /mostly: Expected a share/],
    [{ "tk:rules": [{ name: "a", rule: "q > 0" }, { name: "a", rule: "q > 1" }] }, /Another rule is named "a"/],
    [{ "tk:tableRules": [{ rule: "count() > 0", mostly: 0.5 }] }, /mostly: This kind of rule has no such/],
    [{ "tk:tableRules": ["q > 0"] }, /tk:tableRules\[0\]: .* has no aggregate/],
    [{ "tk:tableRules": ["mean(q)"] }, /neither true nor false/],
    [{ schema: { fields: integers("q"), "tk:rules": ["q > 0"] } }, /schema.tk:rules: This belongs in a resource/],
  ];
  for (const [slip, message] of slips) {
    await assertRefused(among({ path: "o.csv", ...slip }, { "o.csv": "q\n1\n" }), ["datapackage.json"], message);
  }
});

const WARNING = { name: "positive", rule: "q > 0", severity: "warning" };

Deno.test("a warning shows as one in every report, and leaves the data valid", async () => {
  const files = among({ path: "o.csv", "tk:rules": [WARNING] }, { "o.csv": "q\n-1\n" });
  const expected = {
    text: /^o.csv:2: warning: row-constraint: .*\(positive\)\n[^]*^Valid: 1 record, with 1 warning\n$/m,
    json: /"errors": \[\],\s*"warnings": \[[^]*"rule": "positive"/,
    github: /^::warning file=o.csv,line=2,.*positive/,
    junit: /failures="0"[^]*\(warning\).*<system-out>.*positive/,
    sarif: /"level": "warning"[^]*positive/,
    markdown: /\| warning \|.*positive/,
    html: /class="warning">warning<.*positive/,
  };
  for (const [form, pattern] of Object.entries(expected)) {
    const { status, stdout } = await checkAmong(files, ["datapackage.json", "--report", form]);
    assert.equal(status, 0);
    assert.match(stdout, pattern);
  }
});

Deno.test("warnings never crowd an error out of the list, on any number of threads", async () => {
  const files = among({ path: "o.csv", "tk:rules": [WARNING, "q < 9"] }, { "o.csv": `q\n${"-1\n".repeat(500)}9\n` });
  const { errors, warnings, warningCount } = await reportAmong(files, ["datapackage.json", "--max-errors", "2"]);
  assert.deepEqual([errors[0].line, warnings.map(({ line }) => line), warningCount], [502, [2], 500]);
  await withFiles({ ...files, "datapackage.json": JSON.stringify(files["datapackage.json"]) }, async (folder) => {
    const args = ["check", `${folder}/datapackage.json`, "--threads"];
    assert.equal((await tk([...args, "3"], "", PLUGINS, threadingOf(64))).stdout, (await tk([...args, "1"])).stdout);
  });
});

Deno.test("mostly passes at its share, and below it reports each record", async () => {
  const files = { "o-1.csv": `q\n${"1\n".repeat(96)}-1\n`, "o-2.csv": "q\n-2\n-3\n-4\n" };
  const at = (mostly, ...args) =>
    report({ "tk:files": "o-*.csv", "tk:rules": [{ rule: "q > 0", mostly }] }, files, args);
  assert.equal((await at(0.96)).valid, true);
  const { errors, errorCount } = await at(0.97, "--max-errors", "1");
  assert.equal(errorCount, 4);
  assert.deepEqual(lines(errors), [
    'o-1.csv:98 row-constraint Expected q > 0, found q = "-1"; 96 of 100 records pass, and 97% must',
  ]);
});

Deno.test("a table rule sees cells as the schema reads them, and fails where it has no answer", async () => {
  const messages = async (file, text, rule, fields?) => {
    const args = [file, "--table-rule", rule, ...fields ? ["--schema", "s.json"] : []];
    return (await reportAmong({ [file]: text, "s.json": { fields } }, args)).errors.map(({ message }) => message);
  };
  const day = [{ name: "d", type: "date", format: "%d/%m/%Y" }];
  assert.deepEqual(await messages("a.csv", "d\n02/01/2024\n01/02/2024\n", "month(max(d)) == 2", day), []);
  assert.deepEqual(await messages("a.csv", "d\n02/01/2024\n", "max(d) < now() - duration(2, 'day')", day), []);
  assert.equal((await messages("a.csv", "q\n1\nx\n", "sum(q) == 1 and count() == 1", integers("q"))).length, 1);
  assert.match((await messages("a.csv", "q\n1\nx\n", "sum(q) == 1"))[0], /^Cannot work out sum\(q\) == 1: .*"x"/);
  assert.deepEqual(await messages("a.csv", "q\n", "mean(q) > 0"), ['Expected mean(q) > 0, found mean(q) = ""']);
  assert.deepEqual(await messages("a.json", "[]", "count() > 0"), ['Expected count() > 0, found count() = "0"']);
  assert.match((await messages("a.json", "[]", "sum(q) > 0"))[0], /no columns/);
});

Deno.test("a table rule counts every record of a file that threads could read", () =>
  withFiles({ "a.csv": `q\n${"2\n".repeat(5000)}` }, async (folder) => {
    const args = ["check", `${folder}/a.csv`, "--table-rule", "sum(q) == 10000", "--threads", "3"];
    assert.equal((await tk(args, "", PLUGINS, threadingOf(256))).stdout, "Valid: 5000 records\n");
  }));

Deno.test("a plugin's rule gets its arguments, and a start and an end for each file", async () => {
  const starts = [];
  const rules = {
    "at-most": {
      summary: "",
      start({ name, schema, args }) {
        starts.push([name.split("/").at(-1), schema[0].name, ...args]);
        let count = 0;
        return {
          check: (batch) => batch.strings("q").flatMap((_, row) => ++count > args[0] ? [{ row, message: "More" }] : []),
          end: () => count < args[0] ? [{ column: "q", message: "Fewer" }] : [],
        };
      },
    },
    plain: { summary: "", check: () => [] },
  };
  const plugins = [...PLUGINS, { api: 1, name: "mine", rules }];
  const files = { "o-1.csv": "q\n1\n", "o-2.csv": "q\n1\n2\n3\n" };
  const rule = { name: "two", rule: 'at-most(2, "k,g", -1.5, true, null)' };
  const { errors } = await report({ "tk:files": "o-*.csv", "tk:rules": [rule, "plain"] }, files, [], plugins);
  assert.deepEqual(lines(errors), [
    "o-1.csv:null table-constraint q: Fewer (two)",
    "o-2.csv:4 row-constraint More (two)",
  ]);
  assert.deepEqual(starts, ["o-1.csv", "o-2.csv"].map((name) => [name, "q", 2, "k,g", -1.5, true, null]));
  for (const [text, message] of [["at-most(q)", /takes only numbers/], ["plain(1)", /takes no arguments/]]) {
    const { status, stderr } = await checkAmong(files, ["o-1.csv", "--rule", text], plugins);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

Deno.test("a cell stays text in Markdown and HTML", async () => {
  const cell = "<b>|[a](http://x) `c` @d &lt;", files = { "a.csv": `q\n${cell}\n` };
  const shown = async (form) => (await checkAmong(files, ["a.csv", "--rule", 'q == ""', "--report", form])).stdout;
  assert.ok((await shown("markdown")).endsWith("| &lt;b&gt;\\|\\[a\\](http\\://x) \\`c\\` @&#8203;d &amp;lt; |\n"));
  const html = await shown("html");
  assert.ok(html.includes("<pre>&#60;b&#62;|[a](http://x) `c` @d &#38;lt;</pre>"));
  assert.doesNotMatch(html, /<b>/);
});
