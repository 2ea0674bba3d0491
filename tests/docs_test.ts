import assert from "node:assert/strict";
import { shell } from "./support/executable.ts";
import { withFiles } from "./support/tk.ts";

const ROOT = new URL("../", import.meta.url).pathname;
// The reference is made from the commands' own examples, which have their own test.
const PAGES = ["README.md", ...[...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md") && page !== "docs/commands.md");

/** A `console` block is commands after `$ `, each with the lines that continue it, and what they print. */
function parseTranscript(block) {
  let script = "exec 2>&1\n", printed = "", continues = false, heredocEnd;
  for (const line of block.split("\n").slice(0, -1)) {
    if (heredocEnd) {
      script += `${line}\n`;
      if (line === heredocEnd) heredocEnd = undefined;
    } else if (continues || line.startsWith("$ ")) {
      script += `${continues ? line : line.slice(2)}\n`;
      continues = /[\\|]$/.test(line);
      heredocEnd = /(?<!<)<< ?'?(\w+)'?/.exec(line)?.[1];
    } else {
      printed += `${line}\n`;
    }
  }
  return { script, printed };
}

for (const page of PAGES) {
  const text = Deno.readTextFileSync(ROOT + page);
  const blocks = [...text.matchAll(/^```console\n([^]*?)^```/gm)].map(([, block]) => parseTranscript(block));
  if (blocks.length > 0) {
    Deno.test(`the examples in ${page} print what it shows`, () =>
      withFiles({}, async (cwd) => {
        await shell(`cp -R '${ROOT}examples/.' . && cp -R '${ROOT}examples' examples`, { cwd });
        for (const { script, printed } of blocks) {
          assert.equal((await shell(script, { cwd })).stdout.replaceAll("\r\n", "\n"), printed);
        }
      }));
  }
  Deno.test(`the links in ${page} lead somewhere`, () => {
    for (const [, target] of text.replace(/```[^]*?```|`[^`\n]*`/g, "").matchAll(/\]\((?!\w+:)([^)#]+)/g)) {
      assert.doesNotThrow(() => Deno.statSync(new URL(target, `file://${ROOT}${page}`)), target);
    }
  });
}
