/** A column is a likely key if both its name and its values say so. Values alone mislead: any small count is some id. */

import { Batch, createKeyTable, type KeyTable, type RecordStream, textSchema } from "tk";

export interface DraftTable {
  readonly name: string;
  readonly fields: readonly { name: string; type: string; constraints?: { required?: boolean } }[];
  read(): Promise<RecordStream>;
}

interface Key {
  readonly table: DraftTable;
  readonly column: number;
  readonly values: KeyTable;
}

interface Suggestions {
  primaryKey?: string[];
  foreignKeys?: { fields: string[]; reference: { resource: string; fields: string[] } }[];
}

const BARE_KEY_NAME = /^(?:id|key|code|uuid)$/i;
const KEY_NAME = /(?:^|[_ -])(?:id|key|code|uuid)$/i;
const ONE_TEXT = textSchema([""]);

/** For each table, the keys that its records meet, as a Table Schema would state them. */
export async function suggestKeys(tables: readonly DraftTable[]): Promise<(Suggestions | undefined)[]> {
  const keys: Key[] = [], all: (Suggestions | undefined)[] = [];
  for (const table of tables) keys.push(...await primaryKeyOf(table));
  for (const table of tables) {
    const own = keys.find((key) => key.table === table), references = await referencesOf(table, keys);
    const foreignKeys = references.map(({ column, key }) => ({
      fields: [table.fields[column].name],
      reference: { resource: key.table.name, fields: [nameOf(key)] },
    }));
    const suggestions = { ...own && { primaryKey: [nameOf(own)] }, ...foreignKeys.length > 0 && { foreignKeys } };
    all.push(Object.keys(suggestions).length > 0 ? suggestions : undefined);
  }
  return all;
}

function nameOf({ table, column }: Key): string {
  return table.fields[column].name;
}

function textOf(batch: Batch, column: number): Batch {
  return Batch.of(ONE_TEXT, [batch.borrowedCells(column)]);
}

/** The first column that is full and has no repeat, of the table's first and those that are named like a key. */
async function primaryKeyOf(table: DraftTable): Promise<Key[]> {
  let candidates: Key[] = [], count = 0;
  for (const [column, { name, type, constraints }] of table.fields.entries()) {
    const isLikely = column === 0 || KEY_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, "_"));
    if (isLikely && constraints?.required && ["integer", "string", "date", "datetime"].includes(type)) {
      candidates.push({ table, column, values: await createKeyTable(["string"]) });
    }
  }
  if (candidates.length === 0) return [];
  for await (const batch of await table.read()) {
    count += batch.length;
    for (const { column, values } of candidates) values.intern(textOf(batch, column), [0]);
    candidates = candidates.filter(({ values }) => values.size === count);
    if (candidates.length === 0) break;
  }
  const bare = candidates.find((key) => BARE_KEY_NAME.test(nameOf(key)));
  return count < 2 ? [] : bare ? [bare] : candidates.slice(0, 1);
}

/** As `site_id` or `site` for the `id` of `sites`, or `stop_id` for another table's `stop_id`. */
function isNamedFor(name: string, key: Key): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/[_ .-]/g, "");
  const table = plain(key.table.name), field = plain(nameOf(key));
  const tableNames = [table, table.replace(/s$/, ""), table.replace(/es$/, ""), table.replace(/ies$/, "y")];
  return (plain(name) === field && !BARE_KEY_NAME.test(field)) ||
    tableNames.some((stem) => plain(name) === stem || plain(name) === stem + field);
}

async function referencesOf(table: DraftTable, keys: readonly Key[]): Promise<{ column: number; key: Key }[]> {
  let candidates = table.fields.flatMap(({ name, type }, column) =>
    keys.filter((key) => key.table !== table && key.table.fields[key.column].type === type && isNamedFor(name, key))
      .map((key) => ({ column, key, isUsed: false }))
  );
  if (candidates.length === 0) return [];
  for await (const batch of await table.read()) {
    candidates = candidates.filter((candidate) => {
      const { column, key } = candidate, ids = key.values.find(textOf(batch, column), [0]);
      const { starts, ends } = batch.borrowedCells(column);
      candidate.isUsed ||= ids.some((id) => id >= 0);
      return ids.every((id, row) => id >= 0 || starts[row] === ends[row]);
    });
    if (candidates.length === 0) break;
  }
  return candidates.filter(({ isUsed }) => isUsed);
}
