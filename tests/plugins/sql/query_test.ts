import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

const sql = (query, stdin, ...options) => tk(["sql", query, ...options], stdin);

async function assertClean(query, stdin, expected, ...options) {
  const { status, stdout, stderr } = await sql(query, stdin, ...options);
  assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: expected, stderr: "" });
}

const COLUMNS = {
  "codes stay text": [["007", "120"], "text", ["007", "120"]],
  "64-bit integers are exact": [["9007199254740993", "-9223372036854775808"], "integer", null],
  "longer integers are identifiers": [["1", "123456789012345678901234567890"], "text", null],
  "amounts are numbers": [['"$1,240.00"', "($35.50)"], "real", ["1240", "-35.5"]],
  "dates get one spelling": [["31/01/2024", "1 Feb 2023"], "text", ["2024-01-31", "2023-02-01"]],
  "ISO times of one spelling are kept": [["2024-01-31T09:30", "2023-01-31T10:00"], "text", null],
  "times without a zone get none": [["1/31/2024 2:05 PM", "2024-02-01"], "text", [
    "2024-01-31 14:05:00",
    "2024-02-01 00:00:00",
  ]],
  "offsets become UTC": [["2024-01-31T23:00:00-05:00", "2024-02-01T01:00:00Z"], "text", [
    "2024-02-01T04:00:00Z",
    "2024-02-01T01:00:00Z",
  ]],
  "times of day are padded": [["9:45", "10:05"], "text", ["09:45", "10:05"]],
  "Namibia is a country": [["NA", "NO", "SE"], "text", null],
};

for (const [name, [cells, type, values]] of Object.entries(COLUMNS)) {
  Deno.test(`sql: ${name}`, () =>
    assertClean(
      "select x, typeof(x) t from stdin",
      `x,y\n${cells.map((cell) => `${cell},a\n`).join("")}`,
      `x,t\n${(values ?? cells).map((value) => `${value},${type}\n`).join("")}`,
    ));
}

Deno.test("sql: markers among numbers are NULL, which is announced", async () => {
  const { stdout, stderr } = await sql("select count(x) n, avg(x) m from stdin", "x\n1\nNA\n4\n");
  assert.equal(stdout, "n,m\n2,2.5\n");
  assert.match(stderr, /"NA" are read as missing/);
});

Deno.test("sql: a late cell is never lost, in memory or on disk", async () => {
  const start = `x\n${"12\n".repeat(150_000)}`, last = "select x, typeof(x) t from stdin limit 2 offset 149999";
  for (const memory of ["512M", "64K"]) {
    await assertClean(last, `${start}007\n`, "x,t\n12,text\n007,text\n", "--memory", memory);
    await assertClean(last, `${start}0.5\n`, "x,t\n12,real\n0.5,real\n", "--memory", memory);
    const { stdout, stderr } = await sql(last, `${start}soon\n`, "--memory", memory);
    assert.equal(stdout, "x,t\n12,integer\nsoon,text\n");
    assert.match(stderr, /line 150002, column "x": "soon" stays text/);
  }
});

Deno.test("sql: long integers stay exact among decimals, and a long decimal is announced", async () => {
  await assertClean("select x from stdin", "x\n0.5\n9007199254740993\n", "x\n0.5\n9007199254740993\n");
  assert.match((await sql("select x from stdin", "x\n0.12345678901234567890123\n")).stderr, /line 2.*more digits/);
});

Deno.test("sql: a doubtful column passes through *, and is an error where it is named", async () => {
  const table = 'day,cost,n\n01/02/2024,$1,"1,234"\n03/04/2024,€2,"2,000"\n';
  await assertClean("select * from stdin", table, table);
  for (const [column, hint] of [["day", /--date-format/], ["cost", /two currencies/], ["n", /--decimal/]]) {
    const { status, stderr } = await sql(`select max(${column}) from stdin`, table);
    assert.equal(status, 1);
    assert.match(stderr, hint);
  }
  assert.equal((await sql("select * from stdin order by 1", table)).status, 1);
  await assertClean("select max(cost) m from stdin", table, "m\n€2\n", "--types", "cost=string");
});

Deno.test("sql: JSON keeps its kinds", () => {
  const lines = '{"a":[1,2],"b":true,"c":"","d":"12","e":"x\\u0000y"}\n{"a":null,"b":false,"c":null,"d":"9","e":"z"}\n';
  return assertClean("select * from stdin order by d desc", lines, lines, "--to", "jsonl");
});

Deno.test("sql: any name is quoted, and repeats stay apart", async () => {
  const table = '"a""); drop table x; --",order,ID,id, net \n1,2,3,4,5\n';
  await assertClean("select * from stdin", table, table.replace("id", "id_2"));
  await assertClean('select [order], "order", net from stdin', table, "order,order_2,net\n2,2,5\n");
});

Deno.test("sql: only the columns that are named are loaded", async () => {
  const names = Array.from({ length: 2500 }, (_, index) => `c${index}`), table = `${names}\n${[...names.keys()]}\n`;
  await assertClean("select c7 * c2499 p, count(*) n from stdin", table, "p,n\n17493,1\n");
  await assertClean("select count(*) n from stdin", table, "n\n1\n");
  assert.match((await sql("select * from stdin", table)).stderr, /SQLite holds 2000 columns/);
});

Deno.test("sql: each file is a table, with its own currency and its share of --types", () =>
  withFiles(
    { "a.csv": "k,cost,zip\n1,$2,10\n", "b b.tsv": "k\tcost\n1\t€3\n", "old/a.csv": "k,x\n1,9\n" },
    async (at) => {
      const files = [`${at}/a.csv`, `${at}/b b.tsv`, `${at}/old/a.csv`];
      const query = 'select a.cost + b.cost s, typeof(zip) t, x from a join "b b" b using (k) natural join a_2';
      await assertClean(query, "", "s,t,x\n5,text,9\n", ...files, "--types", "zip=string");
      await assertClean("select y from a natural join stdin", "k,y\n1,8\n2,7\n", "y\n8\n", files[0]);
      assert.match((await sql("select k from a", "", ...files)).stderr, /this one is "a_2"/);
      assert.match((await sql("select k from a", "", files[0], "--types", "zap=int")).stderr, /--types names "zap"/);
    },
  ));

Deno.test("sql: records come from and go to other commands", async () => {
  const chain = ["filter", "x > 1", "then", "sql", "select x * 2 y from stdin", "then", "sort", "y:desc"];
  assert.equal(await output(chain, "x\n1\n2\n3\n"), "y\n6\n4\n");
});

Deno.test("sql: a query without tables does not wait for input", async () => {
  const never = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  const query = "select sqrt(16) a, floor(-2.5) b, log(2, 8) c, ln(0) d, 'Ab' regexp '(?i)^a' e; -- done";
  await assertClean(query, never, "a,b,c,d,e\n4,-3,3,,1\n");
});

Deno.test("sql: empty input has every column and no records", async () => {
  assert.equal((await sql("select count(*) n, sum(x) s from stdin", "")).stdout, "n,s\n0,\n");
  await assertClean("select * from stdin", "", "");
  await assertClean("select * from stdin", "a,b\n", "a,b\n");
});

Deno.test("sql: nothing but one query is run", () =>
  withFiles({}, async (at) => {
    const refused = [
      `attach '${at}/x.db' as x`,
      `/* */ vacuum into '${at}/x.db'`,
      `select 1; attach '${at}/x.db' as x`,
      `pragma temp_store_directory = '${at}'`,
      "with a as (select 1) delete from stdin returning x",
      `select load_extension('${at}/x')`,
      "select :x",
      "",
    ];
    for (const query of refused) {
      const { status, stdout } = await sql(query, "x\n1\n");
      assert.deepEqual([status > 0, stdout], [true, ""], query);
    }
    assert.deepEqual([...Deno.readDirSync(at)], []);
    await assertClean("select ';' a, replace('x', 'x', 'y') b -- ; delete", "", "a,b\n;,y\n");
  }));

Deno.test("sql: an error says what there is", async () => {
  const errors = [
    ["select * from sales", 2, /No table is named "sales"\nhint: The table is stdin/],
    ["select prize from stdin", 2, /Did you mean "price"\? stdin has price, "unit cost", group/],
    ["select unit cost from stdin", 2, /write "unit cost" in double quotes/],
    ["select group from stdin", 2, /write "group" in double quotes/],
    ['select * from stdin where price = "x"', 2, /'single quotes'/],
    ['select json("group") from stdin', 1, /malformed JSON/],
    ["select 'a' regexp '('", 2, /as a regular expression/],
  ];
  for (const [query, expected, message] of errors) {
    const { status, stderr } = await sql(query, "price,unit cost,group\n1,2,x\n");
    assert.match(stderr, message);
    assert.equal(status, expected, query);
  }
});

Deno.test("sql: --set gives a parameter its value, which stays a value", async () => {
  const options = ["--set", "n=7", "--set", "who=a' or '1"];
  await assertClean("select :n / 2 as half, :who as who", "", "half,who\n3,a' or '1\n", ...options);
  assert.match((await sql("select :m", "", ...options)).stderr, /":m", and nothing gives it a value/);
});
