import { type Context, UsageError } from "tk";
import { DENO_DECLARATIONS, LIBRARIES } from "./globals.ts";

export function newFiles(name: string): string[] {
  return [`${name}.ts`, "tk.d.ts"];
}

/** It works on any input, so that the first run succeeds. */
function template(name: string): string {
  return `/// <reference path="./tk.d.ts" />
import { defineCommand, definePlugin } from "tk";

const command = defineCommand({
  summary: "Number the records",
  options: { start: { type: "integer", default: 1, help: "The first number" } },
  // The fields to read, such as { x: "float64", name: "string" }. Each row has them, in those types.
  fields: {},
  examples: [{ task: "Count from 10", args: ["--start", "10"], stdin: "x\\na\\nb\\n", stdout: "x,n\\na,10\\nb,11\\n" }],
  run({ options, mapRows }) {
    let next = options.start;
    return mapRows({ n: "int64" }, (_row) => ({ n: next++ }));
  },
});

export default definePlugin({ api: 1, name: "${name}", commands: { "${name}": command } });
`;
}

function asModuleTk(declarations: string): string {
  const body = declarations.replace(/^declare /gm, "").replace(/^(?=.)/gm, "  ");
  return `${LIBRARIES}\n// The types of tk's plugin API.\ndeclare module "tk" {\n${body}}\n\n${DENO_DECLARATIONS}`;
}

export async function writeNewPlugin(name: string, create: Context["create"]): Promise<string> {
  const [file, types] = newFiles(name);
  if (await Deno.lstat(file).catch(() => undefined)) throw new UsageError(`${file} already exists`);
  const { default: declarations } = await import("./built/declarations.ts");
  for (const [path, text] of [[types, asModuleTk(declarations)], [file, template(name)]]) {
    const sink = await create(path);
    await sink.write(new TextEncoder().encode(text));
    await sink.close();
  }
  return `Wrote ${file} and ${types}. Try it:\n  tk plugin test ${file}\n  tk --plugin ./${file} ${name} FILE\n`;
}
