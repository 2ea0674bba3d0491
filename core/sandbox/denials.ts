import { printable, UsageError } from "../base/errors.ts";
import { covers, KINDS, type Rights } from "./rights.ts";

/** Refuses a call that needs any part of what `--deny-net`, `--deny-write` and `--deny-run` take away. */
export function ensureNotDenied(needed: Rights, denied: Rights): void {
  for (const kind of KINDS) {
    for (const wanted of needed[kind]) {
      const spellings = kind === "run" ? [wanted, wanted.replace(/.*[/\\]/, "")] : [wanted];
      const denial = denied[kind].find((held) =>
        spellings.some((spelling) => covers(kind, held, spelling) || covers(kind, spelling, held))
      );
      if (denial === undefined) continue;
      const use = wanted === "*" && kind === "net" ? "the network" : `to ${kind === "net" ? "reach" : kind} ${wanted}`;
      throw new UsageError(
        printable(`This call needs ${use}, which --deny-${kind}${denial === "*" ? "" : `=${denial}`} forbids`),
      );
    }
  }
}
