import { UsageError } from "../base/errors.ts";
import { realPath } from "../io/paths.ts";
import { kindOfPath } from "./code.ts";
import { allows, type Kind, KINDS, type Rights, unite } from "./rights.ts";

export type GrantOptions = { readonly [Key in `allow${"Read" | "Write" | "Net" | "Env"}`]?: readonly string[] };

export function grantFlag(kind: Kind, wanted: string): string {
  return `--allow-${kind}=${wanted}`;
}

/** What the `--allow-` options give. Paths are made absolute, so that a stored grant means the same in any folder. */
export function grantsOf({ allowRead, allowWrite, allowNet, allowEnv }: GrantOptions): Rights {
  const paths = (kind: Kind, given: readonly string[] = []): string[] =>
    given.flatMap((text) => pathsIn(text, kind)).map((path) => path === "*" ? path : realPath(path));
  const [net, env] = [allowNet, allowEnv].map((given) => given?.flatMap(itemsOf));
  return unite({ read: paths("read", allowRead), write: paths("write", allowWrite), net, env });
}

function itemsOf(list: string): string[] {
  return list.split(",").filter(Boolean);
}

/**
 * The first release took no list of paths. So a name with a comma stays whole if it, or its folder, is there, and what
 * could be the name of one new file is granted both ways.
 */
function pathsIn(text: string, kind: Kind): string[] {
  const folder = text.replace(/[^/\\]*$/, ""), items = itemsOf(text);
  if (kindOfPath(text) || (folder.includes(",") && kindOfPath(folder))) return [text];
  const mayBeNewFile = kind === "write" && !folder.includes(",") && !items.every(kindOfPath);
  return mayBeNewFile ? [...items, text] : items;
}

export function missingFlags(needed: Rights, granted: Rights): string[] {
  return KINDS.flatMap((kind) =>
    needed[kind].filter((wanted) => !allows(granted, kind, wanted)).map((wanted) => grantFlag(kind, wanted))
  );
}

/** Refuses what `who` needs and was not granted, and names the flags that would grant it. */
export function ensureGranted(who: string, needed: Rights, granted: Rights): void {
  if (needed.run.length > 0) throw new UsageError(`${who} needs to start a program, which cannot be granted`);
  const flags = missingFlags(needed, granted);
  if (flags.length === 0) return;
  throw new UsageError(`${who} needs rights that were not granted`, {
    hint: `If you trust it with them, add ${flags.join(" ")}`,
  });
}
