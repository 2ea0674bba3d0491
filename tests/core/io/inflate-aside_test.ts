import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync, zstdCompressSync } from "node:zlib";
import { PLUGINS } from "../../../main.ts";
import { threadingOf } from "../../support/threads.ts";
import { tk, withFiles } from "../../support/tk.ts";

const TEXT = `n,m\n${Array.from({ length: 400_000 }, (_, n) => `${n},${n * 7919 % 100_003}\n`).join("")}`;

Deno.test("A file that another thread inflates gives the same output, messages and status", async () => {
  const whole = gzipSync(TEXT),
    files = {
      "whole.gz": whole,
      "members.gz": Buffer.concat([whole, gzipSync("1,2\n")]),
      "cut.gz": whole.subarray(0, -100_000),
      "whole.zst": zstdCompressSync(TEXT),
    };
  await withFiles(files, async (folder) => {
    for (const name of Object.keys(files)) {
      const run = (threads) => tk(["cat", `${folder}/${name}`, "--threads", threads], "", PLUGINS, threadingOf());
      const [plain, aside] = [await run("1"), await run("2")];
      assert.equal(plain.status, name === "cut.gz" ? 1 : 0);
      assert.deepEqual([aside.status, aside.stderr], [plain.status, plain.stderr]);
      assert.ok(aside.stdout === plain.stdout && plain.stdout.length > TEXT.length / 2, name);
    }
  });
});
