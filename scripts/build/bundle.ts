import { run } from "./run.ts";

/** The entry of each kind of Worker. */
export function workerEntries(): string[] {
  return Array.from(Deno.readDirSync("workers"), ({ name }) => `workers/${name}`).sort();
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
