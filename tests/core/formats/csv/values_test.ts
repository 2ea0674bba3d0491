import assert from "node:assert/strict";
import { output, tk } from "../../../support/tk.ts";

const sum = (text, ...options) => tk(["group", "", "s = sum(x)", "--no-out-header", ...options], text);
const times = (cells, ...options) =>
  tk(["map", "d = time(d)", "--no-out-header", ...options], `d\n${cells.map((cell) => `"${cell}"\n`).join("")}`);

Deno.test("numbers are read as their column, or else their table, spells them", async () => {
  for (
    const [text, total] of [
      ["k;x\na;3,5\nb;1.200\n", 1203.5],
      ["k;x\n0,5;1.200\n", 1200],
      ["k;x\na;1.5\nb;1.234\n", 2.734],
      ["k\tx\na\t 1 234,5 \nb\t−2\n", 1232.5],
      ['k,x\na,"1,234"\nb,"2,000.5"\n', 3234.5],
      ['k,x\na,"1,23,456"\nb,1\'000\n', 124456],
      ['k,x\n1.25,"0,5"\n', 0.5],
      ["k,x\na,1.234\n", 1.234],
    ]
  ) assert.equal((await sum(text)).stdout, `${total}\n`, text);
});

Deno.test("a number that could mean two things is an error that --decimal settles", async () => {
  for (const [text, point, comma] of [['k,x\na,"1,234"\n', 1234, 1.234], ["k;x\na;1.234\n", 1.234, 1234]]) {
    assert.match((await sum(text)).stderr, /line 2, column "x".*--decimal/s);
    assert.equal((await sum(text, "--decimal", ".")).stdout, `${point}\n`);
    assert.equal((await sum(text, "--decimal", ",")).stdout, `${comma}\n`);
  }
  assert.equal((await sum("k;x\na;1.5\n", "--decimal", ",")).status, 1);
  assert.equal((await sum("k,x\na,192.168.100.200\n")).status, 1);
});

Deno.test("dates are read in the usual spellings", async () => {
  const spellings = ["2024/1/5", "5.1.2024", "5-Jan-24", "Jan 5, 2024", "Friday, 5th January 2024", "2024年1月5日"];
  assert.equal((await times(spellings)).stdout, "2024-01-05T00:00:00Z\n".repeat(spellings.length));
  assert.equal((await times(["1/2/24 3:04 PM", "2/13/24"])).stdout, "2024-01-02T15:04:00Z\n2024-02-13T00:00:00Z\n");
  assert.equal((await times(["01/02/2024", "13/02/2024"])).stdout, "2024-02-01T00:00:00Z\n2024-02-13T00:00:00Z\n");
});

Deno.test("a date whose order nothing shows is an error that --date-format settles", async () => {
  for (const date of ["01/02/2024", "31-01-24"]) assert.match((await times([date])).stderr, /line 2.*--date-format/s);
  for (const format of ["dmy", "%d/%m/%Y", "DD/MM/YYYY"]) {
    assert.equal((await times(["01/02/2024"], "--date-format", format)).stdout, "2024-02-01T00:00:00Z\n");
  }
  assert.equal((await times(["13/02/2024"], "--date-format", "mdy")).status, 1);
});

Deno.test("--infer finds numbers and booleans, and leaves codes alone", async () => {
  const text = "n;f;b;zip;tel;id;none\n1;1,5;TRUE;007;+4930123456;123456789012345678901;\n-2;2;;1;1;1;\n";
  const [first] = (await output(["cat", "--infer", "--to", "jsonl"], text)).split("\n");
  assert.equal(
    first,
    '{"n":1,"f":1.5,"b":true,"zip":"007","tel":"+4930123456","id":"123456789012345678901","none":""}',
  );
});

Deno.test("a code after the rows that --infer saw is an error, not a number", async () => {
  const { status, stderr } = await tk(["count", "--infer"], `a,b,c,d\n${"1,1,1,1\n".repeat(250_000)}007,1,1,1\n`);
  assert.equal(status, 1);
  assert.match(stderr, /line 250002.*"007".*--types/s);
});

Deno.test("--types checks each cell and keeps its spelling", async () => {
  assert.equal(await output(["cat", "--types", "a,b=float"], "a,b\n1.50,+2\n"), "a,b\n1.50,+2\n");
  const { status, stdout, stderr } = await tk(["cat", "--types", "a=int"], "a\n1\n2.5\n");
  assert.deepEqual([status, stdout], [1, "a\n1\n"]);
  assert.match(stderr, /line 3, column "a"/);
  assert.match((await tk(["cat", "--types", "a=flot"], "a\n1\n")).stderr, /Did you mean "float"/);
});

Deno.test("backslashes are read and written", async () => {
  const read = await output(["cat", "--escape", "backslash", "--to", "jsonl"], 'a\nx\\ty\\n\\\\\\d\\,\\\nz\n"\\""\n');
  assert.equal(read, `${JSON.stringify({ a: "x\ty\n\\\\d,\nz" })}\n{"a":"\\""}\n`);
  assert.equal(await output(["cat", "--out-escape", "backslash"], 'a,b\n"x""",C:\\n\n'), 'a,b\n"x\\"",C:\\\\n\n');
});

Deno.test("--excel disarms formulas, in names too, and leaves numbers", async () => {
  const written = await output(["cat", "--excel"], '@a,b\n-5,-1+2\n"=A1,B1",+1.5e3\n\t=1, =1\n');
  assert.equal(written, "\ufeff'@a,b\r\n-5,'-1+2\r\n\"'=A1,B1\",+1.5e3\r\n'\t=1,' =1\r\n");
});

Deno.test("a first name that starts with U+FEFF is not written as a byte-order mark", async () => {
  const written = await output(["cat"], '"\ufeffa",b\n1,2\n');
  assert.equal(written, '"\ufeffa","b"\n1,2\n');
  assert.equal(await output(["headers"], written), "\ufeffa\nb\n");
});
