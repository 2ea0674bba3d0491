/** Writes records as one table: of a new database, or of one whose other tables stay as they are. */

import { type ByteSink, quoted, type RecordStream, systemError, UsageError, type WriteOptions } from "tk";
import { isFile, loadOutputFile } from "tk/internal";
import { prepareChange } from "./change.ts";
import { connect, type Database, disconnect, execute, sqliteError } from "./connection.ts";
import { createTable, inserter } from "./insert.ts";
import { columnNames, quoteName, tableNameOf } from "./names.ts";
import { type Scratch, scratchInMemory, scratchOnDisk } from "./scratch.ts";
import { storageOf } from "./values.ts";

type Change = Pick<ByteSink, "close" | "abort">;

/** For a database that has no file to be named after. */
const USUAL_TABLE = "records";
const WRITE_BITS = 0o222;

/** A whole new database, for a pipe or a compressed file. */
export async function* writeSqlite(
  records: RecordStream,
  options: WriteOptions & { output?: string },
): AsyncGenerator<Uint8Array> {
  const { output = "-" } = options, name = options.outTable ?? (output === "-" ? USUAL_TABLE : tableNameOf(output));
  if (output !== "-" && options.ifExists !== "replace" && isFile(output)) {
    throw new UsageError(`Cannot change one table of ${quoted(output)}, as it is compressed`, {
      hint: "Write to a database that is not, or replace all of this one with --if-exists replace",
    });
  }
  const mayWrite = Deno.permissions.querySync({ name: "write" }).state === "granted";
  const scratch = mayWrite ? await scratchOnDisk() : await scratchInMemory();
  if (!scratch) throw new UsageError("This runtime writes SQLite only to a file", { hint: "Name one with -o" });
  try {
    await fillScratch(scratch, name, records, options);
    yield* scratch.bytes();
  } finally {
    scratch.close();
  }
}

export async function updateSqlite(records: RecordStream, path: string, options: WriteOptions): Promise<Change> {
  const { statIfThere } = await loadOutputFile(), name = options.outTable ?? tableNameOf(path);
  const existing = statIfThere(path);
  // The system lets root write to anything.
  if (existing?.mode && !(existing.mode & WRITE_BITS)) {
    throw new UsageError(`Cannot write ${quoted(path)}: It is read-only`);
  }
  const stale = existing ? undefined : [`${path}-wal`, `${path}-journal`].find((log) => statIfThere(log)?.size);
  if (stale) {
    throw new UsageError(
      `${quoted(stale)} is left from an earlier database, and SQLite would apply it to the new one`,
      {
        hint: "Remove it, or write to another file",
      },
    );
  }
  return await (existing?.isFile ? changeDatabase : createDatabase)(records, path, name, options);
}

async function createDatabase(
  records: RecordStream,
  path: string,
  name: string,
  options: WriteOptions,
): Promise<Change> {
  const folder = path.startsWith("/dev/") ? undefined : path.replace(/[^/\\]*$/, "") || ".";
  const scratch = await scratchOnDisk(folder).catch((error) => {
    throw systemError(`write ${quoted(path)}`, error);
  });
  try {
    await fillScratch(scratch, name, records, options);
  } catch (error) {
    scratch.close();
    throw error;
  }
  async function close(): Promise<void> {
    const sink = await (await loadOutputFile()).createFile(path);
    try {
      for (const chunk of scratch.bytes()) await sink.write(chunk);
      if (isFile(path)) {
        throw new UsageError(`Another program has made ${quoted(path)} meanwhile, so it is left as it is`, {
          hint: "Run this again",
        });
      }
      await sink.close();
    } finally {
      await sink.abort();
    }
  }
  return { close, abort: scratch.close };
}

async function fillScratch(
  { database }: Scratch,
  name: string,
  records: RecordStream,
  options: WriteOptions,
): Promise<void> {
  try {
    await fillTable(database, quoteName(name), records, options);
  } catch (error) {
    throw sqliteError(`write table ${quoted(name)}`, error);
  }
}

/**
 * The records wait in a temporary table until the run has succeeded. So the database is locked only for the copy, by when
 * this run has stopped reading it.
 */
async function changeDatabase(
  records: RecordStream,
  path: string,
  name: string,
  options: WriteOptions,
): Promise<Change> {
  const staged = `temp.${quoteName(name)}`,
    explained = (error: unknown) => sqliteError(`write table ${quoted(name)}`, error, path);
  let database: Database | undefined;
  const abort = (): void => database && disconnect(database);
  try {
    database = await connect(path);
    const names = columnNames(records.schema.map(({ name }) => name));
    const commit = prepareChange(database, { path, name, columns: names, ifExists: options.ifExists ?? "fail" });
    await fillTable(database, staged, records, options);
    return {
      abort,
      close(): void {
        try {
          commit(staged);
        } catch (error) {
          throw explained(error);
        } finally {
          abort();
        }
      },
    };
  } catch (error) {
    abort();
    throw explained(error);
  }
}

async function fillTable(
  database: Database,
  table: string,
  records: RecordStream,
  { warn }: WriteOptions,
): Promise<void> {
  const { schema } = records, names = columnNames(schema.map(({ name }) => name));
  if (schema.length === 0) throw new UsageError("The input has no columns, and a table of SQLite needs one");
  const repeat = names.findIndex((name, column) => name !== schema[column].name);
  if (repeat >= 0) warn?.(`Names cannot repeat in SQLite, so column ${repeat + 1} is ${quoted(names[repeat])}`);
  const storages = schema.map((field) => storageOf(field, warn));
  execute(database, "BEGIN");
  createTable(database, table, storages.map(({ type }, column) => ({ name: names[column], type })));
  const insert = inserter(database, table, schema.length);
  for await (const batch of records) insert(storages.map(({ values }, column) => values(batch, column)));
  execute(database, "COMMIT");
}
