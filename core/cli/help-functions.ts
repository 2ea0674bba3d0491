/** Help on the functions of expressions, from their declarations. */

import { FUNCTION_GROUPS } from "../expr/functions/call.ts";
import { usageOf } from "../io/external-functions.ts";
import { AGGREGATES, type Declaration, WINDOW_FUNCTIONS } from "../expr/functions/over-records.ts";
import { type Entry, section } from "./help-layout.ts";
import type { Registry } from "./registry.ts";

type Described = Declaration & { readonly aliases?: readonly string[] };

const GROUPS: Record<string, Record<string, Described>> = {
  ...FUNCTION_GROUPS,
  "Aggregates, for group and window": AGGREGATES,
  "Window functions, for window": WINDOW_FUNCTIONS,
};
const FOOTER = "`x?` may be left out. `tk help expressions` has the operators, types, units and time patterns.\n";

function namesOf([name, { aliases = [] }]: [string, Described]): string[] {
  return [name, ...aliases];
}

function entryOf([name, { usage, help, aliases = [] }]: [string, Described]): Entry {
  return [`${name}(${usage})`, aliases.length > 0 ? `${help}. Also ${aliases.join(", ")}` : help];
}

/** The built-in groups without the names that plugins have taken, and then the plugins' own. */
function groupsOf(registry?: Registry): typeof GROUPS {
  const externals = registry?.externals() ?? [], taken = new Set(externals.map(([name]) => name));
  const kept = Object.entries(GROUPS).map(([title, group]) => [
    title,
    Object.fromEntries(Object.entries(group).filter(([name]) => !taken.has(name))),
  ]);
  const added = externals.map(([name, external]) => [name, {
    usage: usageOf(external),
    help: external.isAggregate ? `${external.summary} (an aggregate)` : external.summary,
  }]);
  return { ...Object.fromEntries(kept), "From plugins": Object.fromEntries(added) };
}

export function functionNames(registry?: Registry): string[] {
  return [...new Set(Object.values(groupsOf(registry)).flatMap(Object.entries).flatMap(namesOf))];
}

/** All the functions, or those with one name: `sum` is one of a record's cells, and one of many records. */
export function functionHelp(name?: string, registry?: Registry): string {
  const isWanted = (entry: [string, Described]): boolean => name === undefined || namesOf(entry).includes(name);
  const sections = Object.entries(groupsOf(registry)).map(([title, group]) =>
    section(title, Object.entries(group).filter(isWanted).map(entryOf))
  );
  return [...sections.filter(Boolean), FOOTER].join("\n");
}
