import { run } from "./run.ts";

/** Lazy modules that most runs need. A binary's code cache holds only what is loaded at once, so they are. */
const USUAL_MODULES = "compile assignments gather statements spilling-grouping".split(" ");

/** The entry of each kind of Worker. */
export function workerEntries(): string[] {
  return Array.from(Deno.readDirSync("core/workers"), ({ name }) => `core/workers/${name}`).sort();
}

export function bundle(...args: string[]): Promise<void> {
  return run(Deno.execPath(), ["bundle", "--quiet", "--platform=browser", "--external=node:*", ...args]);
}

/** Bundles tk into `folder`. Unbundled, the binary would swallow every development package. */
export async function bundleProgram(folder: string, ...flags: string[]): Promise<void> {
  await Deno.remove(folder, { recursive: true }).catch(() => {});
  await bundle("--code-splitting", ...flags, "--outdir", folder, "main.ts");
  // Workers are bundled apart: code shared with them would split the main bundle into more files to load at start-up.
  await bundle("--code-splitting", ...flags, "--outdir", `${folder}/workers`, ...workerEntries());
}

/**
 * Bundles a bundle again, so that all the chunks which `main.js` loads at once become one. The bundler starts a chunk for
 * each set of lazy modules that share code, and each costs start-up time; here every lazy module shares all of them.
 */
export async function joinStartUpChunks(folder: string): Promise<void> {
  const chunks = `${folder}-chunks`;
  await Deno.remove(chunks, { recursive: true }).catch(() => {});
  Deno.renameSync(folder, chunks);
  const imports = Deno.readTextFileSync(`${chunks}/main.js`).matchAll(/(?:from|import)\s*("\.\/chunk-[^"]+")/g);
  const files = Array.from(Deno.readDirSync(chunks), ({ name }) => name);
  const usual = files.filter((name) => USUAL_MODULES.includes(name.replace(/-\w+\.js$/, "")));
  const joined = [...Array.from(imports, ([, name]) => name), ...usual.map((name) => `"./${name}"`)];
  Deno.writeTextFileSync(`${chunks}/start-up.js`, joined.map((name) => `import ${name};\n`).join(""));
  for (const { name, isFile } of Deno.readDirSync(chunks)) {
    if (!isFile || /^(chunk-|start-up\.js)/.test(name)) continue;
    Deno.writeTextFileSync(
      `${chunks}/${name}`,
      `import "./start-up.js";\n${Deno.readTextFileSync(`${chunks}/${name}`)}`,
    );
  }
  await bundle("--code-splitting", "--minify", "--outdir", folder, `${chunks}/main.js`);
  Deno.renameSync(`${chunks}/workers`, `${folder}/workers`);
  Deno.removeSync(chunks, { recursive: true });
}
