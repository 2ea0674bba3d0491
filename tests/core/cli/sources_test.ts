import assert from "node:assert/strict";
import { threadingOf } from "../../support/threads.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const FILES = {
  "b.csv": "v\n2\n",
  "a.csv": "v\n1\n",
  ".hidden.csv": "v\n0\n",
  "[a].csv": "v\n3\n",
  "sub/deep/c.csv": "v\n4\n",
  "folder.csv/d.txt": "v\n5\n",
};

Deno.test("a pattern gives its files sorted, and a file of that very name wins", () =>
  withFiles(FILES, async (folder) => {
    const cases = {
      "*.csv": "312",
      "?.csv": "12",
      "[a].csv": "3",
      "[!a].csv": "2",
      ".*": "0",
      "**/[a-c].csv": "124",
      "*/*/*": "4",
    };
    for (const [pattern, values] of Object.entries(cases)) {
      assert.equal((await output(["cat", `${folder}/${pattern}`])).replaceAll("\n", ""), `v${values}`, pattern);
    }
    for (const pattern of ["*.none", "none/*", "[z-a]", "a(["]) {
      const { status, stderr } = await tk(["cat", `${folder}/${pattern}`]);
      assert.equal(status, 2);
      assert.match(stderr, /none matches/);
    }
  }));

Deno.test("--source-column comes first, and names each record's file", () =>
  withFiles({ "a.csv": "v\n1\n", "b.jsonl": '{"v":2,"w":3}\n', "empty.csv": "" }, async (folder) => {
    const files = ["empty.csv", "a.csv", "b.jsonl"].map((name) => `${folder}/${name}`);
    assert.equal(
      (await output(["cat", ...files, "-", "--source-column", "file"], "v\n4\n")).replaceAll(`${folder}/`, ""),
      "file,v,w\na.csv,1,\nb.jsonl,2,3\nstdin,4,\n",
    );
    assert.equal(await output(["join", files[1], "--on", "v", "--source-column", "f"], "v\n1\n"), "f,v\nstdin,1\n");
    assert.match((await tk(["cat", files[1], "--source-column", "v"])).stderr, /a\.csv: There is a column named "v"/);
  }));

Deno.test("threads change nothing of a source column, a decimal mark, an encoding or a file changed in place", () => {
  const table = `k;v\n${Array.from({ length: 20_000 }, (_, row) => `é${row % 7};${row}.5\n`).join("")}`;
  return withFiles({ "a.csv": table, "1.csv": table, "3.csv": table }, async (folder) => {
    const calls = [
      ["filter", "v > 9", "--source-column", "f"],
      ["group", "f,k", "sum(v)", "--source-column", "f"],
      ["map", "w = v / 2", "--out-decimal", ",", "--out-encoding", "latin1"],
    ];
    const run = (args, threads) => tk([...args, "--threads", threads], "", undefined, threadingOf(4096));
    for (const args of calls.map((call) => [...call, `${folder}/a.csv`])) {
      const alone = await run(args, "1");
      assert.equal(alone.stderr, "");
      assert.deepEqual(await run(args, "3"), alone);
    }
    for (const threads of "13") await run(["sort", "v:desc", `${folder}/${threads}.csv`, "--in-place"], threads);
    assert.ok(Deno.readTextFileSync(`${folder}/1.csv`).startsWith("k;v\né0;19999.5\n"));
    assert.equal(Deno.readTextFileSync(`${folder}/3.csv`), Deno.readTextFileSync(`${folder}/1.csv`));
  });
});
