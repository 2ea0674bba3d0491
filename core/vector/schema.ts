import { quoted, UsageError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import type { FieldType, Value } from "../values/types.ts";

export type Row = Record<string, Value>;

export interface Field {
  readonly name: string;
  readonly type: FieldType;
  /** The item of a binary format string that the field was read with, such as `s[8]`. */
  readonly binary?: string;
  /** The nested keys that the field was read from, such as `pos` and `x` for `pos.x`. */
  readonly path?: readonly string[];
  /** @internal What Parquet or Arrow said that the column holds. It may be stale, so a writer checks each cell. */
  readonly logical?: Logical;
}

/**
 * @internal A kind of value that tk holds in a more general type. `digits` are those of a second that the unit counts.
 * A timestamp with no `zone` is a wall clock's, held as if in UTC. A list has one member, and a map a key and a value.
 */
export type Logical =
  | { readonly kind: "date" }
  | { readonly kind: "uuid" }
  | { readonly kind: "timestamp" | "clock" | "duration"; readonly digits: 0 | 3 | 6 | 9; readonly zone?: string }
  | { readonly kind: "decimal"; readonly precision: number; readonly scale: number }
  | { readonly kind: "list" | "map" | "struct"; readonly members: readonly (Field & { readonly required?: true })[] };

export type Schema = readonly Field[];

/** Whether a field's times are what a clock or a calendar showed, in no zone. They are held as if in UTC. */
export function isWallClock({ logical }: Field): boolean {
  return logical?.kind === "date" || logical?.kind === "timestamp" && !logical.zone;
}

export function textSchema(names: readonly string[]): Schema {
  return names.map((name) => ({ name, type: "string" }));
}

/** The names of columns that have no header: 1, 2, and so on. */
export function positionalNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => String(index + 1));
}

/** The names in order, each repeat given the first free suffix of `_2`, `_3` and so on. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const nextSuffix = new Map<string, number>();
  return names.map((name) => {
    let suffix = nextSuffix.get(name);
    nextSuffix.set(name, 2);
    if (suffix === undefined) return name;
    while (taken.has(`${name}_${suffix}`)) suffix++;
    nextSuffix.set(name, suffix + 1);
    taken.add(`${name}_${suffix}`);
    return `${name}_${suffix}`;
  });
}

type NameIndex = Map<string, number[]>;
const nameIndexes = new WeakMap<Schema, { exact: NameIndex; loose: NameIndex }>();

export function looseName(name: string): string {
  return name.trim().replace(/[\xa0\u2007\u202f]/g, " ").normalize().toLowerCase();
}

/** Lower case, with one `_` for each run of other characters than letters and digits, and none at the ends. */
export function normalizedName(name: string): string {
  return name.toLowerCase().normalize().match(/[\p{L}\p{M}\p{N}]+/gu)?.join("_") ?? "";
}

/** The normalised names, made distinct. A name with nothing left of it is its column's position. */
export function normalizedNames(names: readonly string[]): string[] {
  return distinctNames(names.map((name, column) => normalizedName(name) || `${column + 1}`));
}

function indexNames(schema: Schema, keyOf: (name: string) => string): NameIndex {
  const index: NameIndex = new Map();
  schema.forEach(({ name }, column) => {
    const key = keyOf(name);
    if (!index.get(key)?.push(column)) index.set(key, [column]);
  });
  return index;
}

/** The column with this name: exactly, or else ignoring case, outer spaces and the kind of space. Several such columns are an error. */
export function findColumn(schema: Schema, name: string): number | undefined {
  let index = nameIndexes.get(schema);
  if (!index) {
    nameIndexes.set(schema, index = { exact: indexNames(schema, String), loose: indexNames(schema, looseName) });
  }
  const matches = index.exact.get(name) ?? index.loose.get(looseName(name));
  if (matches && matches.length > 1) {
    throw new UsageError(`${quoted(name)} could mean column ${matches.map((column) => column + 1).join(" or ")}`, {
      hint: "Pick one by its position with `select`, or give them names of their own with `rename`",
    });
  }
  return matches?.[0];
}

/** As `findColumn`, but a miss is an error that suggests the nearest name. */
export function columnIndex(schema: Schema, name: string): number {
  const column = findColumn(schema, name);
  if (column !== undefined) return column;
  throw new UsageError(`No column is named ${quoted(name)}`, {
    hint: suggest(name, schema.map((field) => field.name)) ?? "The input is empty",
    missingColumn: name,
  });
}
