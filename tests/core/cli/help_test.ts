import assert from "node:assert/strict";
import { defineCommand } from "tk";
import { FUNCTIONS } from "../../../core/expr/functions/call.ts";
import { AGGREGATES, WINDOW_FUNCTIONS } from "../../../core/expr/functions/over-records.ts";
import { PLUGINS } from "../../../main.ts";
import { output, tk } from "../../support/tk.ts";

Deno.test("help lists each command once, and one with no task under its plugin", async () => {
  const odd = defineCommand({ summary: "Be odd", examples: [], run() {} });
  const plugins = [...PLUGINS, { api: 1, name: "own", commands: { odd } }];
  const { stdout } = await tk(["help"], "", plugins);
  for (const { commands = {} } of plugins.filter(({ standalone }) => !standalone)) {
    for (const name of Object.keys(commands)) assert.equal(stdout.split(`\n  ${name}  `).length, 2, name);
  }
  assert.match(stdout, /^own:\n {2}odd +Be odd$/m);
});

Deno.test("help has every function, in the list and by itself", async () => {
  const list = await output(["help", "functions"]);
  for (const [name, { usage }] of [FUNCTIONS, AGGREGATES, WINDOW_FUNCTIONS].flatMap(Object.entries)) {
    for (const text of [list, await output(["help", `${name}()`])]) {
      assert.ok(text.includes(`  ${name}(${usage})`), name);
    }
  }
  assert.match(await output(["help", "strftime"]), /^Times:\n {2}format_time\(t, pattern\)/);
});

Deno.test("a command comes before a function or a page of its name, and mentions it", async () => {
  assert.match(await output(["help", "split"]), /Usage: tk split[^]*`tk help 'split\(\)'`/);
  assert.match(await output(["help", "check"]), /Usage: tk check[^]*`tk help check.md`/);
  assert.match(await output(["help", "docs/check.md#rules"]), /^# Checking data/);
});

Deno.test("a word that help does not know gets a guess", async () => {
  for (const [word, meant] of [["regexp_extract", "regex_extract"], ["cut", "select"], ["cokbook", "cookbook"]]) {
    const { status, stderr } = await tk(["help", word]);
    assert.deepEqual([status, stderr.split("\n")[1]], [2, `hint: Did you mean "${meant}"?`]);
  }
  assert.equal((await tk(["help", "../README.md"])).status, 2);
});
