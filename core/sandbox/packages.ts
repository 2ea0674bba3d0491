// Node's rules for which file of a package an import means, as far as a sandbox with no Node API has use for them.
import type { Unchecked } from "./channel.ts";

export const IN_PACKAGE = /(^|\/)node_modules\//;
/** The sandbox is nearer to a browser than to Node, and takes either kind of module. */
const CONDITIONS = ["browser", "import", "require", "default"];

/** The package's name and the path within it, as `lodash-es` and `./chunk.js`. Undefined if it names no package. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] | undefined {
  const [, name, rest] = /^((?:@\w[\w.-]*\/)?\w[\w.-]*)(\/.*|)$/.exec(specifier) ?? [];
  return name === undefined ? undefined : [name, `.${rest}`];
}

/** The file that `package.json` offers for `subpath`, from the package's folder. Undefined if it offers none. */
export function exportedPath({ exports, module, browser, main }: Unchecked, subpath: string): string | undefined {
  if (exports === undefined || exports === null) {
    return subpath === "." ? [module, browser, main, "."].find((path) => typeof path === "string") : subpath;
  }
  const table = Object.keys(exports).some((key) => key.startsWith(".")) ? exports : { ".": exports };
  if (Object.hasOwn(table, subpath)) return targetOf(table[subpath]);
  const [pattern] = Object.keys(table).map((key) => key.split("*"))
    .filter(([start, end]) => end !== undefined && subpath.startsWith(start) && subpath.endsWith(end))
    .sort(([a], [b]) => b.length - a.length);
  const matched = pattern && subpath.slice(pattern[0].length, subpath.length - pattern[1].length);
  return pattern && targetOf(table[pattern.join("*")])?.split("*").join(matched);
}

function targetOf(target: Unchecked): string | undefined {
  if (typeof target === "string") return target;
  const choices = Object.entries(target ?? {}).filter(([key]) => Array.isArray(target) || CONDITIONS.includes(key));
  return choices.map(([, choice]) => targetOf(choice)).find((path) => path !== undefined);
}

/** Packages leave out a file's extension, and name a folder for its index. */
export function candidatePaths(path: string): string[] {
  return [path, `${path}.js`, `${path}.json`, `${path}/index.js`];
}
