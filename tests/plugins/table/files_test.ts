import assert from "node:assert/strict";
import { hasOpenFileIn, shell, startTk } from "../../support/executable.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const namesIn = (folder) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
const filesIn = (folder) =>
  Object.fromEntries(namesIn(folder).map((name) => [name, Deno.readTextFileSync(`${folder}/${name}`)]));

Deno.test("split gives each key a file of its own inside the folder", () =>
  withFiles({}, async (folder) => {
    const long = "é".repeat(300);
    const keys = [
      "../up",
      "/abs",
      "..",
      "a\\b",
      "a",
      "A",
      "a~2",
      "",
      "empty",
      "con",
      "1",
      "1.0",
      `${long}x`,
      `${long}y`,
    ];
    await output(
      ["split", "--by", "k", "--out-dir", `${folder}/out`],
      `k,v\n${[...keys, ...keys].map((k) => `${k},1\n`).join("")}`,
    );
    const files = filesIn(`${folder}/out`);
    assert.deepEqual(namesIn(folder), ["out"]);
    assert.deepEqual(Object.values(files).sort(), keys.map((k) => `k,v\n${k},1\n${k},1\n`).sort());
    assert.equal(new Set(Object.keys(files).map((name) => name.toLowerCase())).size, keys.length);
    assert.equal(files["%2E.%2Fup.csv"], "k,v\n../up,1\n../up,1\n");
  }));

Deno.test("split --rows fills each file, across batches, in the format asked for", () =>
  withFiles({}, async (folder) => {
    await output(["split", "--rows", "2", "--out-dir", folder, "--to", "tsv"], ["a,b\n1,x\n", "2,x\n3,x\n"]);
    assert.deepEqual(filesIn(folder), { "00001.tsv": "a\tb\n1\tx\n2\tx\n", "00002.tsv": "a\tb\n3\tx\n" });
  }));

Deno.test("split replaces a file only when forced, and never writes through a link", () =>
  withFiles({ "out/a.csv": "mine", "outside": "mine" }, async (folder) => {
    const args = ["split", "--by", "k", "--out-dir", `${folder}/out`];
    Deno.symlinkSync("../outside", `${folder}/out/b.csv`);
    assert.match((await tk(args, "k\na\n")).stderr, /already there/);
    assert.match((await tk([...args, "--force"], "k\na\nb\n")).stderr, /not a plain file/);
    assert.deepEqual(filesIn(`${folder}/out`), { "a.csv": "k\na\n", "b.csv": "mine" });
  }));

Deno.test("split copes with more keys than open files", () =>
  withFiles({}, async (cwd) => {
    const script =
      "(echo k; seq 300; seq 300) > a.csv; ulimit -n 100; tk split --by k --out-dir out a.csv; cat out/* | wc -l";
    assert.deepEqual(await shell(script, { cwd }), { status: 0, stdout: "900\n", stderr: "" });
  }));

Deno.test(
  "sort leaves no temporary file when interrupted",
  { ignore: Deno.build.os !== "linux" },
  () =>
    withFiles({}, async (folder) => {
      const child = startTk(["sort", "n", "--memory", "1K"], { env: { TMPDIR: folder } }),
        input = child.stdin.getWriter();
      await input.write(new TextEncoder().encode("n\n"));
      while (!hasOpenFileIn(folder, child.pid)) await input.write(new TextEncoder().encode("1\n".repeat(10_000)));
      child.kill("SIGINT");
      assert.equal((await child.output()).code, 130);
      await input.abort();
      assert.deepEqual(namesIn(folder), []);
    }),
);

Deno.test("sort says so and removes its temporary files when they cannot grow", () =>
  withFiles({}, async (cwd) => {
    const script = "trap '' XFSZ; ulimit -f 4000; (echo n; seq 900000) | tk sort n --memory 1M --temp-dir .";
    const { status, stderr } = await shell(script, { cwd });
    assert.match(stderr, /Cannot use a temporary file.*\n.*--temp-dir/);
    assert.deepEqual([status, namesIn(cwd)], [2, []]);
  }));
