import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { peer } from "../support/peers.ts";
import { withFiles } from "../support/tk.ts";

const script = peer("script");

/** What a command line shows on a terminal 20 columns wide. */
function onTerminal(line, PAGER) {
  return withFiles({ "a.csv": `name,note\nOslo,${"long ".repeat(9)}end\n` }, async (cwd) => {
    const env = { PAGER, LINE: line, COLUMNS: "20", SHELL: "/bin/bash" };
    const { status, stdout } = await shell('timeout 60 script -qec "$LINE" /dev/null', { cwd, env });
    return { status, shown: stdout.replaceAll("\r", "") };
  });
}

Deno.test("view gives $PAGER the whole table, with no colours", script, async () => {
  const { status, shown } = await onTerminal("tk view a.csv", "sed 's/^/> /'");
  assert.equal(status, 0);
  assert.match(shown, /^> name {2}note\n> ─{4} {2}─{48}\n> Oslo {2}(long ){9}end\n$/);
});

Deno.test("view ends when the pager does", script, async () => {
  assert.deepEqual(await onTerminal("yes a | tk view", "head -n 1"), { status: 0, shown: "a\n" });
});

Deno.test("view reports a bad record after the pager has ended, and a pager that fails", script, async () => {
  const bad = await onTerminal("tk filter 'name > 1' a.csv then view", "cat >/dev/null; sleep 0.2; echo left");
  assert.equal(bad.status, 1);
  assert.match(bad.shown, /^left\ntk: a.csv, line 2/);
  const failed = await onTerminal("tk view a.csv", "true; exit 3");
  assert.equal(failed.status, 2);
  assert.match(failed.shown, /The pager "true; exit 3" failed with status 3/);
  assert.match((await onTerminal("tk view a.csv", "no-such-pager")).shown, /"no-such-pager" was not found/);
});

Deno.test("view starts no pager in a pipe", script, async () => {
  assert.match((await onTerminal("tk view a.csv --width 0 | cat", "echo paged")).shown, /^name {2}note\n/);
});
