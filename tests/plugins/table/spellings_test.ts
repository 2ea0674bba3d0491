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
      [["map", "count = count * 1", "then", "select", "count", "--decimal", ","], stock],
      [["select", "count", "then", "tail", "-n", "1"], stock],
      [["select", "count", "--to", "table"], stock],
      [["cat", "--decimal", "."], "k;n\na;1.200\n"],
      [["cat"], "k;n\na;1.200\nb;1.5\n"],
      [["cat"], "k,n\na,1.200\n"],
    ]
  ) assert.equal((await tk(args, data)).stderr, "", args.join(" "));
});

Deno.test("each file of a split is watched for lost decimal commas, with one warning", () =>
  withFiles({}, async (folder) => {
    const { stderr } = await tk(["split", "--by", "k", "--out-dir", folder], "k;n\na;1,5\nb;1.200\nc;2.300\n");
    assert.match(stderr, /^tk: column "n": "1.200" means 1200[^\n]*\n$/);
  }));

Deno.test("text made from a cell is read in its column's spelling", async () => {
  const made = [
    "trim(v)",
    "str(lower(v))",
    "nullif(v, 'n/a')",
    "coalesce(v, 'none')",
    "v if k == 'a' else m",
    "replace(concat(v, ' kg'), ' kg', '')",
    "regex_extract(v, '[0-9.,]+')",
    "split_part(lpad(v, 9), '/', 1)",
  ];
  for (const text of made) {
    assert.equal(await output(["map", `v = ${text}`, ...valuesOf("v")], COMMAS), "1.5\n1200\n", text);
    assert.equal(await output(["group", "", `n = sum(${text})`], COMMAS), "n\n1201.5\n", text);
    assert.equal(await output(["cat", ...valuesOf(`(${text})`)], COMMAS), "1.5\n1200\n", text);
  }
  assert.match((await tk(["map", "v = trim(v)", "then", "tail", "-n", "1"], COMMAS)).stderr, /"1.200" means 1200/);
  const days = "d\n13/02/2024\n03/04/2024\n";
  assert.equal(await output(["map", "d = date(trim(d))"], days), "d\n2024-02-13\n2024-04-03\n");
});

Deno.test("amounts with a currency sign show their decimal mark", async () => {
  for (const data of ["k;v\na;3,50 €\nb;1.200 €\n", 'k,v\na,"3,50 €"\nb,1.200 €\n', 'k,v\na,$3.50\nb,"$1,200"\n']) {
    assert.equal(await output(["cat", ...valuesOf("trim(v, ' $€')")], data), "3.5\n1200\n", data);
  }
});

Deno.test("an expression that writes a decimal point gets one, and a mix of both is never guessed", async () => {
  const prices = "k;v\na;1,250\nb;3,5\n";
  for (const text of ["replace(v, ',', '.')", "regex_replace(v, '(.),', '$1.')", "fixed(v, 3)"]) {
    assert.equal(await output(["map", `v = ${text}`, ...valuesOf("v")], prices), "1.25\n3.5\n", text);
  }
  const { stderr } = await tk(["map", "v = v if m == 'y' else fixed(v, 3)", ...valuesOf("v")], COMMAS);
  assert.match(stderr, /"1.500" has two readings/);
});

const DAYS = "day,end\n15.01.2024,02.02.2024\n02.03.2024,2024-03-01\n20.12.2023,5 Jan 2024\n";

Deno.test("dates are compared by time, however they are spelled", async () => {
  const kept = (test, data = DAYS) => output(["filter", test, "then", "select", "1", "--no-out-header"], data);
  assert.equal(await kept("day > '01.02.2024'"), "02.03.2024\n");
  assert.equal(await kept("day <= 'Jan 15, 2024'"), "15.01.2024\n20.12.2023\n");
  assert.equal(await kept("day > '2024/2/1'"), "02.03.2024\n");
  assert.equal(await kept("day < end"), "15.01.2024\n20.12.2023\n");
  assert.equal(await kept("a < b", "a,b\n1.10.12,1.9.11\n2.1.11,1.2.12\n"), "1.10.12\n");

  const unclear = await tk(["filter", "day > '01/02/2024'"], DAYS);
  assert.match(unclear.stderr, /Write it like 2024-03-31/);
  const cells = await tk(["filter", "a < b"], "a,b\nx,y\n01/02/2024,02/01/2024\n");
  assert.match(cells.stderr, /line 3, column "a": Cannot tell the day from the month/);
});

Deno.test("dates are ordered by time, with no message", async () => {
  for (const args of [["sort", "day:desc", "then", "head", "-n", "1"], ["group", "", "last = max(day)"], ["stats"]]) {
    const { stdout, stderr } = await tk(args, DAYS);
    assert.match(stdout, /^(day,string,3,0,20.12.2023,)?02.03.2024/m, args[0]);
    assert.equal(stderr, "");
  }
});
