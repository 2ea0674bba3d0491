/** Help on the functions of expressions, from their declarations. */

import { FUNCTION_GROUPS } from "../expr/functions/call.ts";
import { AGGREGATES, type Declaration, WINDOW_FUNCTIONS } from "../expr/functions/over-records.ts";
import { type Entry, section } from "./help-layout.ts";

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

export function functionNames(): string[] {
  return [...new Set(Object.values(GROUPS).flatMap(Object.entries).flatMap(namesOf))];
}

/** All the functions, or those with one name: `sum` is one of a record's cells, and one of many records. */
export function functionHelp(name?: string): string {
  const isWanted = (entry: [string, Described]): boolean => name === undefined || namesOf(entry).includes(name);
  const sections = Object.entries(GROUPS).map(([title, group]) =>
    section(title, Object.entries(group).filter(isWanted).map(entryOf))
  );
  return [...sections.filter(Boolean), FOOTER].join("\n");
}
