import assert from "node:assert/strict";
import { output } from "../../support/tk.ts";

Deno.test("help names the tools in brief, and describes them apart from the table verbs", async () => {
  const overview = await output(["help"]), tools = await output(["help", "tools"]);
  assert.match(overview, /csv-paste csv-shuffle/);
  assert.doesNotMatch(overview, /Reorder, repeat or drop/);
  assert.match(tools, /csv-shuffle +Reorder, repeat or drop/);
  assert.doesNotMatch(tools, /^ +head /m);
});
