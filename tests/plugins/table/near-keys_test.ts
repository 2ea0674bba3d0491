import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

const COMMANDS = [["group", "k", "n = count()"], ["frequency", "k"], ["dedup", "--on", "k"]];
const PAIRS = [
  ["Oslo", "Oslo ", "outer spaces"],
  ["Oslo", "OSLO", "case"],
  ["Åre", "åre", "case"],
  ["caf\u00e9", "cafe\u0301", "Unicode form"],
  ["417", "0417", "leading zeros"],
  ["Oslo", "\u00a0oslo", "outer spaces and case"],
];

Deno.test("Keys that are nearly the same stay apart, with one warning whose way on works", async () => {
  for (const [a, b, cause] of PAIRS) {
    const text = `k,v\n${a},1\n${b},2\n${a},3\n${b},4\n`;
    for (const command of COMMANDS) {
      const { stdout, stderr } = await tk(command, text);
      assert.equal(stdout.split("\n").length, 4, `${command[0]} of ${b}`);
      assert.match(stderr, new RegExp(`^[^\\n]*differ only in ${cause}, [^\\n]*\\n$`));
      const wayOn = stderr.match(/map '(.*)'/)[1].replace(/\bx\b/g, "k");
      assert.equal((await output(["map", wayOn, "then", ...command], text)).split("\n").length, 3);
    }
  }
});

Deno.test("Keys that plainly differ give no warning", async () => {
  const text = `k,v\n${["Oslo", "Os lo", "10", "100", "0.5", ".5", "0x", "x"].map((key) => `${key},1\n`).join("")}`;
  for (const command of COMMANDS) assert.equal((await tk(command, text)).stderr, "");
});

Deno.test("join warns of a key that nearly matches, unless it also matches", async () => {
  await withFiles({ "near.csv": "k,w\noslo,9\n", "both.csv": "k,w\noslo,9\nOslo,8\n" }, async (folder) => {
    const near = await tk(["join", `${folder}/near.csv`, "--on", "k"], "k,v\nOslo,1\n");
    assert.equal(near.stdout, "k,v,w\n");
    assert.match(near.stderr, /"oslo" and "Oslo" differ only in case, and do not match/);
    assert.equal(await output(["join", `${folder}/both.csv`, "--on", "k"], "k,v\nOslo,1\n"), "k,v,w\nOslo,1,8\n");
  });
});
