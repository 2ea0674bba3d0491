import { type Context, quoted, suggest } from "tk";
import type { FileLog, Findings } from "./findings.ts";
import { KeySet, Reference } from "./keys.ts";
import { fieldNames, type ForeignKey, type SchemaField } from "./table-schema/schema.ts";
import { checkTable, type Table, type TableKeys } from "./table.ts";

/** Checks tables that may refer to each other. Each is read once, if it can be after those that it refers to. */
export async function checkTables(tables: readonly Table[], findings: Findings, host: Context): Promise<void> {
  const keys = new Map<Table, TableKeys>(tables.map((table) => [table, { sets: [], references: [] }]));
  const logs = new Map<Table, FileLog[]>();
  const targets = new Map<Table, Table[]>(tables.map((table) => [table, []]));

  async function keySet(table: Table, names: readonly string[], readAs?: SchemaField[]): Promise<KeySet> {
    const { sets } = keys.get(table)!;
    const shared = !readAs && sets.find((set) => JSON.stringify(set.names) === JSON.stringify(names));
    return shared || sets[sets.push(await KeySet.create(names, readAs)) - 1];
  }

  for (const table of tables) {
    logs.set(table, table.parts.map(({ file }) => findings.file(file)));
    if (!table.schema) continue;
    const { fields, primaryKey, uniqueKeys, foreignKeys } = table.schema;
    for (const { name, unique } of fields) if (unique) (await keySet(table, [name])).uniqueAs.push("field");
    for (const names of uniqueKeys) (await keySet(table, names)).uniqueAs.push("unique key");
    if (primaryKey) (await keySet(table, primaryKey)).uniqueAs.push("primary key");
    for (const key of foreignKeys) {
      const target = targetOf(key, table, tables);
      const readAs = target?.schema
        ? undefined
        : key.fields.map((name) => fields.find((field) => field.name === name)!);
      const set = target && await keySet(target, key.targetFields, readAs);
      const called = target === table ? "this table" : quoted(key.resource!);
      keys.get(table)!.references.push(new Reference(key.fields, called, set));
      if (target) targets.get(table)!.push(target);
    }
  }

  const started = new Set<Table>();
  async function check(table: Table): Promise<void> {
    if (started.has(table)) return;
    started.add(table);
    for (const target of targets.get(table)!) await check(target);
    await checkTable(table, keys.get(table)!, logs.get(table)!, host);
  }
  for (const table of tables) await check(table);
  for (const { references } of keys.values()) for (const reference of references) reference.finish();
}

/** Undefined where a lone table refers to another. */
function targetOf({ resource, descriptor }: ForeignKey, table: Table, tables: readonly Table[]): Table | undefined {
  if (resource === undefined) return table;
  if (table.name === undefined) return undefined;
  const reference = descriptor.get("reference"), outside = reference.find("package") ?? reference.find("datapackage");
  if (outside) throw outside.error("A reference to another package is not supported");
  const target = tables.find(({ name, isOpaque }) => name === resource && !isOpaque);
  if (!target) {
    const hint = suggest(resource, tables.map(({ name }) => name!));
    throw reference.get("resource").error(`The package has no table named ${quoted(resource)}`, hint);
  }
  fieldNames(reference.get("fields"), target.schema?.fields.map(({ name }) => name));
  return target;
}
