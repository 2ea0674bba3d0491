import { printable } from "../errors.ts";
import { revocable, specialPath } from "../sandbox/least-privilege.ts";
import { KINDS, type Rights } from "../sandbox/rights.ts";

/** One line for each kind of right. */
export function describeRights(rights: Rights, indent = ""): string {
  const list = (items: readonly string[]): string =>
    items.includes("*") ? "any" : items.map(printable).join(", ") || "none";
  return KINDS.map((kind) => `${indent}${`${kind}:`.padEnd(7)}${list(rights[kind])}\n`).join("");
}

/** What `--explain-permissions` prints. */
export function explainRights(rights: Rights): string {
  const special = specialPath(rights);
  const revoked = special === undefined
    ? revocable(rights).join(", ")
    : `nothing, as Deno would then refuse to open ${printable(special)}`;
  return `${describeRights(rights)}revoked: ${revoked}\n`;
}
