import { run } from "./run.ts";

/** One file of a published package. Nothing of the package is run. */
export async function fileFromNpm([specifier, path]: string[]): Promise<Uint8Array<ArrayBuffer>> {
  const cwd = Deno.makeTempDirSync();
  try {
    await run("npm", ["pack", "--silent", specifier], { cwd, stdout: "null" });
    const [tarball] = Deno.readDirSync(cwd);
    await run("tar", ["-xzf", tarball.name, `package/${path}`], { cwd });
    return Deno.readFileSync(`${cwd}/package/${path}`);
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}
