/** Puts staged rows into one table of a database, in one transaction. */

import { InputError, quoted, suggest, UsageError, type WriteOptions } from "tk";
import {
  allRows,
  type ColumnDefinition,
  columnsOf,
  type Database,
  execute,
  ResultCode,
  resultCodeOf,
} from "./connection.ts";
import { createTable } from "./insert.ts";
import { foldName, quoteName } from "./names.ts";
import { affinityOf } from "./rows.ts";

interface Target {
  readonly path: string;
  readonly name: string;
  /** Those of the records. */
  readonly columns: readonly string[];
  readonly ifExists: NonNullable<WriteOptions["ifExists"]>;
}

/** Refuses what it can before any record is read. Gives the function that makes the change, from a quoted table. */
export function prepareChange(database: Database, target: Target): (staged: string) => void {
  existingColumns(database, target);
  // With these on, dropping a table would delete the rows of others that refer to it.
  if (target.ifExists === "replace") execute(database, "PRAGMA foreign_keys = OFF");
  return (staged) => {
    execute(database, "BEGIN IMMEDIATE");
    // Again, since another program may have made the table meanwhile.
    const table = `main.${quoteName(target.name)}`, existing = existingColumns(database, target);
    if (existing && target.ifExists === "append") {
      append(database, table, staged, existing, target);
    } else {
      if (existing) execute(database, `DROP TABLE ${table}`);
      createTable(database, table, columnsOf(database, staged));
      execute(database, `INSERT INTO ${table} SELECT * FROM ${staged}`);
    }
    execute(database, "COMMIT");
  };
}

/** Undefined if there is no such table. To append, they are the columns that match the records', in that order. */
function existingColumns(
  database: Database,
  { path, name, columns, ifExists }: Target,
): ColumnDefinition[] | undefined {
  const query = "SELECT type FROM main.sqlite_schema WHERE name = ? COLLATE NOCASE AND type != 'trigger'";
  const kind = allRows(database, query, name)[0]?.[0], at = { source: path };
  if (kind === undefined) return undefined;
  if (kind !== "table") {
    throw new UsageError(`${quoted(name)} is ${kind === "view" ? "a view" : "an index"}, not a table`, {
      at,
      hint: "Name another table with --out-table",
    });
  }
  if (ifExists === "fail") {
    throw new UsageError(`The database already has a table ${quoted(name)}`, {
      at,
      hint: "Use --if-exists append or --if-exists replace, or name another table with --out-table",
    });
  }
  if (ifExists === "replace") return [];
  const existing = columnsOf(database, `main.${quoteName(name)}`);
  return columns.map((column) => {
    const match = existing.find(({ name }) => foldName(name) === foldName(column));
    if (match) return match;
    const hint = suggest(column, existing.map(({ name }) => name));
    throw new UsageError(`Table ${quoted(name)} has no column ${quoted(column)}`, { at, hint });
  });
}

function append(
  database: Database,
  table: string,
  staged: string,
  columns: readonly ColumnDefinition[],
  { path, name }: Target,
): void {
  const names = columns.map(({ name }) => quoteName(name));
  // An empty cell of CSV is text, which has no place among numbers.
  const values = names.map((name, column) =>
    ["TEXT", "BLOB"].includes(affinityOf(columns[column].type)) ? name : `nullif(${name}, '')`
  );
  // OR ABORT, or a table's own ON CONFLICT could drop rows in silence.
  const insert = `INSERT OR ABORT INTO ${table} (${names}) SELECT ${values} FROM ${staged}`;
  try {
    execute(database, insert);
  } catch (error) {
    const code = resultCodeOf(error);
    if (code !== ResultCode.constraint && code !== ResultCode.mismatch) throw error;
    const record = database.isTransaction ? firstRefused(database, insert, staged) : undefined;
    const which = record === undefined ? "the records" : `record ${record}`;
    throw new InputError(`Cannot add ${which} to table ${quoted(name)}: ${(error as Error).message}`, {
      at: { source: path },
      hint: "No record was added",
    });
  }
}

/** Adds the rows one by one, to find the one at fault. The transaction must then be rolled back. */
function firstRefused(database: Database, insert: string, staged: string): number | undefined {
  const one = database.prepare(`${insert} WHERE _rowid_ = ?`);
  const count = Number(allRows(database, `SELECT count(*) FROM ${staged}`)[0][0]);
  for (let record = 1; record <= count; record++) {
    try {
      one.run(record);
    } catch {
      return record;
    }
  }
}
