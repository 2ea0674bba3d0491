import assert from "node:assert/strict";
import { PLUGINS } from "../../../main.ts";
import { shell } from "../../support/executable.ts";
import { threadingOf } from "../../support/threads.ts";
import { tk, withFiles } from "../../support/tk.ts";
import { assertRefused } from "./support.ts";

/** Records the errors of `old`, and gives the lines of those that are new in each of `later`. */
function newErrors(old, later, args = ["--rule", "q > 0"], files = {}) {
  return withFiles({ "o.csv": old, ...files }, async (folder) => {
    const call = ["check", `${folder}/o.csv`, "--baseline", `${folder}/known`, "--report", "json", "--threads", "2"];
    call.push(...args.map((arg) => arg in files ? `${folder}/${arg}` : arg));
    assert.equal((await tk([...call, "--update-baseline"])).status, 0);
    const found = [];
    for (const text of later) {
      Deno.writeTextFileSync(`${folder}/o.csv`, text);
      found.push(JSON.parse((await tk(call, "", PLUGINS, threadingOf(64))).stdout).errors.map(({ line }) => line));
    }
    return found;
  });
}

Deno.test("a known error may move, but a second copy or another record is new", async () => {
  const later = [`id,q\n${"2,5\n".repeat(900)}1,-1\n`, "id,q\n1,-1\n1,-1\n", "id,q\n3,-1\n", "id,q\r\n1,-1\r\n"];
  assert.deepEqual(await newErrors("id,q\n1,-1\n", later), [[], [3], [2], []]);
});

Deno.test("a repeated key and a fault of structure stay known when their rows move", async () => {
  const files = { "s.json": '{"fields": [{"name": "id"}, {"name": "q"}], "primaryKey": "id"}' };
  const rows = '1,a\n1,b\n\n2\n3,"a"b\n', later = [`id,q\n9,z\n${rows}`, `id,q\n${rows}4,"c"d\n`];
  assert.deepEqual(await newErrors(`id,q\n${rows}`, later, ["--schema", "s.json"], files), [[], [7]]);
});

Deno.test("a known missing column does not stop the rules on the others", async () => {
  const files = { "s.json": '{"fields": [{"name": "q"}, {"name": "z"}]}' };
  const args = ["--schema", "s.json", "--rule", "z > 0", "--rule", "q > 0", "--skip-errors", "missing-cell"];
  assert.deepEqual(await newErrors("q\n1\n", ["q\n1\n-1\n"], args, files), [[3]]);
});

Deno.test("a baseline of version 1 is written and read alike from any folder", () =>
  withFiles({ "data/o.csv": "id,q\n1,-1\n1,-1\n" }, async (cwd) => {
    const { stdout } = await shell(
      `tk check data/o.csv --rule 'q > 0' --baseline known.json --update-baseline; cat known.json
      cd data; tk check ./o.csv --rule 'q > 0' --baseline ../known.json then count`,
      { cwd },
    );
    assert.equal(
      stdout,
      `Valid: 2 records, with 2 known errors
{
  "version": 1,
  "known": [
    {"file":"data/o.csv","type":"row-constraint","rule":"q > 0","hash":"2212ff35050630b0","count":2}
  ]
}
2
`,
    );
  }));

Deno.test("a file that cannot be read is never a known error", () =>
  withFiles({ "o.csv": "" }, async (folder) => {
    const call = ["check", `${folder}/o.csv`, "--baseline", `${folder}/known.json`];
    assert.deepEqual([(await tk([...call, "--update-baseline"])).status, (await tk(call)).status], [1, 1]);
  }));

Deno.test("a baseline that is missing, newer or some other file is refused", async () => {
  const files = { "o.csv": "q\n1\n", "new.json": { version: 2 }, "package.json": { version: "1.0.0" } };
  await assertRefused(files, ["o.csv", "--update-baseline"], /needs --baseline/);
  await assertRefused(files, ["o.csv", "--baseline", "absent.json"], /--update-baseline makes it/);
  await assertRefused(files, ["o.csv", "--baseline", "new.json"], /has version 2/);
  await assertRefused(files, ["o.csv", "--baseline", "package.json", "--update-baseline"], /not a baseline/);
  await assertRefused(files, ["o.csv", "--baseline", "o.csv", "--update-baseline"], /Cannot read the baseline/);
});
