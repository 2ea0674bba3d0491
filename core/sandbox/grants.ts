import { UsageError } from "../base/errors.ts";
import { realPath } from "../io/paths.ts";
import { allows, type Kind, KINDS, type Rights, unite } from "./rights.ts";

export type GrantOptions = { readonly [Key in `allow${"Read" | "Write" | "Net" | "Env"}`]?: readonly string[] };

export function grantFlag(kind: Kind, wanted: string): string {
  return `--allow-${kind}=${wanted}`;
}

/** What the `--allow-` options give. Paths are made absolute, so that a stored grant means the same in any folder. */
export function grantsOf({ allowRead, allowWrite, allowNet, allowEnv }: GrantOptions): Rights {
  const paths = (given: readonly string[] = []): string[] => given.map((path) => path === "*" ? path : realPath(path));
  const names = (given: readonly string[] = []): string[] => given.flatMap((list) => list.split(","));
  return unite({ read: paths(allowRead), write: paths(allowWrite), net: names(allowNet), env: names(allowEnv) });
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
