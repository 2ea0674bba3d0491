import type { StatementSync } from "node:sqlite";
import { UsageError } from "tk";
import { type ColumnDefinition, type Database, MOST_COLUMNS, type SqlValue } from "./connection.ts";
import { quoteName } from "./names.ts";

/** A call into SQLite costs as much as several values do, so a statement takes many rows. */
const VALUES_PER_STATEMENT = 512;

/** `table` is already quoted. A type comes from tk, and never from a file. */
export function createTable(database: Database, table: string, columns: readonly ColumnDefinition[]): void {
  if (columns.length > MOST_COLUMNS) {
    throw new UsageError(`SQLite holds ${MOST_COLUMNS} columns in a table, and this has ${columns.length}`, {
      hint: "Select fewer columns",
    });
  }
  const definitions = columns.map(({ name, type }) => `${quoteName(name)} ${type}`.trimEnd());
  database.exec(`CREATE TABLE ${table} (${definitions.join(", ")})`);
}

/** Gives a function that adds rows to a table. It takes an array of values for each column. */
export function inserter(database: Database, table: string, width: number): (columns: readonly SqlValue[][]) => void {
  const statementFor = (rows: number): StatementSync =>
    database.prepare(`INSERT INTO ${table} VALUES ${Array(rows).fill(`(${Array(width).fill("?")})`)}`);
  const many = Math.ceil(VALUES_PER_STATEMENT / width), forMany = statementFor(many), forOne = statementFor(1);
  return (columns) => {
    for (let row = 0, { length } = columns[0]; row < length;) {
      const count = length - row >= many ? many : 1, values = new Array<SqlValue>(count * width);
      for (let at = 0; at < values.length; row++) for (const column of columns) values[at++] = column[row];
      (count === 1 ? forOne : forMany).run(...values);
    }
  };
}
