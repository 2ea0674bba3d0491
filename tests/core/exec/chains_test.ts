import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { SpillFile } from "../../../core/io/spill-file.ts";
import { PLUGINS } from "../../../main.ts";
import { Random } from "../../../scripts/fuzz/shared/random.ts";
import { commandLine, otherTable, randomChain, randomTable } from "../../support/chains.ts";
import { peer } from "../../support/peers.ts";
import { threadingOf, workerMorsels } from "../../support/threads.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const duckdb = peer("duckdb");
const SPILLERS = ["sort", "group", "frequency", "dedup", "join"];
const spillingAt = (memory) => (name) => SPILLERS.includes(name) ? ["--memory", memory] : [];

/** More than one batch of each, since an operator spills only between batches. */
function withTables(use, rowCount = 12_000) {
  const random = new Random(rowCount);
  return withFiles({ "in.csv": randomTable(random, rowCount), "other.csv": otherTable(random, rowCount) }, use);
}

/** Counts the writes to temporary files while `work` runs. */
async function countSpills(work) {
  const { append } = SpillFile.prototype;
  let count = 0;
  SpillFile.prototype.append = function (bytes) {
    count++;
    append.call(this, bytes);
  };
  try {
    await work();
  } finally {
    SpillFile.prototype.append = append;
  }
  return count;
}

function assertSame(actual, expected, args) {
  assert.ok(isDeepStrictEqual(actual, expected), `tk ${args.join(" ")} differs: ${actual.stderr} / ${expected.stderr}`);
}

// A Worker never closes its file: it is ended.
Deno.test(
  "a chain gives the same with and without the optimiser, threads and spilling",
  { sanitizeResources: false },
  () =>
    withTables(async (folder) => {
      const file = `${folder}/in.csv`;
      let rewrittenCount = 0, spilledCount = 0;
      for (let seed = 0; seed < 40; seed++) {
        const { commands } = randomChain(seed, `${folder}/other.csv`), to = ["--to", seed % 2 ? "csv" : "jsonl"];
        const args = commandLine(commands, [file, ...to]),
          plain = await tk(args, "", PLUGINS, { skipsOptimiser: true });
        assert.deepEqual([plain.status, plain.stderr], [0, ""], args.join(" "));
        assertSame(await tk(args), plain, args);
        if (/top|carrying/.test(await output([...args, "--explain"]))) rewrittenCount++;
        const threaded = [...args, "--threads", String(2 + seed % 3)];
        assertSame(await tk(threaded, "", PLUGINS, threadingOf(40_000)), plain, threaded);
        const small = commandLine(commands, [file, ...to, "--threads", String(1 + seed % 2)], spillingAt("20K"));
        if (
          await countSpills(async () => assertSame(await tk(small, "", PLUGINS, threadingOf(40_000)), plain, small))
        ) spilledCount++;
      }
      assert.ok(
        rewrittenCount >= 5 && spilledCount >= 20 && workerMorsels.plain > 50,
        `${rewrittenCount} ${spilledCount}`,
      );
    }),
);

Deno.test("a partition that does not fit is split again", async () => {
  const keys = Array.from({ length: 40_000 }, (_, row) => `${String(row * 7919 % 30_011).padStart(400, "k")},${row}\n`);
  await withFiles({ "in.csv": `k,n\n${keys.join("")}` }, async (folder) => {
    const file = `${folder}/in.csv`;
    for (
      const call of [["group", "k", "s = sum(n)"], ["dedup", "--on", "k"], ["dedup", "--on", "k", "--keep", "last"], [
        "join",
        file,
        "--on",
        "k",
        "--full",
      ]]
    ) {
      const args = [...call, file, "--memory", "1K"];
      assertSame(await tk(args), await tk([...call, file]), args);
    }
  });
});

Deno.test("types that depend on every group, and bad cells, are the same when spilled", async () => {
  const rows = Array.from({ length: 40_000 }, (_, row) => `key${row},${row}\n`).join("");
  for (const last of ["z,1", "z,0.5", "z,9007199254740993", "z,007", "z,word", "z,1,extra"]) {
    for (const call of [["group", "k", "s = sum(n), d = s * 2"], ["group", "k", "m = max(n)"], ["dedup"]]) {
      const args = [...call, "--to", "jsonl"], input = `k,n\n${rows}${last}\n`, plain = await tk(args, input);
      assert.ok(
        await countSpills(async () =>
          assertSame(await tk([...args, "--memory", "100K"], input), plain, [...args, last])
        ) || plain.status,
      );
    }
  }
});

Deno.test("chains agree with DuckDB", duckdb, () =>
  withTables(async (folder) => {
    const read = (name, types, place) =>
      `SELECT *, row_number() OVER () AS ${place} FROM read_csv('${folder}/${name}.csv', header = true, quote = '"', columns = {${types}})`;
    const chains = Array.from({ length: 120 }, (_, seed) => randomChain(1000 + seed, `${folder}/other.csv`));
    const script = [
      // Its optimiser fails an assertion on some of these.
      "PRAGMA disable_optimizer",
      `CREATE TABLE input AS ${read("in", "a: 'TEXT', b: 'TEXT', n: 'DOUBLE', x: 'DOUBLE'", "o")}`,
      `CREATE TABLE other AS ${read("other", "b: 'TEXT', w: 'TEXT'", "p")}`,
      ...chains.map(({ sql }, index) => `COPY (${sql}) TO '${folder}/${index}.csv'`),
    ];
    await duckdb.run(["-c", script.join(";\n")]);
    // DuckDB gives a whole float a point, and a record of nulls no quotes.
    const plainly = (csv) => csv.replace(/\.0(?=[,\n])/g, "").replace(/^""(?=,*$)/gm, "").replace(/"(é|É)"/g, "$1");
    for (const [index, { commands }] of chains.entries()) {
      const args = commandLine(commands, [`${folder}/in.csv`]),
        theirs = Deno.readTextFileSync(`${folder}/${index}.csv`);
      const [ours, expected] = [await output(args), theirs].map((csv) => plainly(csv).split("\n"));
      const line = expected.findIndex((text, at) => text !== ours[at]);
      assert.deepEqual([ours.length, ours[line]], [expected.length, expected[line]], `tk ${args.join(" ")}`);
    }
  }, 3000));

Deno.test("--explain shows what the rules did, and reads nothing", async () => {
  const args = "filter x>1 missing.csv then sort x:desc then select id then head -n 3 then tail --explain".split(" ");
  assert.deepEqual((await output(args)).split("\n").map((line) => line.trim()), [
    "write stdout",
    "opaque tail",
    "limit 3",
    "project id",
    "top 3 by x:desc, carrying id",
    "filter x>1",
    "scan missing.csv",
    "",
  ]);
});
