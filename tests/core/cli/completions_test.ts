import assert from "node:assert/strict";
import { defineCommand, definePlugin } from "../../../core/mod.ts";
import { PLUGINS } from "../../../main.ts";
import { peer } from "../../support/peers.ts";
import { tk, withFiles } from "../../support/tk.ts";

const shout = defineCommand({
  summary: "It's $(echo loud) `echo too` \\",
  options: { volume: { type: "string", choices: ["low", "high", "$(echo ran)"], help: "How 'loud'\n" } },
  examples: [],
  run: ({ input }) => input,
});
const plugins = [...PLUGINS, definePlugin({ api: 1, name: "shout", commands: { shout } })];

/** Runs `script` in a shell that has loaded its completions. */
async function inShell(shell, script) {
  return await withFiles(
    { script: `${(await tk(["completions", shell], "", plugins)).stdout}\n${script}` },
    async (cwd) => {
      const { stdout, stderr } = await new Deno.Command(shell, { args: ["script"], cwd, env: { HOME: cwd } }).output();
      return new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
    },
  );
}

const LINES = {
  "tk sho": "shout",
  "tk --plugin a.ts sele": "select",
  "tk shout --vol": "--volume",
  "tk shout --volume ": "high low",
  "tk cat a.csv --to parq": "parquet",
  "tk cat a.csv then plot sc": "scatter",
  "tk plot hist x then head --bin": "--binary",
};
const wordsOf = (line) => line.split(" ").map((word) => `'${word}'`).join(" ");
const ASKING = {
  bash: (line) =>
    `COMP_WORDS=(${wordsOf(line)}); COMP_CWORD=${line.split(" ").length - 1}; _tk; echo "\${COMPREPLY[@]}"`,
  fish: (line) => `echo (complete -C '${line}' | cut -f1)`,
  // Outside its line editor, zsh's own functions are replaced by ones that print what matches.
  zsh: (line) =>
    `compset() { false }; compadd() { shift; echo \${(M)@:#$PREFIX*} }; _describe() { compadd -- \${\${(P)2}%%:*} }
    words=(${wordsOf(line)}); CURRENT=$#words; PREFIX=$words[-1]; _tk`,
};

for (const [shell, ask] of Object.entries(ASKING)) {
  Deno.test(
    `${shell} completes commands, options and values, a plugin's too`,
    peer(shell),
    async () => {
      const answers = (await inShell(shell, Object.keys(LINES).map(ask).join("\n"))).replace(/.*compdef.*\n/, "");
      assert.deepEqual(
        answers.trimEnd().split("\n").map((line) => line.split(" ").sort().join(" ")),
        Object.values(LINES),
      );
    },
  );
}

Deno.test("an unknown shell is a fault of the call", async () => {
  const { status, stderr } = await tk(["completions", "csh"]);
  assert.deepEqual([status, /bash, zsh or fish/.test(stderr)], [2, true]);
});
