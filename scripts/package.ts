// Usage: deno task package[:check]   Makes npm/built/: the library as JavaScript, and its types.
// They are committed because Node runs no TypeScript from a package, and an install from git may run no script.
import { createHash } from "node:crypto";
import { VERSION } from "../core/base/version.ts";
import * as csv from "../npm/src/csv.ts";
import { bundle } from "./build/bundle.ts";
import { publicDeclarations } from "./build/declarations.ts";
import { exists } from "./build/run.ts";

const MADE = "// Made by `deno task package`.\n", BUILT = "npm/built";
const NODE_TYPES = `import type { Transform } from "node:stream";
import type { parse } from "./tk.mjs";

/** \`parse\` for \`pipeline\`: bytes in, and arrays or, with \`header\`, objects out. */
export declare function parseTransform(options?: Parameters<typeof parse>[1]): Transform;
`;

Deno.chdir(new URL("..", import.meta.url));
const { imports } = JSON.parse(Deno.readTextFileSync("deno.json"));
const libraries = Object.keys(imports).filter((name) => imports[name].startsWith("npm:"));
const namesIn = (folder: string): string[] => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

const output = Deno.makeTempDirSync();
await bundle(
  "--minify",
  "--keep-names",
  "--code-splitting",
  ...libraries.map((name) => `--external=${name}`),
  `--outdir=${output}`,
  ...["mod", "csv", "node", "runtime"].map((name) => `npm/src/${name}.ts`),
);
const bundled = namesIn(output).map((name) => [name, Deno.readTextFileSync(`${output}/${name}`)]);

// The bundler's hashes take in all that a module imports, so that one change would rename every file.
const HASH = /-[A-Z0-9]{8}(?=\.js)/g, stableNames = new Map<string, string>();
for (const [name, code] of bundled.toSorted(([, a], [, b]) => a < b ? -1 : 1)) {
  const hash = createHash("sha256").update(code.replace(HASH, "")).digest("hex").slice(0, 8);
  let stable = name.replace(HASH, `-${hash}`);
  while ([...stableNames.values()].includes(stable)) stable = `_${stable}`;
  stableNames.set(name, stable);
}
const modules = bundled.map(([name, code]) => [
  `${BUILT}/${stableNames.get(name)}`,
  MADE + (/(?<![.\w])Deno\./.test(code) ? 'import{Deno}from"./runtime.js";' : "") +
  code.replace(/(?<="\.\/)[\w-]+\.js(?=")/g, (imported) => stableNames.get(imported) ?? imported),
]);
Deno.removeSync(output, { recursive: true });

// Optional, because Deno takes a package.json's plain dependencies for the checkout's own.
const manifest = JSON.parse(Deno.readTextFileSync("package.json"));
const runtimes = Object.entries(manifest.optionalDependencies).filter(([name]) => name.startsWith("@deno/"));
const isUsed = (name: string): boolean =>
  modules.some(([, code]) => new RegExp(`\\b(import\\(?|from)"${name}["/]`).test(code));
const optionalDependencies = Object.fromEntries([
  ...runtimes,
  ...libraries.filter(isUsed).sort().map((name) => [name, imports[name].split("@").pop()]),
]);

const files: Record<string, string> = {
  ...Object.fromEntries(modules),
  // A bundler follows a name to its module, and drops the modules that no name leads to.
  [`${BUILT}/tk.mjs`]: `${MADE}export * from "./mod.js";\nexport { ${Object.keys(csv).join(", ")} } from "./csv.js";\n`,
  [`${BUILT}/package.json`]: `${JSON.stringify({ type: "module", sideEffects: false })}\n`,
  [`${BUILT}/tk.d.mts`]: MADE + publicDeclarations("npm/src/mod.ts"),
  [`${BUILT}/node.d.ts`]: MADE + NODE_TYPES,
  "package.json": `${JSON.stringify({ ...manifest, version: VERSION, optionalDependencies }, null, 2)}\n`,
};
for (const path of new Set([...namesIn(BUILT).map((name) => `${BUILT}/${name}`), ...Object.keys(files)])) {
  const text = files[path];
  if (exists(path) && Deno.readTextFileSync(path) === text) continue;
  if (Deno.args.includes("--check")) {
    console.error(`${path} is out of date: run \`deno task package\``);
    Deno.exitCode = 1;
  } else if (text === undefined) Deno.removeSync(path);
  else Deno.writeTextFileSync(path, text);
}
