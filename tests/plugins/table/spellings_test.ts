import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

const COMMAS = "k;m;v\na;x;1,5\na;y;1.200\n", POINTS = "k,m,v\nc,x,2.5\n";
const valuesOf = (column) => ["then", "map", `n = ${column} * 1`, "then", "select", "n", "--no-out-header"];

for (
  const [args, column, values] of [
    [["pivot", "m", "v"], "y", "1200\n"],
    [["unpivot", "v"], "value", "1.5\n1200\n"],
    [["stats", "then", "filter", "field == 'v'"], "max", "1200\n"],
  ]
) {
  Deno.test(`${args[0]} keeps a column's decimal mark`, async () => {
    assert.equal(await output([...args, ...valuesOf(column)], COMMAS), values);
  });
}

Deno.test("diff keeps the decimal marks of both tables", () =>
  withFiles({ "old.csv": "k;m;v\nb;x;2,5\nb;y;3.000\n" }, async (folder) => {
    const { stdout } = await tk(["diff", `${folder}/old.csv`, "--on", "k,m", ...valuesOf("v")], COMMAS);
    assert.equal(stdout, "1.5\n1200\n2.5\n3000\n");
  }));

for (const verb of [["sort", "k"], ["tail"], ["frequency", "v"], ["group", "k,m", "v = max(v)"]]) {
  Deno.test(`${verb[0]} of files with different decimal marks guesses no number`, () =>
    withFiles({ "commas.csv": COMMAS, "points.csv": POINTS, "lacking.csv": "k,m\nd,x\n" }, async (folder) => {
      const run = (first, ...rest) => tk([...verb, `${folder}/${first}`, `${folder}/commas.csv`, ...rest]);
      const { status, stderr } = await run("points.csv", ...valuesOf("v"));
      assert.equal(status, 1);
      assert.match(stderr, /the output of \w+, record \d, column "v": "1.200" has two readings/);
      const clear = await run("points.csv", "then", "filter", "v != '1.200'", ...valuesOf("v"));
      assert.deepEqual(clear.stdout.trim().split("\n").sort(), ["1.5", "2.5"]);
      assert.match((await run("lacking.csv", ...valuesOf("v"))).stdout, /^1200$/m);
    }));
}

Deno.test("sorting many files with different date orders guesses no date", () =>
  withFiles({ "dmy.csv": "k,d\n1,13/01/2024\n2,01/02/2024\n", "mdy.csv": "k,d\n3,01/13/2024\n" }, async (folder) => {
    const alike = Array(70).fill(`${folder}/dmy.csv`), months = ["then", "map", "d = month(d)", "then", "dedup"];
    assert.equal(await output(["sort", "k", ...alike, ...months]), "k,d\n1,1\n2,2\n");
    const { stderr } = await tk(["sort", "k", `${folder}/mdy.csv`, ...alike, ...months]);
    assert.match(stderr, /record 71, column "d": "01\/02\/2024" has two readings/);
  }));

Deno.test("output that has lost the sign of its decimal commas comes with a warning", async () => {
  const stock = "item;count;price\ntea;1.200;3,50\njam;950;2,00\n";
  const { stdout, stderr } = await tk(["select", "count"], stock);
  assert.equal(stdout, "count\n1.200\n950\n");
  assert.match(stderr, /^tk: column "count": "1.200" means 1200 in the input, but will be read as 1.2 [^\n]*\n$/);
  assert.match((await tk(["sort", "k:text"], "k;n\na;1.200\n")).stderr, /"1.200" may mean 1200/);
  assert.match((await tk(["cat", "--decimal", ","], "k,n\na,1.200\n")).stderr, /"1.200" means 1200/);

  // With a decimal comma left in it, the next reader asks.
  const whole = await tk(["cat"], stock);
  assert.equal(whole.stderr, "");
  assert.match((await tk(["group", "", "n = sum(count)"], whole.stdout)).stderr, /"1.200" could be 1.200 or 1200/);
  for (
    const [args, data] of [
      [["map", "count = count * 1", "then", "select", "count"], stock],
      [["select", "count", "then", "tail", "-n", "1"], stock],
      [["select", "count", "--to", "table"], stock],
      [["cat", "--decimal", "."], "k;n\na;1.200\n"],
      [["cat"], "k;n\na;1.200\nb;1.5\n"],
      [["cat"], "k,n\na,1.200\n"],
    ]
  ) assert.equal((await tk(args, data)).stderr, "", args.join(" "));
});
