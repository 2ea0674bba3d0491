// Usage: deno task package[:check]   Makes npm/built/: the library as JavaScript, and its types.
// They are committed because Node runs no TypeScript from a package, and an install from git may run no script.
import { VERSION } from "../core/base/version.ts";
import declarations from "../plugins/plugin/built/declarations.ts";
import { bundle } from "./build/bundle.ts";
import { exists } from "./build/run.ts";

const MADE = "// Made by `deno task package`.\n";

Deno.chdir(new URL("..", import.meta.url));
const { imports } = JSON.parse(Deno.readTextFileSync("deno.json"));
const libraries = Object.keys(imports).filter((name) => imports[name].startsWith("npm:"));

const output = Deno.makeTempFileSync({ suffix: ".js" });
await bundle(
  "--minify",
  "--keep-names",
  ...libraries.map((name) => `--external=${name}`),
  `-o=${output}`,
  "core/mod.ts",
);
const code = Deno.readTextFileSync(output);
Deno.removeSync(output);

// Optional, because Deno takes a package.json's plain dependencies for the checkout's own.
const manifest = JSON.parse(Deno.readTextFileSync("package.json"));
const runtimes = Object.entries(manifest.optionalDependencies).filter(([name]) => name.startsWith("@deno/"));
const used = libraries.filter((name) => new RegExp(`\\b(import\\(?|from)"${name}["/]`).test(code)).sort();
const optionalDependencies = Object.fromEntries([
  ...runtimes,
  ...used.map((name) => [name, imports[name].split("@").pop()]),
]);

const files = {
  "npm/built/tk.mjs": MADE + code,
  "npm/built/tk.d.mts": MADE + declarations,
  "package.json": `${JSON.stringify({ ...manifest, version: VERSION, optionalDependencies }, null, 2)}\n`,
};
for (const [path, text] of Object.entries(files)) {
  if (!Deno.args.includes("--check")) Deno.writeTextFileSync(path, text);
  else if (!exists(path) || Deno.readTextFileSync(path) !== text) {
    console.error(`${path} is out of date: run \`deno task package\``);
    Deno.exitCode = 1;
  }
}
