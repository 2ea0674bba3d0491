import assert from "node:assert/strict";
import { output } from "../../support/tk.ts";

Deno.test("help names the tools in brief, and describes them apart from the table verbs", async () => {
  const overview = await output(["help"]), tools = await output(["help", "tools"]);
  assert.match(overview, /csv-paste csv-shuffle/);
  assert.doesNotMatch(overview, /Reorder, repeat or drop/);
  assert.match(tools, /csv-shuffle +Reorder, repeat or drop/);
  assert.doesNotMatch(tools, /^ +head /m);
});

Deno.test("every family of comma's and snark's tools stands alone, so that it gets links", async () => {
  const root = new URL("../../../plugins/acfr/", import.meta.url);
  for (const { name } of Array.from(Deno.readDirSync(root)).filter(({ isDirectory }) => isDirectory)) {
    const { default: plugin } = await import(new URL(`${name}/mod.ts`, root).href);
    assert.ok(!plugin.commands || plugin.standalone, `plugins/acfr/${name}/mod.ts lacks standalone: true`);
  }
});
