import type { Schema } from "../../vector/schema.ts";

/** An object's keys, each with its column or its own members. */
export type Members = Map<string, number | Members>;

/**
 * Puts columns that were read from nested keys back in their objects. A column stays flat, under its name in `keys`,
 * if it was renamed or if its object's key is also a column's.
 */
export function nest(schema: Schema, keys: readonly string[]): Members {
  const names = new Set(keys), root: Members = new Map();
  schema.forEach(({ path }, column) => {
    const nests = path?.join(".") === keys[column] &&
      path.every((_, depth) => depth === 0 || !names.has(path.slice(0, depth).join(".")));
    let members = root;
    for (const key of nests ? path.slice(0, -1) : []) {
      if (!members.has(key)) members.set(key, new Map());
      members = members.get(key) as Members;
    }
    members.set(nests ? path.at(-1)! : keys[column], column);
  });
  return root;
}
