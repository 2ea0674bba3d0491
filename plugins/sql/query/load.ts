/** Copies the columns that a query uses into temporary tables. */

import type { Batch, Spilling } from "tk";
import { looseName } from "tk/internal";
import { type ColumnDefinition, columnsOf, type Database } from "../sqlite/connection.ts";
import { createTable, inserter } from "../sqlite/insert.ts";
import { foldName, quoteName } from "../sqlite/names.ts";
import { scanEntry } from "../sqlite/reader.ts";
import { affinityOf } from "../sqlite/rows.ts";
import type { Warn } from "../sqlite/values.ts";
import { ColumnProfile } from "./column-profile.ts";
import type { RecordTable, StoredTable, Table } from "./inputs.ts";
import type { Query } from "./parse.ts";

interface Loading {
  readonly query: Query;
  readonly spilling: Spilling;
  readonly zone?: string;
  readonly warn: Warn;
}

interface UsedColumn {
  readonly position: number;
  readonly name: string;
  readonly isNamed: boolean;
}

/** A table must have a column, even if it is only counted. */
export const PLACEHOLDER = "(no columns)";
const NO_COLUMNS = [{ name: PLACEHOLDER, type: "" }];

function usedColumns({ columns }: RecordTable, query: Query): UsedColumn[] {
  const exact = new Set(columns.map(foldName));
  // As elsewhere in tk, a name also finds a column that differs in case, outer spaces or the kind of space.
  const loose = new Map([...query.names].filter((name) => !exact.has(name)).map((name) => [looseName(name), name]));
  return columns.flatMap((own, position) => {
    const name = query.names.has(foldName(own)) ? own : loose.get(looseName(own));
    if (name !== own) loose.delete(looseName(own));
    return name !== undefined || query.takesAll ? [{ position, name: name ?? own, isNamed: name !== undefined }] : [];
  });
}

/** Makes a table with no rows, against which the query can be checked before any is read. */
export function declareTable(database: Database, table: Table, query: Query): void {
  const names = "records" in table ? usedColumns(table, query).map(({ name }) => name) : table.columns;
  const columns = names.map((name) => ({ name, type: "" }));
  createTable(database, `temp.${quoteName(table.name)}`, columns.length > 0 ? columns : NO_COLUMNS);
}

/** Fills a table that has been declared. */
export async function loadTable(database: Database, table: Table, loading: Loading): Promise<void> {
  const name = `temp.${quoteName(table.name)}`;
  const redeclare = (columns: readonly ColumnDefinition[]): ReturnType<typeof inserter> => {
    database.exec(`DROP TABLE ${name}`);
    createTable(database, name, columns);
    return inserter(database, name, columns.length);
  };
  if ("records" in table) await loadRecords(table, loading, redeclare);
  else copyStored(database, table, redeclare);
}

type Declare = (columns: readonly ColumnDefinition[]) => ReturnType<typeof inserter>;

async function loadRecords(
  table: RecordTable,
  { query, spilling, zone, warn }: Loading,
  declare: Declare,
): Promise<void> {
  const { records, textColumns, hasTypes } = table, used = usedColumns(table, query);
  if (used.length === 0) {
    const insert = declare(NO_COLUMNS);
    for await (const { length } of records) insert([Array(length).fill(null)]);
    return;
  }
  const positions = used.map(({ position }) => position),
    schema = positions.map((position) => records.schema[position]);
  const profiles = used.map(({ position, isNamed }, column) => {
    const use = { isComputed: isNamed || query.comparesAll, isText: textColumns.has(position), hasTypes, zone, warn };
    return new ColumnProfile(schema[column], use);
  });
  records.hints.pushdown?.useOnly(positions);
  async function* observed(): AsyncGenerator<Batch> {
    for await (const whole of records) {
      const batch = whole.reshape(schema, positions);
      profiles.forEach((profile, column) => profile.observe(batch, column));
      yield batch;
    }
  }
  // The last cell can decide a column's type. A sort by no keys holds the records until then, on disk if need be.
  const held = (await records.derive(schema, observed()).sort([], spilling).peek()).records;
  const storages = profiles.map((profile) => profile.storage());
  const insert = declare(storages.map(({ type }, column) => ({ name: used[column].name, type })));
  for await (const batch of held) insert(storages.map(({ values }, column) => values(batch, column)));
}

/** A run that has given up rights cannot attach a second database. */
function copyStored(database: Database, { opened, entry, name }: StoredTable, declare: Declare): void {
  const own = `main.${quoteName(entry.name)}`;
  const definitions = columnsOf(opened.database, own).map(({ name, type }) => ({
    name,
    type: /^BOOL(EAN)?$/i.test(type) ? "BOOLEAN" : affinityOf(type).replace("BLOB", ""),
  }));
  const insert = declare(definitions);
  if (opened.database === database) return database.exec(`INSERT INTO temp.${quoteName(name)} SELECT * FROM ${own}`);
  for (const page of scanEntry(opened, entry).scan.pages(true)) insert(page);
}
