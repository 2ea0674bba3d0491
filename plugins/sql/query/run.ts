/** Runs a query: over one database where it lies, if it uses one, and over temporary copies of all other tables. */

import { type Context, RecordStream, type Spilling } from "tk";
import { connect, type Database, disconnect } from "../sqlite/connection.ts";
import { batchesOf, materialise, scanTable } from "../sqlite/rows.ts";
import { missingColumnOf, missingTableOf, queryError, runError } from "./errors.ts";
import { Inputs, STDIN, type Table } from "./inputs.ts";
import { declareTable, loadTable, PLACEHOLDER } from "./load.ts";
import { parseQuery, type Query } from "./parse.ts";

type Host = Pick<Context, "files" | "read" | "reading" | "warn" | "host" | "upstream">;

interface Prepared {
  readonly database: Database;
  /** The tables that are yet to be filled. */
  readonly copied: readonly Table[];
}

/** SQLite takes a cache's size in KiB, as a 32-bit integer. */
const MOST_CACHE_KIB = 2 ** 31 - 1;

export async function runQuery(sql: string, context: Host, spilling: Spilling): Promise<RecordStream> {
  const query = parseQuery(sql, context.reading.constants),
    inputs = new Inputs(query, context),
    { files, reading, warn } = context;
  const hasNoFiles = files.length === 1 && files[0] === "-", isPassedOn = hasNoFiles && context.upstream !== undefined;
  // A third each for the records that wait, the tables and SQLite's own sorting.
  const share = { ...spilling, memory: Math.ceil(spilling.memory / 3) };
  const opensNow = !hasNoFiles || isPassedOn || query.readsSchema;
  for (const file of opensNow ? new Set(files) : []) await inputs.open(file, isPassedOn);
  let mayOpenStdin = hasNoFiles ? !opensNow : !files.includes("-") && query.names.has(STDIN);
  let prepared: Prepared | undefined;
  while (!prepared) {
    try {
      prepared = await prepare(query, inputs, share);
    } catch (error) {
      if (inputs.assumeColumn(missingColumnOf(error))) continue;
      // Standard input is left alone until the query fails without it, so that `select 1` does not wait.
      const wantsStdin = query.names.has(STDIN) || missingTableOf(error) !== undefined;
      if (!mayOpenStdin || !wantsStdin) throw queryError(error, query, inputs.tables);
      mayOpenStdin = false;
      await inputs.open("-");
    }
  }
  inputs.checkTypes();
  const { database, copied } = prepared, close = (): void => disconnect(database);
  try {
    database.exec("BEGIN");
    for (const table of copied) await loadTable(database, table, { query, spilling: share, zone: reading.zone, warn });
    const columns = database.prepare(query.text).columns().map(({ name, type }) => ({ name, type: type ?? "" }));
    const result = materialise(database, query.text, columns.length, query.parameters);
    // This lets go of the databases that were read, one of which may be about to be written.
    database.exec("COMMIT");
    for (const table of inputs.tables) {
      if ("opened" in table && table.opened.database !== database) disconnect(table.opened.database);
    }
    const scan = scanTable(database, result, columns);
    if (scan.count === 0 && columns.some(({ name }) => name === PLACEHOLDER)) {
      return new RecordStream([], [], { close });
    }
    const noOutHeader = copied.some((table) => "records" in table && table.records.hints.writing?.noOutHeader);
    return new RecordStream(scan.schema, batchesOf(scan, columns), {
      close,
      writing: noOutHeader ? { noOutHeader } : {},
    });
  } catch (error) {
    throw runError(error);
  }
}

async function prepare(query: Query, inputs: Inputs, spilling: Spilling): Promise<Prepared> {
  const used = inputs.tables.filter((table) => inputs.isUsed(table));
  const home = used.find((table) => "opened" in table)?.opened;
  const database = home?.database ?? await connect();
  if (!home) spilling.defer(() => disconnect(database));
  limitMemory(database, spilling);
  const copied = used.filter((table) =>
    !("opened" in table && table.opened === home && table.name === table.entry.name)
  );
  database.exec("BEGIN");
  try {
    for (const table of copied) declareTable(database, table, query);
    database.prepare(query.text);
    database.exec("COMMIT");
    return { database, copied };
  } finally {
    if (database.isTransaction) database.exec("ROLLBACK");
  }
}

/** Past its cache, SQLite keeps temporary tables in a file. That has no name, so nothing can leave it behind. */
function limitMemory(database: Database, { memory, folder }: Spilling): void {
  try {
    database.exec(`PRAGMA temp_store_directory = '${folder.replaceAll("'", "''")}'`);
  } catch {
    // A small job needs no folder, and a large one is told of this when its records spill.
    database.exec("PRAGMA temp_store = MEMORY");
  }
  const size = -Math.min(Math.ceil(memory / 1024), MOST_CACHE_KIB);
  database.exec(`PRAGMA main.cache_size = ${size}; PRAGMA temp.cache_size = ${size}`);
}
