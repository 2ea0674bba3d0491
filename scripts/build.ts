// Usage: deno task build [TARGET...]   Binaries with Deno's official runtime, by default for this machine.
//        deno task build:offline       dist/tk for Linux x64 from npm alone, for tests only.
import { exists, run } from "./build/run.ts";
import { offlineCompiler } from "./build/offline-runtime.ts";

const BUNDLE = "dist/bundle";
const BUNDLING = ["bundle", "--quiet", "--code-splitting", "--minify", "--platform=browser", "--external=node:*"];
// Without --no-prompt, the runtime would offer back on a terminal what a run has revoked.
const COMPILE = ["compile", "--quiet", "--allow-all", "--no-prompt", "--no-check", "--no-config", "--no-lock"];

Deno.chdir(new URL("..", import.meta.url));
await Deno.remove(BUNDLE, { recursive: true }).catch(() => {});
// Unbundled, the binary would swallow every development package.
await run(Deno.execPath(), [...BUNDLING, "--outdir", BUNDLE, "main.ts"]);

// Workers are bundled apart: code shared with them would split the main bundle into more files to load at start-up.
const workers = exists("workers") ? Array.from(Deno.readDirSync("workers"), ({ name }) => `workers/${name}`) : [];
if (workers.length > 0) await run(Deno.execPath(), [...BUNDLING, "--outdir", `${BUNDLE}/workers`, ...workers]);
for (const worker of workers) COMPILE.push("--include", `${BUNDLE}/${worker.replace(/ts$/, "js")}`);
for (const feature of JSON.parse(Deno.readTextFileSync("deno.json")).unstable) COMPILE.push(`--unstable-${feature}`);

if (Deno.args.includes("--offline")) {
  const { deno, runtime } = await offlineCompiler();
  await run(deno, [...COMPILE, "--output", "dist/tk", `${BUNDLE}/main.js`], { env: { DENORT_BIN: runtime } });
} else {
  for (const target of Deno.args.length > 0 ? Deno.args : [Deno.build.target]) {
    await run(Deno.execPath(), [...COMPILE, "--target", target, "--output", `dist/${target}/tk`, `${BUNDLE}/main.js`]);
  }
}
