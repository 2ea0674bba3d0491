import { systemError } from "../io/files.ts";
import { isAbsolute } from "../io/paths.ts";
import { isReserved } from "../sandbox/reserved.ts";

const NAME = /^[a-z0-9][\w.-]*$/i;

/** A relative entry of PATH is passed over, so the current folder is never searched. */
function searchedFolders(): string[] {
  return (Deno.env.get("PATH") ?? "").split(Deno.build.os === "windows" ? ";" : ":").filter(isAbsolute);
}

/** The program `tk-NAME` on PATH. */
export function findExternal(name: string): string | undefined {
  if (!NAME.test(name)) return undefined;
  const windows = Deno.build.os === "windows";
  return searchedFolders().map((folder) => `${folder}/tk-${name}${windows ? ".exe" : ""}`).find((path) => {
    try {
      const { isFile, mode } = Deno.statSync(path);
      return isFile && (windows || (mode! & 0o111) !== 0);
    } catch {
      return false;
    }
  });
}

/** Each NAME for which `tk NAME` would find a program, with its path. None is run. */
export function listExternals(): [name: string, path: string][] {
  const files = searchedFolders().flatMap((folder) => {
    try {
      return Array.from(Deno.readDirSync(folder), ({ name }) => name);
    } catch {
      return [];
    }
  });
  const names = new Set(files.flatMap((file) => /^tk-(.+?)(\.exe)?$/.exec(file)?.[1] ?? []));
  return [...names].sort().flatMap((name) => {
    const path = isReserved("command", name) ? undefined : findExternal(name);
    return path === undefined ? [] : [[name, path]];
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
