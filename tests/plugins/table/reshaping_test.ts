import assert from "node:assert/strict";
import fc from "fast-check";
import { Batch, CellsBuilder, textSchema } from "tk";
import { encodeText, itemsOf, Literal } from "tk/internal";
import { compileSearch } from "../../../core/expr/search.ts";
import { explodeCells } from "../../../plugins/table/_items.ts";
import { peer } from "../../support/peers.ts";
import { threadingOf, workerMorsels } from "../../support/threads.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const duckdb = peer("duckdb");
const textOf = (characters, maxLength) => fc.string({ unit: fc.constantFrom(...characters), maxLength });
const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join("");

function cellsOf(texts) {
  const builder = new CellsBuilder();
  for (const text of texts) builder.pushText(text);
  return builder.finish();
}

/** Each item's row, its text or undefined for null, and whether it is JSON. */
function listed({ cells, rows }) {
  const texts = Batch.of(textSchema(["x"]), [cells]).strings(0);
  return Array.from(rows, (row, at) => [row, cells.nulls?.[at] ? undefined : texts[at], !!cells.literals?.[at]]);
}

Deno.test("a list's items are the same from its bytes as from its text", () =>
  fc.assert(
    fc.property(fc.array(fc.array(fc.oneof(fc.jsonValue(), textOf('a"\\,[]{} é', 6)))), fc.nat(1), (lists, indent) => {
      const texts = cellsOf(lists.map((list) => JSON.stringify(list, null, indent)));
      const cells = { ...texts, literals: new Uint8Array(lists.length).fill(Literal.json) };
      const expected = lists.flatMap((list, row) =>
        list.length === 0
          ? [[row, undefined, false]]
          : itemsOf(cells, row).map(({ text, isString }) => [row, text, text !== undefined && !isString])
      );
      assert.deepEqual(listed(explodeCells(cells)), expected);
      assert.deepEqual(listed(explodeCells(texts)), expected);
    }),
    { seed: 1, numRuns: 300 },
  ));

Deno.test("text is cut as String.split cuts it", () =>
  fc.assert(
    fc.property(fc.array(textOf("a;é", 8)), textOf("a;é", 3).filter(Boolean), (texts, separator) => {
      assert.deepEqual(
        listed(explodeCells(cellsOf(texts), encodeText(separator))),
        texts.flatMap((text, row) => (text ? text.split(separator) : [undefined]).map((piece) => [row, piece, false])),
      );
    }),
    { seed: 1, numRuns: 500 },
  ));

Deno.test("explode keeps the kinds of JSON's items, and a nested key's place", async () => {
  assert.equal(
    await output(["explode", "a.n", "--to", "jsonl"], '{"a":{"n":[1.50,"2",null,[true],{"b":1}]}}\n'),
    ['{"n":1.50}', '{"n":"2"}', "null", '{"n":[true]}', '{"n":{"b":1}}'].map((a) => `{"a":${a}}\n`).join(""),
  );
});

Deno.test("explode keeps the types of Parquet's items", duckdb, () =>
  withFiles({}, async (cwd) => {
    const lists = ["[1, null, 9007199254740993]", "[date '2024-01-02']", "[timestamp '2024-01-02 03:04:05']"];
    lists.push("[1.50::decimal(5, 2)]", "['\\xff'::blob]", "[[1, 2], []]", "[{x: 1}]", "[true]", "['nan'::double]");
    const sql = (query) => duckdb.run(["-csv", "-c", query], { cwd });
    await sql(`copy (select ${lists.map((list, at) => `${list} c${at}`)}) to 'in.parquet'`);
    for (const at of lists.keys()) {
      await output(["explode", `c${at}`, `${cwd}/in.parquet`, "-o", `${cwd}/${at}.parquet`]);
      assert.equal(
        await sql(`select c${at} x, typeof(x) from '${at}.parquet'`),
        await sql(`select x, typeof(x) from (select unnest(c${at}) x from 'in.parquet')`),
      );
    }
  }));

Deno.test("explode reads pieces by their column's format, and JSON's numbers with a point", async () => {
  const total = ["--decimal", ",", "then", "group", "k", "s = sum(p)"];
  assert.equal(await output(["explode", "p", "--separator", "|", ...total], "k;p\na;1,5|1.200\n"), "k,s\na,1201.5\n");
  assert.equal(await output(["explode", "p", ...total], "k;p\na;[1.500, 2]\n"), "k,s\na,3.5\n");
});

Deno.test("explode refuses text that is no list, after the records before it", async () => {
  const { status, stdout, stderr } = await tk(["explode", "n"], "id,n\n1,[7]\n2,x;y\n");
  assert.deepEqual([status, stdout], [1, "id,n\n1,7\n"]);
  assert.match(stderr, /line 3, column "n": Expected a list, found "x;y"\nhint: .*--separator/);
});

Deno.test("explode gives all of a list that is longer than a batch", async () => {
  const items = Array.from({ length: 10_000 }, (_, at) => at);
  assert.equal(
    await output(["explode", "n"], `{"k":"a","n":[${items}]}\n`),
    `k,n\n${lines(10_000, (at) => `a,${at}`)}`,
  );
});

Deno.test("search finds what a regular expression finds in each cell", () => {
  const cell = textOf("abkKsS@`1éÉ\u212a\u017f", 5),
    piece = fc.constantFrom(..."a B k s é @ ` \u212a b? . | ^ $".split(" "));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(cell, cell)),
      fc.array(piece, { maxLength: 3 }),
      fc.boolean(),
      fc.boolean(),
      (rows, pieces, ignoreCase, invert) => {
        const schema = textSchema(["a", "b"]), regex = new RegExp(pieces.join(""), ignoreCase ? "iu" : "u");
        assert.deepEqual(
          [...compileSearch(pieces.join(""), schema, [0, 1], { ignoreCase, invert })(Batch.fromRows(schema, rows))],
          [...rows.keys()].filter((row) => rows[row].some((text) => regex.test(text)) !== invert),
        );
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
});

Deno.test("search points at a bad pattern", async () => {
  const { status, stderr } = await tk(["search", "a("], "a\n1\n");
  assert.deepEqual([status, stderr], [2, "tk: Bad pattern: unterminated group\na(\n^^\n"]);
});

Deno.test("map --each takes any name, and sees the other columns as they were", async () => {
  assert.equal(await output(["map", "--each", "*", "_ / a"], "a,`) #,_,a b\n2,4,6,8\n"), "a,`) #,_,a b\n1,2,3,4\n");
  assert.match((await tk(["map", "--each", "*", "_ * 2"], "a,b\n1,2\n3,x\n")).stderr, /line 3, column "b"/);
  const { stderr } = await tk(["map", "--each", "*", "_ * 2", "--types", "t=time"], "n,t\n1,2024-01-01\n");
  assert.match(stderr, /hint: Here _ is the time column "t"/);
});

Deno.test("threads change nothing in explode, search and map --each", () =>
  withFiles({ "a.csv": `id,tags\n${lines(60_000, (at) => `${at},a${at % 7};b${at % 11}`)}` }, async (folder) => {
    for (
      const verb of [["explode", "tags", "--separator", ";"], ["search", "-i", "A3"], ["map", "--each", "*", "md5(_)"]]
    ) {
      const args = [...verb, `${folder}/a.csv`], before = workerMorsels.opaque + workerMorsels.plain;
      const { stdout } = await tk([...args, "--threads", "3"], "", undefined, threadingOf(4096));
      assert.equal(stdout, await output(args));
      assert.ok(workerMorsels.opaque + workerMorsels.plain > before, verb[0]);
    }
  }));

Deno.test("... stands for the other columns, unless one has that name", async () => {
  assert.equal(await output(["select", "c,...,a"], "a,b,c,d\n1,2,3,4\n"), "c,b,d,a\n3,2,4,1\n");
  assert.equal(await output(["select", "b,..."], "a,...,b\n1,2,3\n"), "b,...\n3,2\n");
  assert.match((await tk(["select", "...,a,..."], "a,b\n1,2\n")).stderr, /more than once/);
});

Deno.test("--drop-empty keeps a column whose only value comes late, and the order when it spills", async () => {
  const late = (at) => at === 70_000 ? "x" : "",
    input = `id,none,late\n${lines(150_000, (at) => `${at},,${late(at)}`)}`;
  const expected = `id,late\n${lines(150_000, (at) => `${at},${late(at)}`)}`;
  for (const columns of ["*", "id,late"]) {
    for (const memory of ["512M", "100K"]) {
      assert.equal(await output(["select", columns, "--drop-empty", "--memory", memory], input), expected);
    }
  }
});

Deno.test("--drop-empty looks at all the records, even if a later head keeps few", async () => {
  const args = "sort a then select * --drop-empty then head -n 1".split(" ");
  assert.equal(await output(args, "a,b\n2,x\n1,\n"), "a,b\n1,\n");
});

Deno.test("--drop-empty leaves a bare header alone, and refuses to leave no column", async () => {
  assert.equal(await output(["select", "*", "--drop-empty"], "a,b\n"), "a,b\n");
  assert.match((await tk(["select", "b", "--drop-empty"], "a,b\n1,\n")).stderr, /Every column is empty/);
});

Deno.test("transpose twice gives the table back, over many batches", async () => {
  const input = `k,a,b\n${lines(30_000, (at) => `r${at % 20_000},0${at}.50,${at % 3 ? '"x,y"' : ""}`)}`;
  assert.equal(await output(["transpose", "then", "transpose"], input), input);
});

Deno.test("transpose swaps all the cells of a table with no header", async () => {
  assert.equal(await output(["transpose", "--no-header"], "1,2,3\n4,5,6\n"), "1,4\n2,5\n3,6\n");
});

Deno.test("transpose keeps the kinds and the formats of its cells", async () => {
  assert.equal(
    await output(["transpose", "--to", "jsonl"], '{"k":"x","a":1,"b":"2","c":[1],"d":null}\n'),
    '{"k":"a","x":1}\n{"k":"b","x":"2"}\n{"k":"c","x":[1]}\n{"k":"d","x":null}\n',
  );
  assert.equal(await output(["transpose", "then", "map", "x *= 2"], "k;a;b\nx;1,5;1.200,5\n"), "k,x\na,3\nb,2401\n");
});

Deno.test("transpose says which record is one too many", async () => {
  const { status, stderr } = await tk(["transpose", "--max-columns", "3"], "k,v\na,1\nb,2\nc,3\n");
  assert.equal(status, 1);
  assert.match(stderr, /line 4: The result would have more than 3 columns\nhint: .*--max-columns/);
});

Deno.test("pivot --fill fills only the cells that no record is for, in the values' type if it can", async () => {
  const input = "c,m,v\nOslo,jan,1.5\nLima,feb,\n", sums = ["pivot", "m", "v", "--aggregate", "sum", "--to", "jsonl"];
  assert.equal(await output(["pivot", "m", "v", "--fill", "0"], input), "c,jan,feb\nOslo,1.5,0\nLima,0,\n");
  assert.match(await output([...sums, "--fill", "0"], input), /^\{"c":"Oslo","jan":1.5,"feb":0\}/);
  assert.match(await output([...sums, "--fill", "none"], input), /^\{"c":"Oslo","jan":1.5,"feb":"none"\}/);
});
