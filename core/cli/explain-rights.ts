import { printable } from "../base/errors.ts";
import { missingFlags } from "../sandbox/grants.ts";
import { revocable, specialPath } from "../sandbox/least-privilege.ts";
import { KINDS, type Rights } from "../sandbox/rights.ts";
import type { UserPlugin } from "../sandbox/user-plugin.ts";

/** One line for each kind of right. */
function describeRights(rights: Rights, indent = ""): string {
  const list = (items: readonly string[]): string =>
    items.includes("*") ? "any" : items.map(printable).join(", ") || "none";
  return KINDS.map((kind) => `${indent}${`${kind}:`.padEnd(7)}${list(rights[kind])}\n`).join("");
}

/** What `--explain-permissions` prints. */
export function explainRights(rights: Rights, plugins: readonly UserPlugin[]): string {
  const special = specialPath(rights);
  const revoked = special === undefined
    ? revocable(rights).join(", ")
    : `nothing, as Deno would then refuse to open ${printable(special)}`;
  const sandboxes = plugins.map(({ manifest, needed, source }) => {
    const missing = missingFlags(needed, source.granted).map(printable).join(" ");
    return `\nplugin ${manifest.name}, in its sandbox:\n${describeRights(needed, "  ")}${
      missing && `  not granted: ${missing}\n`
    }`;
  });
  return `${describeRights(rights)}revoked: ${revoked}\n${sandboxes.join("")}`;
}
