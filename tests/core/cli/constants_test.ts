import assert from "node:assert/strict";
import { threadingOf, workerMorsels } from "../../support/threads.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

Deno.test("--set reaches filter, map, group and check, on threads too", () => {
  const table = `k,v\n${Array.from({ length: 20_000 }, (_, row) => `00${row % 9},${row % 10}\n`).join("")}`;
  return withFiles({ "a.csv": table }, async (folder) => {
    const calls = [
      ["filter", "v > LIMIT and k == CODE"],
      ["map", "w = v * LIMIT; c = CODE"],
      ["group", "k", "n = sum(v > LIMIT) + LIMIT"],
      ["check", "--rule", "v * 0 < LIMIT"],
    ];
    for (const args of calls.map((call) => [...call, `${folder}/a.csv`])) {
      const expected = await output(args.map((word) => word.replaceAll("LIMIT", "0.1").replace("CODE", '"007"')));
      const sets = ["--set", "LIMIT=0.1", "--set", "CODE=007", "--threads", "3"];
      assert.equal((await tk([...args, ...sets], "", undefined, threadingOf(4096))).stdout, expected, args[0]);
    }
    assert.ok(workerMorsels.plain > 0);
  });
});

Deno.test("a partial result keeps its constants", async () => {
  const partial = await output(
    ["group", "", "n = count() + big", "--partial", "--set", "big=9007199254740993"],
    "a\n1\n",
  );
  assert.equal(await output(["merge"], partial), "n\n9007199254740994\n");
});

Deno.test("a constant is never read as an expression, and a column hides one", async () => {
  assert.equal(await output(["map", "b = x; c = a", "--set", "x=a+1", "--set", "a=2"], "a\n1\n"), "a,b,c\n1,a+1,1\n");
});
