import assert from "node:assert/strict";
import { checkAmong } from "./support.ts";

const SCHEMA = { fields: [{ name: "name" }, { name: "n", type: "integer" }] };

async function reportOn(data, report, file = "a.csv", ...args) {
  const files = { [file]: data, "s.json": SCHEMA };
  return (await checkAmong(files, [file, "--schema", "s.json", "--report", report, ...args])).stdout;
}

Deno.test("the text report marks the cell under wide characters, and sums up by type", async () => {
  assert.equal(
    await reportOn('name,n\n"東京, JP",x\nLima\n', "text"),
    `a.csv:2: type-error: n: Expected an integer, found "x"
  2 | "東京, JP",x
    |            ^
a.csv:3: missing-cell: n: Expected 2 cells in the row, found 1
  3 | Lima
    |     ^

Invalid: 2 errors in 2 records
  1 missing-cell
  1 type-error
`,
  );
  assert.match(await reportOn("name;n\nLima;x\n", "text"), /2 \| Lima;x\n/);
  assert.match(await reportOn('name,n\n"a,b","1"2\n', "text"), /2 \| "a,b","1"2\n {4}\| {7}\^{4}\n/);
  assert.ok((await reportOn(`name,n\n${"a".repeat(9000)},${"b".repeat(9000)}\n`, "text")).length < 600);
});

Deno.test("the JSON report gives each error's place", async () => {
  const { errors: [{ message, ...place }] } = JSON.parse(await reportOn('name,n\n"a\nb",1\nc,x\n', "json"));
  assert.deepEqual(place, { type: "type-error", file: "a.csv", line: 4, row: 3, field: 2, fieldName: "n", cell: "x" });
  assert.match(message, /integer/);
});

Deno.test("GitHub's properties and message are escaped", async () => {
  assert.equal(
    (await reportOn("name,n\na,5%0A\n", "github", "a,b.csv")).split("\n")[0],
    '::error file=a%2Cb.csv,line=2,title=type-error::n: Expected an integer, found "5%250A"',
  );
});

Deno.test("JUnit has a case that passes for a valid file, and fails even if no error is listed", async () => {
  assert.match(await reportOn("name,n\n", "junit"), /tests="1" failures="0"[^]*<testcase name="a.csv is valid"/);
  assert.match(await reportOn("name,n\na,x\n", "junit", "a.csv", "--max-errors", "0"), /failures="1"/);
  assert.match(await reportOn("name,n\na,]]><&\n", "junit"), /found &#34;\]\]&#62;&#60;&#38;&#34;/);
});

Deno.test("SARIF names a rule and a URI for each result, and a cell makes no link", async () => {
  const { runs: [{ tool, results: [result] }] } = JSON.parse(await reportOn("name,n\na,[x](1)\n", "sarif", "a b.csv"));
  assert.equal(tool.driver.rules[result.ruleIndex].id, result.ruleId);
  assert.match(result.locations[0].physicalLocation.artifactLocation.uri, /a%20b\.csv$/);
  assert.deepEqual(result.locations[0].physicalLocation.region, { startLine: 2 });
  assert.match(result.message.text, /\\\[x\\\]\(1\)/);
});

Deno.test("no cell or label forges an annotation or a terminal escape", async () => {
  const cell = "\n::warning::a\r::warning::b ##[warning]c \x1b[2J\x9b\u202e\x00";
  const data = `name,n,"${cell}"\n"${cell}","${cell}"\n`;
  for (const report of ["text", "json", "github", "junit", "sarif"]) {
    const text = await reportOn(data, report);
    assert.doesNotMatch(text, /^\s*::warning|##\[|[^\P{Cc}\n]|\u202e/mu, report);
    assert.match(text, /warning/);
  }
  assert.equal(JSON.parse(await reportOn(data, "json")).errors[0].cell, cell);
});
