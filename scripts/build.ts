// Usage: deno task build [TARGET...]   dist/release/, with Deno's official runtime; by default for every target.
//        deno task build:offline       dist/tk for Linux x64 from npm alone, for tests only.
// Either also makes dist/tk-bundle, which runs the same bundle on the Deno that built it.
import { pageNames, readPage } from "../core/cli/manual.ts";
import { bundleProgram, joinStartUpChunks, workerEntries } from "./build/bundle.ts";
import { COMPILE, compileFor, RUNTIME_FLAGS } from "./build/compile.ts";
import { offlineCompiler } from "./build/offline-runtime.ts";
import { run } from "./build/run.ts";

const BUNDLE = "dist/bundle";

/** Bundles, and gives the arguments that compile the bundle. */
async function prepare(): Promise<string[]> {
  await bundleProgram(BUNDLE, "--minify");
  await joinStartUpChunks(BUNDLE);
  Deno.mkdirSync(`${BUNDLE}/docs`);
  for (const page of pageNames()) Deno.writeTextFileSync(`${BUNDLE}/docs/${page}.md`, readPage(page));
  const features: string[] = JSON.parse(Deno.readTextFileSync("deno.json")).unstable;
  const unstable = features.map((feature) => `--unstable-${feature}`);
  const run = `"${Deno.execPath()}" run ${[...RUNTIME_FLAGS, ...unstable].join(" ")}`;
  Deno.writeTextFileSync("dist/tk-bundle", `#!/bin/sh\nexec ${run} "\${0%/*}/bundle/main.js" "$@"\n`, { mode: 0o755 });
  return [
    ...unstable,
    ...workerEntries().map((worker) => `--include=${BUNDLE}/${worker.replace(/^core\/(.*)ts$/, "$1js")}`),
    `--include=${BUNDLE}/docs`,
    `${BUNDLE}/main.js`,
  ];
}

async function buildOffline(): Promise<void> {
  const { deno, runtime } = await offlineCompiler();
  await run(deno, [...COMPILE, "--output", "dist/tk", ...await prepare()], { env: { DENORT_BIN: runtime } });
}

async function buildRelease(asked: string[]): Promise<void> {
  const { binaryName, TARGETS, writeRelease } = await import("./build/release.ts");
  const { thirdPartyNotices } = await import("./build/notices.ts");
  const unknown = asked.find((target) => !TARGETS.includes(target));
  if (unknown !== undefined) throw new Error(`There is no target "${unknown}"\nhint: Use ${TARGETS.join(", ")}`);
  if (Deno.env.has("DENORT_BIN")) throw new Error("DENORT_BIN is set, and would replace the official runtime");
  const program = await prepare(), binaries: Record<string, string> = {};
  for (const target of asked.length > 0 ? asked : TARGETS) {
    binaries[target] = `dist/${target}/${binaryName(target)}`;
    await compileFor(target, ["--output", binaries[target], ...program]);
  }
  await writeRelease("dist/release", binaries, await thirdPartyNotices(Deno.version.deno));
  console.log(Deno.readTextFileSync("dist/release/SHA256SUMS").trimEnd());
}

Deno.chdir(new URL("..", import.meta.url));
try {
  await (Deno.args.includes("--offline") ? buildOffline() : buildRelease(Deno.args));
} catch (error) {
  console.error(`build: ${(error as Error).message}`);
  Deno.exit(1);
}
