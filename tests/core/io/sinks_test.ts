import assert from "node:assert/strict";
import { PluginList } from "../../../core/sandbox/installed.ts";
import { output, withFiles } from "../../support/tk.ts";

/** What the file at `path` held each time that `work` waited for the disk. */
async function atEachSync(path, work) {
  const { syncSync } = Deno.FsFile.prototype, seen = [];
  Deno.FsFile.prototype.syncSync = function () {
    seen.push(Deno.readTextFileSync(path));
    syncSync.call(this);
  };
  try {
    await work();
  } finally {
    Deno.FsFile.prototype.syncSync = syncSync;
  }
  return seen;
}

Deno.test("output reaches the disk before it replaces its own input, and no other output waits", () =>
  withFiles({ "a.csv": "n\n2\n1\n", "b.csv": "old\n" }, async (folder) => {
    const [a, b] = [`${folder}/a.csv`, `${folder}/b.csv`];
    assert.deepEqual(await atEachSync(b, () => output(["sort", "n", a, "-o", b])), []);
    assert.deepEqual(await atEachSync(a, () => output(["sort", "n", a, "-o", a])), ["n\n2\n1\n"]);
    assert.equal(Deno.readTextFileSync(a), "n\n1\n2\n");
  }));

Deno.test("the list of plugins reaches the disk before it replaces the old one", () => {
  const old = '{"version":1,"plugins":{}}';
  return withFiles({ "plugins.json": old }, async (folder) => {
    const add = () => new PluginList(folder).change((plugins) => plugins.set("a", {}));
    assert.deepEqual(await atEachSync(`${folder}/plugins.json`, add), [old]);
  });
});
