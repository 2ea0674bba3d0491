import assert from "node:assert/strict";
import { withFiles } from "../../../support/tk.ts";

const ROOT = new URL("../../../../", import.meta.url).pathname;
const blocks = [...Deno.readTextFileSync(`${ROOT}docs/library.md`).matchAll(/^```ts\n([^]*?)^```/gm)];
const SHOWN_VALUE = /^ *(.+); \/\/ => (.+)$/gm;

/** Each example as a module, in which `a; // => b` is a check. */
const files = Object.fromEntries(blocks.map(([, code], index) => [
  `${index}.ts`,
  `import { same } from "./same.ts";\n${code.replace(SHOWN_VALUE, "same($1, $2);")}`,
]));
files["same.ts"] = `import { deepStrictEqual } from "node:assert";
  export function same<Value>(actual: Value, shown: NoInfer<Value>) { deepStrictEqual(actual, shown); console.log("same"); }`;
files["all.ts"] = blocks.map((_, index) => `import "./${index}.ts";`).join("\n");
const expected = "same\n".repeat(blocks.flatMap(([, code]) => code.match(SHOWN_VALUE)).length);

async function run(program, ...args) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

const deno = (command, ...args) => run(Deno.execPath(), command, "--quiet", "--config", `${ROOT}deno.json`, ...args);

Deno.test("the library's examples pass the type checker, and run on Deno with no permission", () =>
  withFiles(files, async (folder) => assert.equal(await deno("run", "--check", `${folder}/all.ts`), expected)));

Deno.test("the library's examples run on Node, bundled, even where generated code is forbidden", () =>
  withFiles(files, async (folder) => {
    await deno(
      "bundle",
      "--platform=browser",
      "--external=node:*",
      "--output",
      `${folder}/all.mjs`,
      `${folder}/all.ts`,
    );
    assert.equal(await run("node", `${folder}/all.mjs`), expected);
    assert.equal(await run("node", "--disallow-code-generation-from-strings", `${folder}/all.mjs`), expected);
  }));
