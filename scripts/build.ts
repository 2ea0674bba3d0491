// Usage: deno task build [TARGET...]   Binaries with Deno's official runtime, by default for this machine.
//        deno task build:offline       dist/tk for Linux x64 from npm alone, for tests only.
import { run } from "./build/run.ts";
import { offlineCompiler } from "./build/offline-runtime.ts";

const BUNDLE = "dist/bundle";
const COMPILE = ["compile", "--quiet", "--allow-all", "--no-check", "--no-config", "--no-lock"];

Deno.chdir(new URL("..", import.meta.url));
await Deno.remove(BUNDLE, { recursive: true }).catch(() => {});
// Unbundled, the binary would swallow every development package.
await run(Deno.execPath(), [
  "bundle",
  "--quiet",
  "--code-splitting",
  "--minify",
  "--platform=browser",
  "--external=node:*",
  "--outdir",
  BUNDLE,
  "main.ts",
]);

if (Deno.args.includes("--offline")) {
  const { deno, runtime } = await offlineCompiler();
  await run(deno, [...COMPILE, "--output", "dist/tk", `${BUNDLE}/main.js`], { env: { DENORT_BIN: runtime } });
} else {
  for (const target of Deno.args.length > 0 ? Deno.args : [Deno.build.target]) {
    await run(Deno.execPath(), [...COMPILE, "--target", target, "--output", `dist/${target}/tk`, `${BUNDLE}/main.js`]);
  }
}
