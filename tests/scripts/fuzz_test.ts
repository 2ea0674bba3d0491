import assert from "node:assert/strict";
import { loadTarget, targetNames, tryInput } from "../../scripts/fuzz/engine/targets.ts";
import { supervise } from "../../scripts/fuzz/engine/supervisor.ts";
import { tk } from "../../scripts/fuzz/shared/tk.ts";
import { withFiles } from "../support/tk.ts";

for (const name of targetNames()) {
  Deno.test(`a short run of the fuzzer finds nothing in ${name}`, async () => {
    const target = await loadTarget(name);
    for (let input = 0; input < 100; input++) {
      assert.equal(await tryInput(target, 1, input), undefined, `deno task fuzz --seed 1 --input ${input} ${name}`);
    }
  });
}

Deno.test("an error that is not one of tk's own is a finding, and a refusal is not", async () => {
  const failing = { [Symbol.iterator]: () => ({ next: () => null.x }) };
  await assert.rejects(tk(["cat"], failing), /Cannot read properties of null/);
  assert.equal((await tk(["cat", "--strict"], 'a\n"')).status, 1);
});

Deno.test("the watchdog ends a target that takes ever more memory, and names its input", () => {
  const greedy = "export default () => { const held = new Uint8Array(1.6 * 2 ** 30 >>> 0); for (;;) held.fill(1); };";
  return withFiles({ "greedy.ts": greedy }, async (folder) => {
    const told = [];
    await supervise(`${folder}/greedy.ts`, 1, 0, (...finding) => told.push(finding));
    assert.deepEqual(told[0], [0, "Run-away memory"]);
  });
});

Deno.test("a finding arrives whole, whatever separators it holds", () => {
  const failing = 'export default () => { throw new Error("a\\u2028b\\u2029c"); };';
  return withFiles({ "failing.ts": failing }, async (folder) => {
    const told = [];
    await supervise(`${folder}/failing.ts`, 1, 0, (_input, finding) => told.push(finding));
    assert.match(told[0], /a\u2028b\u2029c/);
  });
});
