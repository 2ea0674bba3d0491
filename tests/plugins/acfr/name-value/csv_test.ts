import assert from "node:assert/strict";
import { output } from "../../../support/tk.ts";
import { refused } from "./support.ts";

const fromCsv = (text, ...args) => output(["name-value-from-csv", ...args], text);
const toCsv = (text, ...args) => output(["name-value-to-csv", ...args], text);

Deno.test("from-csv writes the columns that each line has, and counts records", async () => {
  assert.equal(
    await fromCsv("1,2\r\n\r\n3\r\n4,,5", "a,b", "-n"),
    '[0]/a="1"\n[0]/b="2"\n[1]/a="3"\n[2]/a="4"\n[2]/b=""\n',
  );
});

Deno.test("from-csv drops outer quotes and spaces, and escapes inner quotes", async () => {
  assert.equal(await fromCsv(' " x " ;say "é";""', "a,b,c", "-d", ";", "--eol", "|"), 'a="x"|b="say \\"é\\""|c=""|');
});

Deno.test("from-csv puts the prefix, the line number and the indices in that order", async () => {
  const args = ["i,j,v", "-p", "p", "-n", "--indices", "j,i"];
  assert.equal(await fromCsv("5,6,7", ...args), 'p[0]/j[6]/i[5]/v="7"\n');
  assert.equal(await fromCsv("5,6,7", ...args, "--no-brackets"), 'p/0/6/5/v="7"\n');
});

Deno.test("from-csv writes the records before one that it refuses", async () => {
  assert.equal(await refused(["name-value-from-csv", "a", "--strict"], "1\n2,3\n", /line 2: .*more than 1/), 'a="1"\n');
  assert.equal(await refused(["name-value-from-csv", "a,i", "--indices", "i"], "1,0\n2\n", /line 2/), 'i[0]/a="1"\n');
  await refused(["name-value-from-csv", "a", "--indices", "i"], "", /not one of the fields/, 2);
});

Deno.test("to-csv orders indices as numbers, and ignores other paths", async () => {
  const text = "c[10]/a=1\ncc[0]/a=2\nc[9]/a=3\nc[9]/b[0]=4\nc[3]=5\n";
  assert.equal(await toCsv(text, "-f", "a,b[0],a", "-p", "c", "--unsorted", "-d", ";"), "3;4;3\n1;;1\n");
});

Deno.test("to-csv writes the rows before a line that it refuses", async () => {
  const args = ["name-value-to-csv", "-f", "a"];
  assert.equal(await refused(args, "[0]/a=1\n[2]/a=2\n[1]/a=3\n", /line 3: Index 1 comes after 2/), "1\n");
  await refused(args, "[x]/a=1\n", /malformed index/);
  await refused(args, "text\n", /Expected path=value/);
  await refused(["name-value-to-csv"], "", /is required/, 2);
});

Deno.test("the tools chain with each other and with table verbs", async () => {
  const toJson = "cat then name-value-from-csv a,b -n then name-value-convert --to json --minify".split(" ");
  assert.equal(await output(toJson, 'x,y\n"1,5",\n'), '[{"a":"1,5","b":""}]\n');
  const toTable = "name-value-convert --unquote then name-value-to-csv -f a,b then filter a>1".split(" ");
  assert.equal(await output(toTable, '[{"a":1,"b":2},{"a":3,"b":4.50}]'), "3,4.50\n");
});
