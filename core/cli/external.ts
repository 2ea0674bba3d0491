import { systemError } from "../io/files.ts";
import { isAbsolute } from "../io/paths.ts";

/** The program `tk-NAME` on PATH. A relative entry of PATH is passed over, so the current folder is never searched. */
export function findExternal(name: string): string | undefined {
  if (!/^[a-z0-9][\w.-]*$/i.test(name)) return undefined;
  const windows = Deno.build.os === "windows";
  const folders = (Deno.env.get("PATH") ?? "").split(windows ? ";" : ":").filter(isAbsolute);
  return folders.map((folder) => `${folder}/tk-${name}${windows ? ".exe" : ""}`).find((path) => {
    try {
      const { isFile, mode } = Deno.statSync(path);
      return isFile && (windows || (mode! & 0o111) !== 0);
    } catch {
      return false;
    }
  });
}

/** Runs a program with this process's streams and all of the user's rights, and gives its exit status. */
export async function runExternal(path: string, args: string[]): Promise<number> {
  try {
    const child = new Deno.Command(path, { args, stdin: "inherit", stdout: "inherit", stderr: "inherit" }).spawn();
    for (const signal of Deno.build.os === "windows" ? [] : ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      Deno.addSignalListener(signal, () => child.kill(signal));
    }
    return (await child.status).code;
  } catch (error) {
    throw systemError(`run ${path}`, error);
  }
}
