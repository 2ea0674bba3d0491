/** Opens a database to read it: a file where it lies, and anything else as a copy in memory. */

import { type ByteSource, InputError } from "tk";
import { readAll, startingWith } from "tk/internal";
import { allRows, connect, type Database, disconnect, sqliteError } from "./connection.ts";

export const SIGNATURE = "SQLite format 3\0";
/** Where the header has its two version bytes, which are 2 in WAL mode. */
const VERSIONS_AT = 18;
const MOST_COPIED_BYTES = 64 << 20;

export interface TableEntry {
  readonly name: string;
  readonly isView: boolean;
  readonly hasRowid: boolean;
}

export interface OpenDatabase {
  readonly database: Database;
  /** What messages call it. */
  readonly source: string;
  readonly tables: readonly TableEntry[];
}

/** Closes the source. */
export async function openDatabase(unread: ByteSource): Promise<OpenDatabase> {
  const source = await checkSignature(unread);
  let database: Database | undefined;
  try {
    if (source.file === undefined) {
      database = await fromImage(await readAll(source), source.name);
    } else {
      // First, since closing any descriptor of a file drops the locks that the process has on it.
      await source.close();
      database = await fromFile(source.file);
    }
    return { database, source: source.name, tables: tablesOf(database) };
  } catch (error) {
    if (database) disconnect(database);
    throw sqliteError("read the database", error, source.name);
  }
}

/** To SQLite, an empty file is a database with no tables. */
async function checkSignature(unread: ByteSource): Promise<ByteSource> {
  const { signature, source } = await startingWith(unread, [SIGNATURE]);
  // A slow pipe may not have given all of the signature yet, so its image is checked again.
  if (signature || !source.size) return source;
  throw notADatabase(source.name);
}

function notADatabase(source: string): InputError {
  return new InputError("This is not an SQLite database, or it is encrypted", {
    at: { source },
    hint: "If it is of another format, name that with --from",
  });
}

async function fromFile(path: string): Promise<Database> {
  const image = restingWalImage(path);
  // Where a copy cannot be read, SQLite may still read the file, or else says what is wrong with it.
  const copy = image && await fromImage(image, path).catch(() => undefined);
  return copy ?? await connect(path, true);
}

/**
 * To read a database in WAL mode, SQLite makes two files beside it, which a read-only folder forbids and a read-only
 * connection leaves behind. So a small one that has no log, and that no program is therefore using, is copied.
 */
function restingWalImage(path: string): Uint8Array | undefined {
  const stamp = (): string | undefined => {
    const { size, mtime } = Deno.statSync(path);
    return size > MOST_COPIED_BYTES || hasLog(path) ? undefined : `${size} ${mtime?.getTime()}`;
  };
  const before = stamp(), header = new Uint8Array(VERSIONS_AT + 1);
  if (before === undefined) return undefined;
  {
    using file = Deno.openSync(path);
    file.readSync(header);
  }
  const image = header[VERSIONS_AT] === 2 ? Deno.readFileSync(path) : undefined;
  return stamp() === before ? image : undefined;
}

function hasLog(path: string): boolean {
  try {
    return Deno.statSync(`${Deno.realPathSync(path)}-wal`).isFile;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound);
  }
}

async function fromImage(image: Uint8Array, source: string): Promise<Database> {
  const database = await connect();
  if (image.length === 0) return database;
  if (String.fromCharCode(...image.subarray(0, SIGNATURE.length)) !== SIGNATURE) throw notADatabase(source);
  // A database in memory cannot be in WAL mode.
  image.fill(1, VERSIONS_AT, VERSIONS_AT + 2);
  if (database.deserialize) database.deserialize(image);
  else (await import("./restore.ts")).restore(database, image, source);
  return database;
}

/** Without SQLite's own, and those in which a virtual table keeps its data. */
function tablesOf(database: Database): TableEntry[] {
  const rows = allRows<[string, string, bigint]>(
    database,
    `SELECT name, type, wr FROM pragma_table_list
      WHERE schema = 'main' AND type != 'shadow' AND name NOT LIKE 'sqlite!_%' ESCAPE '!' ORDER BY name`,
  );
  return rows.map(([name, type, withoutRowid]) => ({
    name,
    isView: type === "view",
    hasRowid: type === "table" && !withoutRowid,
  }));
}
