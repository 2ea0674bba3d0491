import type { Plugin } from "../api/plugin.ts";

export function standaloneNames(plugins: readonly Plugin[]): string[] {
  return plugins.flatMap(({ standalone, commands = {} }) => standalone ? Object.keys(commands) : []);
}

/** The command that this process is, if it was started through a link or a copy that has a command's name. */
export function impliedCommand(plugins: readonly Plugin[]): string[] {
  // npm's launcher says by what path it was started.
  const name = baseName(Deno.build.standalone ? startedAs() : Deno.env.get("TK_LAUNCHER") ?? "tk");
  return name !== "tk" && standaloneNames(plugins).includes(name) ? [name] : [];
}

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).replace(/\.exe$/i, "");
}

/** `process.argv0` is the last resort: merely looking at `process` loads Node's whole layer. */
function startedAs(): string {
  // `tk links` makes hard links on Windows, and those keep their names.
  if (Deno.build.os === "windows") return Deno.execPath();
  try {
    return Deno.readTextFileSync("/proc/self/cmdline").split("\0", 1)[0];
  } catch {
    // Shells leave the path of the program that they start in `_`.
    return baseName(Deno.env.get("_") ?? "") === "tk" ? "tk" : Reflect.get(globalThis, "process").argv0;
  }
}
