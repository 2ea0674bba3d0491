import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { peer } from "../support/peers.ts";
import { withFiles } from "../support/tk.ts";

Deno.test(
  "GNU parallel spreads a job by --shard, and merge gathers it",
  peer("parallel", ["--minversion", "1"]),
  () => {
    const rows = Array.from({ length: 300_000 }, (_, n) => `k${n % 5},${n / 8},"a\nb"\n`).join("");
    return withFiles({ "a.csv": `key,x,note\n${rows}` }, async (cwd) => {
      const job = `tk group key 'm = mean(x), l = last(x)' a.csv`;
      const spread = await shell(`parallel --will-cite -q ${job} --partial --shard {}/3 ::: 3 1 2 | tk merge`, { cwd });
      assert.equal(spread.stdout.split("\n").length, 7);
      assert.deepEqual(spread, await shell(job, { cwd }));
    });
  },
);
