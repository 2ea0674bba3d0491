import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

const column = (cells) => `x\n${cells.map((cell) => `"${cell}"`).join("\n")}\n`;
const lines = async (args, cells) =>
  (await tk([...args, "--no-out-header"], column(cells))).stdout.replaceAll('"', "").trimEnd().split("\n");

for (
  const [cell, value] of [
    ["$1,240.00", "1240"],
    ["$1,200", "1200"],
    ["$-35", "-35"],
    ["−35,5 €", "-35.5"],
    ["($4.50)", "-4.5"],
    ["$(4.50)", "-4.5"],
    ["610.00-", "-610"],
    ["1 234,50 kr", "1234.5"],
    ["CHF 1'200.50", "1200.5"],
    ["R$ 1.234,56", "1234.56"],
    ["0.07%", "0.0007"],
    ["$12345678901234567.01", "12345678901234567.01"],
  ]
) {
  Deno.test(`the amount ${cell} is ${value}`, async () =>
    assert.deepEqual(await lines(["map", "x *= 1"], [cell]), [value]));
}

Deno.test("what only looks like an amount is a located error", async () => {
  for (const cell of ["-$-5", "(5", "$5€", "12-3", "(030)", "TOP 10", "€1.200"]) {
    assert.match((await tk(["map", "x *= 1"], column([cell]))).stderr, /line 2, column "x".*\nhint: /, cell);
  }
});

for (
  const [cell, time] of [
    ["3 déc. 2021", "2021-12-03T00:00:00Z"],
    ["1er février 2022 à 09:05", "2022-02-01T09:05:00Z"],
    ["5 de enero de 2020", "2020-01-05T00:00:00Z"],
    ["Freitag, 7. Mai 2021 14:30 Uhr", "2021-05-07T14:30:00Z"],
    ["Tue Mar 5 14:30:00 CET 2024", "2024-03-05T13:30:00Z"],
    ["Tue, 05 Mar 2024 14:30:00 +0100", "2024-03-05T13:30:00Z"],
    ["2024-02-28T24:00:00", "2024-02-29T00:00:00Z"],
    ["Sep 2021", "2021-09-01T00:00:00Z"],
  ]
) {
  Deno.test(`the date ${cell} is ${time}`, async () =>
    assert.deepEqual(await lines(["map", "x = time(x)"], [cell]), [time]));
}

Deno.test("dates are ordered by time down to the nanosecond, with markers last", async () => {
  const sorted = ["2024-01-05T11:00:00+02:00", "2024-01-05T10:00:00.0000001Z", "2024-01-05T10:00:00.00000011Z", "n/a"];
  assert.deepEqual(await lines(["sort", "x"], sorted.toReversed()), sorted);
  assert.deepEqual(await lines(["group", "", "min(x), max(x)"], sorted), [`${sorted[0]},${sorted[2]}`]);
});

Deno.test("a column of text keeps its order, and gives no message", async () => {
  const sorted = ["$10", "$9", "1.10.12", "MZ", "NA", "NO", "None", "ZA"];
  assert.equal(await output(["sort", "x"], column(sorted.toReversed())), `x\n${sorted.join("\n")}\n`);
  assert.equal((await tk(["stats"], column(sorted))).stderr, "");
});

Deno.test("dates with two readings fail a sort that they would change, and not a summary", async () => {
  assert.match((await tk(["sort", "x"], column(["01/02/2024", "02/01/2024"]))).stderr, /line 2.*\n.*--date-format/);
  for (
    const [args, cells] of [[["stats"], ["01/02/2024", "02/01/2024"]], [["sort", "x"], ["01/02/2024", "01/01/2024"]]]
  ) {
    const { status, stderr } = await tk(args, column(cells));
    assert.deepEqual([status, /--date-format/.test(stderr)], [0, true]);
  }
});

Deno.test("two currencies fail a sum or a sort, even from two files, and not a summary", () =>
  withFiles({ "a.csv": "x\n$5\n", "b.csv": "x\n£7\n" }, async (folder) => {
    const files = [`${folder}/a.csv`, `${folder}/b.csv`];
    assert.match((await tk(["group", "", "sum(x)", ...files])).stderr, /b\.csv, line 2.*two currencies/);
    assert.match((await tk(["sort", "x"], column(["$5", "£7"]))).stderr, /two currencies/);
    assert.equal((await tk(["stats"], column(["$5", "£7"]))).status, 0);
  }));

Deno.test("markers are announced once, and --null replaces them", async () => {
  const csv = "a,b\n1,NA\n--,4\n3,6\n", { stdout, stderr } = await tk(["group", "", "sum(a), mean(b), count(b)"], csv);
  assert.deepEqual([stdout.split("\n")[1], stderr.match(/--null lists/g).length], ["4,5,2", 1]);
  assert.match((await tk(["group", "", "sum(a)", "--null", ""], csv)).stderr, /line 3.*Expected a number/);
  assert.equal(await output(["sort", "a", "--null=--,NA"], csv), "a,b\n1,NA\n3,6\n--,4\n");
  assert.equal(await output(["filter", "b is null", "--null", "NA", "--to", "jsonl"], csv), '{"a":"1","b":null}\n');
  assert.equal(await output(["cat", "--null=-9", "--to", "jsonl"], '{"a":-9}\n'), '{"a":null}\n');
});

Deno.test("one name over decimal commas is one column, which is announced", async () => {
  const { stdout, stderr } = await tk(["group", "", "s = sum(kg)"], "kg\n12,50\n3\n1.000,5\n");
  assert.deepEqual([stdout, /one column of numbers with decimal commas/.test(stderr)], ["s\n1016\n", true]);
});

Deno.test("the strings of JSON are read by the same grammar", async () => {
  const json = '{"a":"3,50 €"}\n{"a":"1.200 €"}\n';
  assert.equal(await output(["group", "", "s = sum(a)"], json), "s\n1203.5\n");
});

Deno.test("a list has items, which last through a sort", async () => {
  const json = '{"t":["a,]\\"",[1],12345678901234567890.5,null]}\n{"t":[]}\n{"t":"a,]\\""}\n';
  const statements = `n = len(t); has = 'a,]"' in t; one = 1 in t; big = 12345678901234567890.50 in t`;
  assert.equal(
    await output(["sort", "t", "then", "map", statements, "then", "select", "n,has,one,big", "--no-out-header"], json),
    "4,true,false,true\n0,false,false,false\n4,true,false,false\n",
  );
  assert.deepEqual(await lines(["map", "x = x[1][-1] + 1"], ["[0,[1,2]]", "[0]"]), ["3"]);
  assert.match((await tk(["map", "x = x[0]"], column(["abc"]))).stderr, /line 2.*Expected a list/);
});
