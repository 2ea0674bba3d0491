import { quoted, UsageError } from "tk";
import { loadGlobs, relativePath } from "tk/internal";
import type { Descriptor } from "../descriptor.ts";

const SEPARATOR = Deno.build.os === "windows" ? /[\\/]/ : /\//;

/** The folder of a file, as a prefix: empty, or ending in a separator. */
export function folderOf(file: string): string {
  return file.slice(0, file.length - file.split(SEPARATOR).at(-1)!.length);
}

/** The path of a file that a package names. It must lie in the package's folder, links followed. */
export function pathInside(folder: string, named: Descriptor, given = named.string()): string {
  const path = given.replace(/^(?:\.\/)+/, "");
  if (/^[a-z][a-z\d+.-]+:/i.test(path)) {
    throw named.error(`${quoted(path)} is a URL, which is not fetched`, "Put a copy in the package's folder");
  }
  const outside = (): Error => named.error(`${quoted(path)} is outside the package's folder`);
  const steps = path.split(/[\\/]/);
  if (steps[0] === "" || /^[a-z]:/i.test(path) || steps.includes("..")) throw outside();
  if (steps.some((step) => /^\../.test(step))) throw named.error(`${quoted(path)} is hidden, which a path may not be`);
  const joined = folder + (folder === "" && path === "-" ? "./-" : path);
  let real: string;
  try {
    real = Deno.realPathSync(joined);
  } catch (error) {
    // A file that is not there is the data's fault, and is reported with the rest.
    // Windows calls the name of a pattern invalid.
    const isPattern = /[*?]/.test(path) && !(error instanceof Deno.errors.NotCapable);
    if (error instanceof Deno.errors.NotFound || isPattern) return joined;
    throw error instanceof Deno.errors.NotCapable ? outside() : named.error(`Cannot reach ${quoted(path)}`);
  }
  const root = Deno.realPathSync(folder || ".").split(SEPARATOR).filter(Boolean);
  const realSteps = real.split(SEPARATOR).filter(Boolean);
  if (!root.every((step, index) => step === realSteps[index])) throw outside();
  return joined;
}

/** The files that a package's pattern matches, each held to its folder. If none does, the pattern is the missing file. */
export async function matchesInside(folder: string, named: Descriptor): Promise<string[]> {
  const pattern = pathInside(folder, named), { expandGlob } = await loadGlobs();
  let matches: string[];
  try {
    matches = expandGlob(pattern);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    if (error.message.endsWith("none matches")) return [pattern];
    // A run keeps the right to read all of the package's folder, so only a link out of it is denied.
    if (!error.message.includes("gave up the right")) throw named.locate(error);
    throw named.error(`${quoted(named.string())} follows a link that leads outside the package's folder`);
  }
  return matches.map((match) => pathInside(folder, named, relativePath(folder, match)));
}
