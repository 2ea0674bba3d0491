import assert from "node:assert/strict";
import { IS_COMPILED, shell, TK } from "../support/executable.ts";
import { withFiles } from "../support/tk.ts";

// Only a compiled binary has a name of its own.
const ignore = !IS_COMPILED;

Deno.test("links makes a link for each tool, and replaces nothing", { ignore }, async () => {
  await withFiles({ "bin/csv-size": "mine\n" }, async (cwd) => {
    const script = `ln -s nowhere bin/csv-thin; tk links bin > made; tk links bin > again
      seq 2 | PATH=bin csv-paste - line-number; cat bin/csv-size again; readlink bin/csv-thin; grep -c -e sort -e head made`;
    const { stdout, stderr } = await shell(script, { cwd });
    assert.equal(stdout, "1,0\n2,1\nmine\nnowhere\n1\n");
    assert.equal(stderr.match(/already there/g).length, 4);
  });
});

Deno.test("a copy named after a tool is that tool, and under any other name it is tk", { ignore }, async () => {
  await withFiles({}, async (cwd) => {
    const script = `cp '${TK[0]}' csv-size; ./csv-size t,3d; mv csv-size sort; ./sort csv-size d`;
    assert.equal((await shell(script, { cwd })).stdout, "32\n8\n");
  });
});
