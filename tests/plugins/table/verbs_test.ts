import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

const numbers = (count) => `n\n${Array.from({ length: count }, (_, n) => `${n}\n`).join("")}`;
const lines = (text) => text.split("\n").slice(1, -1);

for (
  const [args, stdin, stdout] of [
    [["sort", "a:desc"], 'a\n1\nx\n""\n2\n', 'a\nx\n2\n1\n""\n'],
    [["sort", "a:desc"], "a,a:desc\n2,1\n1,2\n", "a,a:desc\n2,1\n1,2\n"],
    [["sort", "1:text:desc"], "a\n10\n9\n", "a\n9\n10\n"],
    [["sort", "a", "--to", "jsonl"], 'a,b\n2,"x,""y"""\n1,\n', '{"a":"1","b":""}\n{"a":"2","b":"x,\\"y\\""}\n'],
    [["sort", "a", "-d", ";", "--out-delimiter", ";"], 'a;b\n2;x,y\n1;"p;q"\n', 'a;b\n1;"p;q"\n2;x,y\n'],
    [["sort", "a"], "a,b\n", "a,b\n"],
    [["tail", "-n", "0"], numbers(3), "n\n"],
    [["tail", "-n", "9999999999"], numbers(3), numbers(3)],
    [["sample", "-n", "5"], numbers(3), numbers(3)],
    [["dedup"], "a,b\nx,yz\nxy,z\nx,yz\n", "a,b\nx,yz\nxy,z\n"],
    [["frequency", "count"], "count\n1\n1\n", "count,count_2\n1,2\n"],
    [["group", "k", "k = count()"], "k\nx\n", "k,k_2\nx,1\n"],
    [["group", "k", ""], "k,v\nx,1\nx,2\n", "k\nx\n"],
    [["group", "", "n = count(), m = max(v)", "--to", "jsonl"], "v\n1.50\n1\n", '{"n":2,"m":1.50}\n'],
    [["rename", "a=b,b=a"], "a,b\n1,2\n", "b,a\n1,2\n"],
    [["rename", "`x=1`=`p,q`"], "x=1\n1\n", '"p,q"\n1\n'],
    [["rename", "--normalize"], "_Größe (m²),%,A b,a-b\n1,2,3,4\n", "größe_m²,2,a_b,a_b_2\n1,2,3,4\n"],
    [["pivot", "k", "v"], "k,v\na,1\nb,2\n", "a,b\n1,2\n"],
    [["pivot", "k", "v"], "id,k,v\n1,id,2\n", "id,id_2\n1,2\n"],
    [["pivot", "k", "v"], "id,k,v\n", "id\n"],
    [["unpivot", "a:b", "then", "pivot", "name", "value"], "id,a,b\n1,007,\n2,x,1.50\n", "id,a,b\n1,007,\n2,x,1.50\n"],
  ]
) {
  Deno.test(`${args.join(" ")} of ${JSON.stringify(stdin)}`, async () =>
    assert.equal(await output(args, stdin), stdout));
}

for (
  const [args, status, message] of [
    [["sort", "a:down"], 2, /No column is named "down"/],
    [["sort", ""], 2, /at least one/],
    [["rename"], 2, /Nothing to rename/],
    [["rename", "a=b"], 2, /Two columns would be named "b"/],
    [["rename", "a="], 2, /OLD=NEW/],
    [["join", "-", "--on", "a"], 2, /cannot be both/],
    [["join", "x.csv", "--on", "a", "--left", "--anti"], 2, /together/],
    [["group", "a", "sum(b)"], 1, /line 3, column "b".*found "x"/],
    [["stats", "--quantiles", "90"], 2, /from 0 to 1/],
    [["pivot", "a", "b"], 1, /line 3.*second value/],
    [["pivot", "b", "a", "--by", "a", "--max-columns", "2"], 1, /more than 2 columns/],
    [["split", "--out-dir", "x"], 2, /either --by or --rows/],
  ]
) {
  Deno.test(`${args.join(" ")} is refused`, async () => {
    const result = await tk(args, "a,b\n1,2\n1,x\n");
    assert.match(result.stderr, message);
    assert.equal(result.status, status);
  });
}

Deno.test("JSON values of mixed kinds keep their kinds through sort and tail", async () => {
  const records = '{"k":1,"a":"x","b":1}\n{"k":2,"a":7,"b":"2"}\n{"k":3,"a":[1],"b":3}\n';
  for (const verb of [["sort", "k"], ["tail"]]) {
    assert.equal(await output([...verb, "--from", "jsonl", "--to", "jsonl"], records), records);
  }
});

Deno.test("rename --normalize takes a file where the pairs would be", () =>
  withFiles({ "a.csv": "A B\n1\n" }, async (folder) => {
    assert.equal(await output(["rename", "--normalize", `${folder}/a.csv`]), "a_b\n1\n");
  }));

Deno.test("tail keeps the end of an input of many batches", async () => {
  assert.deepEqual(
    lines(await output(["tail", "-n", "70000"], numbers(300_000))),
    lines(numbers(300_000)).slice(-70000),
  );
});

Deno.test("sample is even, in order, and the same for a seed however the input arrives", async () => {
  const args = ["sample", "-n", "5000", "--seed", "7"], input = numbers(100_000);
  const text = await output(args, input), picked = lines(text).map(Number);
  assert.equal(await output(args, input.match(/.{1,9999}/gs)), text);
  assert.notEqual(await output(args.with(4, "8"), input), text);
  assert.deepEqual(picked, [...new Set(picked)].sort((a, b) => a - b));
  assert.equal(picked.length, 5000);
  // Each twentieth expects 250, give or take 15.
  for (const part of Map.groupBy(picked, (n) => Math.floor(n / 5000)).values()) {
    assert.ok(Math.abs(part.length - 250) < 60);
  }
});

const diff = (old, fresh) =>
  withFiles({ "old.csv": old }, (folder) => tk(["diff", `${folder}/old.csv`, "--on", "id"], fresh));

Deno.test("diff ignores the order of records and columns, and matches an empty key", async () => {
  const { status, stdout } = await diff("id,v\n1,a\n,b\n", "v,id\nb,\na,1\n");
  assert.deepEqual([status, stdout], [0, "change,v,id,differs\n"]);
});

Deno.test("diff reports a column that only one table has", async () => {
  const { status, stdout, stderr } = await diff("id,v\n1,a\n2,\n", "id\n1\n2\n");
  assert.deepEqual([status, stdout], [1, "change,id,v,differs\nold,1,a,v\nnew,1,,v\n"]);
  assert.match(stderr, /"v" was removed/);
});

Deno.test("diff refuses a key that repeats in either table", async () => {
  assert.match((await diff("id\n1\n1\n", "id\n1\n")).stderr, /old.csv, line 3.*"1" repeats/);
  assert.match((await diff("id\n1\n", "id\n1\n1\n")).stderr, /stdin, line 3.*"1" repeats/);
  assert.match((await diff("id\n1\n", "id\n2\n2\n")).stderr, /stdin, line 3.*"2" repeats/);
});

Deno.test("tail -n +K keeps all from the Kth record", async () => {
  for (const [count, kept] of [["+0", "1\n2\n3\n"], ["+1", "1\n2\n3\n"], ["+3", "3\n"], ["+4", ""]]) {
    assert.equal(await output(["tail", "-n", count], ["a\n1\n", "2\n", "3\n"]), `a\n${kept}`);
  }
});

Deno.test("& and | between comparisons need brackets, and on bits they need none", async () => {
  const csv = "a,b,s\n3,2,x\n9,0,y\n";
  for (const test of ["a > 5 & b < 1", "a == 3 | b == 0", "a > 5 & contains(lower(s), 'y')", "(a > 5) & b < 1"]) {
    assert.match((await tk(["filter", test], csv)).stderr, /before the comparisons beside it[^]*brackets/, test);
  }
  for (const test of ["(a > 5) & (b < 1)", "a & 8 == 8", "7 < (a & 8) < 9"]) {
    assert.equal(await output(["filter", test], csv), "a,b,s\n9,0,y\n");
  }
});

Deno.test("headers spells out control characters on a terminal, and only there", async () => {
  const csv = "\x1b[31mh,b\n", screen = { isTerminal: true, color: false };
  assert.equal((await tk(["headers"], csv, undefined, { screen })).stdout, "\\u001b[31mh\nb\n");
  assert.equal(await output(["headers"], csv), "\x1b[31mh\nb\n");
});
