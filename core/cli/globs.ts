import { quoted, UsageError } from "../base/errors.ts";
import { systemError } from "../io/files.ts";
import { infoOf } from "../io/paths.ts";

const SEPARATOR = Deno.build.os === "windows" ? /[/\\]/ : /\//;

/** The files that a pattern matches, sorted. A file that really has that name is its only match. */
export function expandGlob(pattern: string): string[] {
  if (infoOf(pattern, Deno.lstatSync)) return [pattern];
  const matches = [...new Set(matchesIn("", pattern.split(SEPARATOR)))].sort();
  if (matches.length === 0) throw new UsageError(`Cannot read ${quoted(pattern)}: No such file, and none matches`);
  // Bare, these would be standard input or an address.
  return matches.map((path) => /^(-$|[a-z][a-z0-9-]+:)/.test(path) ? `./${path}` : path);
}

/** `folder` is empty or ends with a slash. */
function* matchesIn(folder: string, [part, ...rest]: readonly string[]): Generator<string> {
  if (part === "**") {
    yield* matchesIn(folder, rest.length > 0 ? rest : ["*"]);
    // Links are not followed, as they may lead in a circle.
    for (const { name, isDirectory } of entriesOf(folder)) {
      if (isDirectory && !name.startsWith(".")) yield* matchesIn(`${folder}${name}/`, [part, ...rest]);
    }
    return;
  }
  const isLiteral = !/[*?[]/.test(part) || infoOf(folder + part)?.isDirectory;
  for (const name of isLiteral ? [part] : namesMatching(folder, part)) {
    const path = folder + name, info = infoOf(rest.length > 0 ? `${path}/` : path);
    if (rest.length === 0 && info && !info.isDirectory) yield path;
    if (rest.length > 0 && info?.isDirectory) yield* matchesIn(`${path}/`, rest);
  }
}

function namesMatching(folder: string, part: string): string[] {
  const source = part.replace(/\*+|\[[!^]?[^\]]+\]|[?$()+.[\\\]^{|}]/g, (piece) => {
    if (piece === "?" || piece[0] === "*") return piece === "?" ? "." : ".*";
    return piece.length === 1 ? `\\${piece}` : piece.replaceAll("\\", "\\\\").replace("[!", "[^");
  });
  let pattern: RegExp;
  try {
    pattern = new RegExp(`^${source}$`, Deno.build.os === "windows" ? "sui" : "su");
  } catch {
    // A range that runs backwards matches nothing.
    return [];
  }
  const names = entriesOf(folder).map(({ name }) => name);
  return names.filter((name) => pattern.test(name) && (part.startsWith(".") || !name.startsWith(".")));
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder || ".")];
  } catch (error) {
    throw systemError(`list ${quoted(folder || ".")}`, error);
  }
}
