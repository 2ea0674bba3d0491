import { quoted } from "tk";
import type { Descriptor } from "../descriptor.ts";

const SEPARATOR = Deno.build.os === "windows" ? /[\\/]/ : /\//;

/** The folder of a file, as a prefix: empty, or ending in a separator. */
export function folderOf(file: string): string {
  return file.slice(0, file.length - file.split(SEPARATOR).at(-1)!.length);
}

/** The path of a file that a package names. It must lie in the package's folder, links followed. */
export function pathInside(folder: string, named: Descriptor): string {
  const path = named.string().replace(/^(?:\.\/)+/, "");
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
    if (error instanceof Deno.errors.NotFound) return joined;
    throw error instanceof Deno.errors.NotCapable ? outside() : named.error(`Cannot reach ${quoted(path)}`);
  }
  const root = Deno.realPathSync(folder || ".").split(SEPARATOR).filter(Boolean);
  const realSteps = real.split(SEPARATOR).filter(Boolean);
  if (!root.every((step, index) => step === realSteps[index])) throw outside();
  return joined;
}

export function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}
