/** The standard lets a schema have any property. These would look checked and not be, so they are refused. */

import { quoted, suggest } from "tk";
import type { Descriptor } from "../descriptor.ts";
import { CONSTRAINT_NAMES } from "./constraints.ts";

const OF_TABLE = ["primaryKey", "uniqueKeys", "foreignKeys", "missingValues", "fieldsMatch"];
const OF_FIELD = ["type", "format", "constraints", "categories", "missingValues", "decimalChar", "groupChar"];
/** A shorter name is too near to other words for a wrong letter to show a slip. */
const LEAST_MISTYPED_LENGTH = 10;

function stem(name: string): string {
  return name.toLowerCase().replace(/[-_ ]|s$/g, "");
}

function isSlipFor(name: string, meant: string): boolean {
  if (stem(name) === stem(meant)) return true;
  const isAboutAsLong = meant.length >= LEAST_MISTYPED_LENGTH && Math.abs(name.length - meant.length) <= 1;
  return isAboutAsLong && suggest(name, [meant])!.startsWith("Did you mean");
}

function refuseMisspelled(owner: Descriptor, known: readonly string[]): void {
  for (const name of Object.keys(owner.object())) {
    const meant = known.find((property) => !owner.find(property) && name !== property && isSlipFor(name, property));
    if (meant) throw owner.get(name).error("No such property is checked", `Did you mean ${quoted(meant)}?`);
  }
}

export function refuseTableSlips(table: Descriptor): void {
  refuseMisspelled(table, OF_TABLE);
  const rules = table.find("rules");
  if (rules) throw rules.error("A schema cannot hold rules", "Give each with --rule");
}

export function refuseFieldSlips(field: Descriptor): void {
  refuseMisspelled(field, OF_FIELD);
  const misplaced = CONSTRAINT_NAMES.find((name) => field.find(name));
  if (misplaced) throw field.get(misplaced).error('A constraint belongs inside "constraints"');
}
