/** The runtime's SQLite, which is loaded only when a database is first opened. */

import type { DatabaseSync, StatementSync } from "node:sqlite";
import { InputError, UsageError } from "tk";
import { expectStalls } from "tk/internal";
import { addFunctions } from "./functions.ts";

export type SqlValue = null | number | bigint | string | Uint8Array;

/** Deno has the last two from 2.9. */
export type Database = DatabaseSync & { serialize?(): Uint8Array; deserialize?(image: Uint8Array): void };

export interface ColumnDefinition {
  readonly name: string;
  /** As declared, such as `VARCHAR(20)`. */
  readonly type: string;
}

/** SQLite's primary result codes. */
export const ResultCode = {
  error: 1,
  busy: 5,
  io: 10,
  corrupt: 11,
  full: 13,
  constraint: 19,
  mismatch: 20,
  notADatabase: 26,
};
export const MOST_COLUMNS = 2000;
const LOCK_WAIT_MS = 5000;

const functionChecks = new WeakMap<Database, () => void>();

/** Without a path, the database is in memory. */
export async function connect(path?: string, readOnly = false): Promise<Database> {
  const { DatabaseSync } = await import("node:sqlite");
  // One statement can run for hours without returning to the event loop.
  expectStalls();
  // With its folder, no file's name is taken for `:memory:` or a URI.
  const database = new DatabaseSync(path === undefined ? ":memory:" : Deno.realPathSync(path), { readOnly });
  database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}`);
  functionChecks.set(database, addFunctions(database));
  return database;
}

export function disconnect(database: Database): void {
  if (database.isOpen) database.close();
}

/** Runs the first statement of the text. Unlike those of the runtime's `exec`, its errors have their result code. */
export function execute(database: Database, sql: string, parameters: Record<string, SqlValue> = {}): void {
  database.prepare(sql).run(parameters);
  functionChecks.get(database)!();
}

/** A statement that gives rows as arrays, and every integer as a bigint. */
export function prepare(database: Database, sql: string): StatementSync {
  // The runtime's types lack this method.
  const statement = database.prepare(sql) as StatementSync & { setReturnArrays(enabled: boolean): void };
  statement.setReadBigInts(true);
  statement.setReturnArrays(true);
  return statement;
}

export function allRows<Row = SqlValue[]>(database: Database, sql: string, ...parameters: SqlValue[]): Row[] {
  return prepare(database, sql).all(...parameters) as Row[];
}

/** `table` is already quoted. */
export function columnsOf(database: Database, table: string): ColumnDefinition[] {
  return database.prepare(`SELECT * FROM ${table}`).columns().map(({ name, type }) => ({ name, type: type ?? "" }));
}

/** Undefined for an error that is not SQLite's. */
export function resultCodeOf(error: unknown): number | undefined {
  const { code, errcode = ResultCode.error } = Object(error);
  return code === "ERR_SQLITE_ERROR" ? errcode & 0xff : undefined;
}

/** What SQLite threw, as an error that says what failed and whose fault that is. Any other error is left as it is. */
export function sqliteError(action: string, error: unknown, source?: string): unknown {
  const code = resultCodeOf(error);
  if (code === undefined) return error;
  const message = `Cannot ${action}: ${(error as Error).message}`, at = { source };
  if (code === ResultCode.corrupt || code === ResultCode.notADatabase) {
    return new InputError(message, { at, hint: "The file is damaged, cut short, encrypted or of another format" });
  }
  const hint = code === ResultCode.busy
    ? "Another program is using the database; try again when it has done"
    : undefined;
  return new UsageError(message, { at, hint });
}
