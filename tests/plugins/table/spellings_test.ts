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
