// Usage: deno task types [--check]   Makes the declarations that `tk plugin new` writes as tk.d.ts, from core/mod.ts.
import ts from "typescript";

const TARGET = "plugins/plugin/built/declarations.ts";
const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  declaration: true,
  emitDeclarationOnly: true,
  strict: true,
  noCheck: true,
  types: [],
};

Deno.chdir(new URL("..", import.meta.url));
const core = new URL("../core/", import.meta.url).href;
const program = ts.createProgram(["core/mod.ts"], OPTIONS);
const modules = new Map<string, string>();

/** Declares the module at `url` and those that its types name, and gives the name it is declared under. */
function declare(url: URL): string {
  const path = url.href.slice(core.length), name = path === "mod.ts" ? "tk" : `tk/${path.replace(/\.ts$/, "")}`;
  if (modules.has(name)) return name;
  modules.set(name, "");
  program.emit(program.getSourceFile(`core/${path}`), (_, text) => {
    const body = text.replace(/\bdeclare /g, "").replace(/^ +#private;\n/gm, "")
      .replace(/"(\.\.?\/[^"]+\.ts)"/g, (_, specifier) => `"${declare(new URL(specifier, url))}"`);
    modules.set(name, `declare module "${name}" {\n${body}}\n`);
  });
  return name;
}

declare(new URL("mod.ts", core));
const declarations = `// The types of tk's plugin API. Only "tk" can be imported.\n${[...modules.values()].join("")}`;
const source = `// deno-fmt-ignore-file\n// Made by \`deno task types\`.\nexport default ${
  JSON.stringify(declarations)
};\n`;
if (!Deno.args.includes("--check")) Deno.writeTextFileSync(TARGET, source);
else if (Deno.readTextFileSync(TARGET) !== source) throw new Error(`${TARGET} is out of date: run \`deno task types\``);
