import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { withFiles } from "../support/tk.ts";

Deno.test("real Workers give one thread's output, and its error line", () => {
  const rows = Array.from({ length: 50_000 }, (_, n) => `${n},"note ${n % 97},\nsecond line"\n`).join("");
  return withFiles({ "a.csv": `n,note\n${rows.repeat(40)}oops,x\n` }, async (cwd) => {
    const run = (threads) => shell(`tk map 'h = n / 7' a.csv --threads ${threads} | cksum`, { cwd });
    const one = await run(1);
    assert.match(one.stderr, /line 4000002, column "n"/);
    assert.deepEqual(await run(3), one);
    const sort = (threads) =>
      shell(`set -o pipefail; tk sort note,n:desc a.csv --memory 30M --threads ${threads} | cksum`, { cwd });
    const sorted = await sort(1);
    assert.deepEqual([sorted.status, sorted.stderr], [0, ""]);
    assert.equal(sorted.stdout.split(" ")[1], `${Deno.statSync(`${cwd}/a.csv`).size}\n`);
    assert.deepEqual(await sort(3), sorted);
  });
});
