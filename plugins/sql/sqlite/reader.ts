import { type ByteSource, InputError, quoted, type ReadOptions, RecordStream } from "tk";
import { suggest, UsageError } from "tk";
import { readCsv, startingWith } from "tk/internal";
import { type ColumnDefinition, columnsOf, disconnect, sqliteError } from "./connection.ts";
import { foldName, quoteName } from "./names.ts";
import { type OpenDatabase, openDatabase, SIGNATURE, type TableEntry } from "./open.ts";
import { batchesOf, materialise, scanTable, type TableScan } from "./rows.ts";

export interface SqliteOptions extends ReadOptions {
  /** Takes the whole database, and the duty to close it. No records are then read. */
  takeDatabase?(opened: OpenDatabase): void;
}

const UNREAD = "the rest of the database";

export async function readSqlite(unread: ByteSource, options: SqliteOptions): Promise<RecordStream> {
  const { signature, source } = await startingWith(unread, [SIGNATURE]);
  // Many a file of text has this extension too.
  if (!signature && source.size && !options.from && !options.table && /\.db$/i.test(source.name)) {
    return await readCsv(source, options);
  }
  const opened = await openDatabase(source), close = (): void => disconnect(opened.database);
  if (options.takeDatabase) {
    options.takeDatabase(opened);
    return new RecordStream([], [], { unread: UNREAD });
  }
  try {
    const { scan, columns } = scanEntry(opened, pickTable(opened, options.table));
    const count = (): Promise<number> => (close(), Promise.resolve(scan.count));
    return new RecordStream(scan.schema, batchesOf(scan, columns, source.name), { unread: UNREAD, count, close });
  } catch (error) {
    close();
    throw error;
  }
}

export function pickTable({ tables, source }: OpenDatabase, wanted?: string): TableEntry {
  const at = { source }, names = tables.map(({ name }) => name), stored = tables.filter(({ isView }) => !isView);
  if (tables.length === 0) throw new InputError("The database has no tables", { at });
  if (wanted === undefined) {
    if (tables.length === 1 || stored.length === 1) return stored[0] ?? tables[0];
    throw new UsageError(`The database has several tables: ${names.map(quoted).join(", ")}`, {
      at,
      hint: "Name one with --table, or query them with `tk sql`",
    });
  }
  const table = tables.find(({ name }) => foldName(name) === foldName(wanted));
  if (table) return table;
  throw new UsageError(`No table is named ${quoted(wanted)}`, { at, hint: suggest(wanted, names) });
}

export function scanEntry(
  { database, source }: OpenDatabase,
  { name, hasRowid }: TableEntry,
): { scan: TableScan; columns: ColumnDefinition[] } {
  try {
    // One snapshot serves both the look at the types and the reading.
    if (!database.isTransaction) database.exec("BEGIN");
    const own = `main.${quoteName(name)}`, columns = columnsOf(database, own);
    const isPaged = hasRowid && !columns.some((column) => foldName(column.name) === "_rowid_");
    const table = isPaged ? own : materialise(database, `SELECT * FROM ${own}`, columns.length);
    return { scan: scanTable(database, table, columns), columns };
  } catch (error) {
    throw sqliteError(`read table ${quoted(name)}`, error, source);
  }
}
