/** Stands in for `deserialize`, which Deno 2.6 lacks. A run that reads a pipe may not write the file that SQLite wants. */

import type { StatementSync } from "node:sqlite";
import { InputError } from "tk";
import { DatabaseImage, type StoredRecord } from "./btree.ts";
import { allRows, type Database } from "./connection.ts";
import { quoteName } from "./names.ts";

/** `hidden` of `table_xinfo`, for a generated column that is computed when it is read. */
const VIRTUAL = 2n;

/** Makes the tables and views of an image anew, in an empty database. Indexes and triggers change no row that is read. */
export function restore(database: Database, bytes: Uint8Array, source: string): void {
  try {
    const image = new DatabaseImage(bytes), entries = Array.from(image.records(1), ({ values }) => values);
    database.exec("PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON; BEGIN");
    const virtual = entries.filter(([, , , , sql]) => /^CREATE VIRTUAL /.test(String(sql))).map(([, name]) => name);
    if (virtual.length > 0) {
      throw new InputError("This runtime reads virtual tables only from a plain file", { at: { source } });
    }
    for (const [kind, name, , root, sql] of entries) {
      // Only the first statement of the text is run.
      if (!/^CREATE (TABLE|VIEW) /.test(String(sql)) || /^sqlite_/i.test(String(name))) continue;
      database.prepare(String(sql)).run();
      if (kind === "table") fillTable(database, String(name), image.records(Number(root)));
    }
    database.exec("COMMIT");
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError("Cannot read the database: It is damaged or cut short", { at: { source } });
  }
}

function fillTable(database: Database, table: string, records: Iterable<StoredRecord>): void {
  const ask = <Row>(sql: string): Row[] => allRows<Row>(database, sql, table);
  const [[withoutRowid]] = ask<[bigint]>("SELECT wr FROM pragma_table_list(?)");
  const hasKeyIndex = ask("SELECT 1 FROM pragma_index_list(?) WHERE origin = 'pk'").length > 0;
  const columns = ask<[string, bigint, bigint]>("SELECT name, pk, hidden FROM pragma_table_xinfo(?)")
    .map(([name, key, hidden]) => ({ name, key: Number(key), hidden })).filter(({ hidden }) => hidden !== VIRTUAL);
  // Such a table stores its key first.
  if (withoutRowid) columns.sort((a, b) => (a.key || columns.length) - (b.key || columns.length));
  // A primary key that needs no index is the rowid, and is stored as NULL.
  const rowidAt = hasKeyIndex ? -1 : columns.findIndex(({ key }) => key > 0);
  // A record lacks the columns that were added after it, and those get their defaults.
  const statements: StatementSync[] = [];
  for (const { rowid, values } of records) {
    if (rowidAt >= 0) values[rowidAt] = rowid ?? null;
    const given = columns.slice(0, values.length).flatMap(({ name, hidden }, at) => hidden ? [] : [{ name, at }]);
    statements[given.length] ??= database.prepare(
      `INSERT INTO ${quoteName(table)} (${given.map(({ name }) => quoteName(name))}) VALUES (${given.map(() => "?")})`,
    );
    statements[given.length].run(...given.map(({ at }) => values[at]));
  }
}
