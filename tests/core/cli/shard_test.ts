import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { pythonWith } from "../../support/peers.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const rows = (count) =>
  Array.from({ length: count }, (_, n) => `${n},k${n % 7},${n % 13 / 4},"say ""${n}"",\n0,k0,0,x"\n`).join("");
const table = (count) => `n,key,x,note\n${rows(count)}`;
const shards = (count, args) =>
  Promise.all(Array.from({ length: count }, (_, k) => output([...args, "--shard", `${k + 1}/${count}`])));

Deno.test("shards have the header, and together every record once, in order", () =>
  withFiles(
    { "small.csv": table(10), "large.csv": table(120_000), "small.csv.gz": gzipSync(table(10)) },
    async (folder) => {
      for (const [file, count] of [["small.csv", 3], ["small.csv", 12], ["small.csv.gz", 2], ["large.csv", 3]]) {
        const parts = await shards(count, ["cat", `${folder}/${file}`]), header = "n,key,x,note\n";
        assert.ok(parts.every((part) => part.startsWith(header)));
        assert.ok(
          header + parts.map((part) => part.slice(header.length)).join("") ===
            await output(["cat", `${folder}/${file}`]),
        );
      }
      assert.deepEqual(await shards(3, ["count", `${folder}/small.csv`]), ["3\n", "3\n", "4\n"]);
    },
  ));

Deno.test("a shard of a large file reads only its own part", () =>
  withFiles({ "a.csv": `${table(40_000)}0,k,0,x,extra\n${rows(80_000)}1,k,oops,x\n` }, async (folder) => {
    const { stderr } = await tk(["filter", "x > 9", `${folder}/a.csv`, "--shard", "2/2"]);
    assert.match(stderr, /a\.csv, counting from byte \d+, line \d+, column "x": .*"oops"/);
  }));

Deno.test("several files are dealt out whole, or cut if there are more shards, and keep their order and columns", () =>
  withFiles({ "a.csv": "n\n1\n2\n", "b.csv": "n,x\n3,y\n4,z\n", "c.csv": "n\n5\n6\n" }, async (folder) => {
    const args = ["cat", ...["a", "b", "c"].map((name) => `${folder}/${name}.csv`), "--no-out-header"];
    assert.deepEqual(await shards(2, args), ["1,\n2,\n3,y\n4,z\n", "5,\n6,\n"]);
    assert.deepEqual(await shards(5, args), ["1,\n2,\n", "3,y\n", "4,z\n", "5,\n", "6,\n"]);
  }));

const pyarrow = pythonWith("import pyarrow.parquet");

Deno.test("Parquet is cut between row groups, unless it has too few", pyarrow, () =>
  withFiles({}, async (folder) => {
    const script = "import pyarrow as a, pyarrow.parquet as p; p.write_table(a.table({'n': range(7)}), 'a.parquet', 3)";
    await pyarrow.run(["-c", script], { cwd: folder });
    const args = ["cat", `${folder}/a.parquet`, "--no-out-header"];
    assert.deepEqual(await shards(3, args), ["0\n1\n2\n", "3\n4\n5\n", "6\n"]);
    assert.deepEqual(await shards(4, args), ["0\n", "1\n2\n", "3\n4\n", "5\n6\n"]);
  }));

Deno.test("a shard of a stream, or one out of range, is refused", async () => {
  assert.match((await tk(["cat", "--shard", "1/2"], "a\n1\n")).stderr, /needs a file/);
  assert.match((await tk(["cat", "--shard", "3/2"], "a\n1\n")).stderr, /K from 1 to N/);
});

const JOBS = [
  [
    "group",
    "key",
    "c = count(), s = sum(x), d = stddev(x), lo = min(note), f = first(n), l = last(n), m = median(x), u = distinct(x), o = mode(x)",
  ],
  ["group", "", "s = sum(n + 9007199254740993), k = kurtosis(x)"],
  ["stats", "--median", "--distinct"],
  ["frequency", "x"],
];

Deno.test("merged partial results are those of one run, in whatever order shards finish", () =>
  withFiles({ "a.csv": table(500) }, async (folder) => {
    for (const job of JOBS) {
      const partials = await shards(4, [...job, `${folder}/a.csv`, "--partial"]);
      assert.equal(await output(["merge"], partials.reverse().join("")), await output([...job, `${folder}/a.csv`]));
    }
  }));

Deno.test("merge refuses a missing, repeated, foreign or damaged part", () =>
  withFiles({ "a.csv": table(9) }, async (folder) => {
    const [one, two] = await shards(2, ["frequency", "key", `${folder}/a.csv`, "--partial"]);
    const [, other] = await shards(2, ["frequency", "x", `${folder}/a.csv`, "--partial"]);
    const faults = [
      [one, /2\/2 is missing/],
      [one + two + two, /2\/2 is given twice/],
      [one + other, /other columns/],
      [one + two.slice(0, -9), /line 2: .*not a whole/],
      [one + two.replace('"count":', '"count":1'), /line 2: .*changed after it was written/],
      ['{"tkPartial":1}', /line 1: .*changed after it was written/],
    ];
    for (const [input, message] of faults) assert.match((await tk(["merge"], input)).stderr, message);
  }));

Deno.test("partial results of format version 1 still merge", async () => {
  const stored = Deno.readTextFileSync(new URL("partials-v1.jsonl", import.meta.url)).trim().split("\n");
  for (const [index, job] of JOBS.entries()) {
    assert.equal(await output(["merge"], stored[index]), await output(job, table(9)));
  }
});

Deno.test("merge knows a shard's file by its content, and refuses shards of other input or steps", () =>
  withFiles({ "a.csv": "k\na\nb\n", "copy.csv": "k\na\nb\n", "b.csv": "k\na\nc\n" }, async (folder) => {
    const partial = (file, shard, test = "true") =>
      output(["filter", test, `${folder}/${file}`, "--shard", shard, "then", "frequency", "k", "--partial"]);
    const first = await partial("a.csv", "1/2");
    assert.equal(await output(["merge"], first + await partial("copy.csv", "2/2")), "k,count\na,1\nb,1\n");
    for (const second of [await partial("b.csv", "2/2"), await partial("a.csv", "2/2", "k != 'b'")]) {
      assert.match(
        (await tk(["merge"], first + second)).stderr,
        /line 2: Shard 2\/2 is of other input, or other steps/,
      );
    }
  }));

Deno.test("a step that needs the whole input is refused or announced before --partial on a shard", () =>
  withFiles({ "a.csv": "k\na\na\n" }, async (folder) => {
    const file = `${folder}/a.csv`,
      partly = (...step) => tk([...step, file, "--shard", "1/2", "then", "stats", "--partial"]);
    for (const step of [["dedup"], ["head"], ["tail"], ["sample"], ["join", file, "--on", "k", "--full"]]) {
      const { status, stdout, stderr } = await partly(...step);
      assert.deepEqual([status, stdout, /needs the whole input/.test(stderr)], [2, "", true]);
    }
    assert.match((await partly("sort", "k")).stderr, /sort sees only this shard/);
    assert.equal((await partly("join", file, "--on", "k")).stderr, "");
  }));
