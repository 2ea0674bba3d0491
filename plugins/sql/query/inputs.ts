/** Opens the inputs of a query, and names their tables. */

import { bytesSource, type Context, quoted, type RecordStream, type Schema, selectColumns } from "tk";
import { splitList, textSchema, UsageError } from "tk";
import { withTypes } from "tk/internal";
import { columnsOf, disconnect } from "../sqlite/connection.ts";
import { columnNames, foldName, freeName, quoteName, tableNameOf } from "../sqlite/names.ts";
import type { OpenDatabase, TableEntry } from "../sqlite/open.ts";
import { pickTable, type SqliteOptions } from "../sqlite/reader.ts";
import type { Query } from "./parse.ts";

type Host = Pick<Context, "read" | "reading" | "warn" | "host" | "upstream">;

export interface RecordTable {
  readonly name: string;
  readonly columns: readonly string[];
  readonly records: RecordStream;
  /** The columns that `--types` makes text. */
  readonly textColumns: ReadonlySet<number>;
  /** Whether its format tells text from numbers, and empty text from null, as JSON and Parquet do. */
  readonly hasTypes: boolean;
}

export interface StoredTable {
  readonly name: string;
  readonly columns: readonly string[];
  readonly opened: OpenDatabase;
  readonly entry: TableEntry;
}

export type Table = RecordTable | StoredTable;

export const STDIN = "stdin";

export class Inputs {
  readonly tables: Table[] = [];
  readonly #names = new Set<string>();
  readonly #empty = new Set<string>();
  /** Each column or pattern of `--types`, with its type. */
  readonly #types: { columns: string; type: string; isUsed?: boolean }[];

  constructor(private readonly query: Query, private readonly context: Host) {
    this.#types = (context.reading.types?.split(/(?<==[^,=]*),/) ?? []).filter(Boolean).flatMap((item) => {
      const at = item.lastIndexOf("=");
      if (at < 0) throw new UsageError(`--types takes COLUMN=TYPE, not ${quoted(item)}`);
      return splitList(item.slice(0, at)).map((columns) => ({ columns, type: item.slice(at + 1) }));
    });
  }

  isUsed({ name }: Table): boolean {
    return this.query.readsSchema || this.query.names.has(foldName(name));
  }

  /** `isPassedOn` says that it comes from the command before `then`, which the reading options have already served. */
  async open(address: string, isPassedOn = false): Promise<void> {
    const { read, reading, host } = this.context, stem = address === "-" ? STDIN : tableNameOf(address);
    let opened: OpenDatabase | undefined;
    // Each table has a reading log of its own, or two columns of one name would have to share a currency.
    const own = { ...reading, types: undefined, infer: false, readingLog: undefined };
    const options: SqliteOptions = { ...!isPassedOn && own, takeDatabase: (database) => opened = database };
    const records = await read(address, options);
    if (opened) {
      host.own(() => disconnect(opened!.database));
      return this.#addDatabase(opened, stem);
    }
    const { schema, hints } = records, given = this.#typesFor(schema);
    const types = given.map(({ columns, type }) => `${columns}=${type}`).join() || undefined;
    const texts = given.filter(({ type }) => /^\s*(string|text)\s*$/i.test(type));
    const table: RecordTable = {
      name: this.#name(stem, address),
      columns: columnNames(schema.map(({ name }) => name)),
      records: isPassedOn || (!types && !reading.infer)
        ? records
        : await typed(records, { ...reading, types }, address),
      textColumns: new Set(texts.flatMap(({ columns }) => selectColumns(schema, columns))),
      hasTypes: hints.hasFormats !== undefined,
    };
    this.tables.push(table);
    if (schema.length === 0) this.#empty.add(table.name);
    if (!this.isUsed(table)) await records.close();
  }

  /** An input with no header and no records is taken to have each column that is asked for. Says whether one now has it. */
  assumeColumn(missing?: string): boolean {
    const name = missing?.replace(/^.*\./s, ""),
      at = this.tables.findIndex((table) => this.#empty.has(table.name) && this.isUsed(table));
    const table = this.tables[at] as RecordTable | undefined;
    if (name === undefined || !table || table.columns.includes(name)) return false;
    if (table.columns.length === 0) {
      this.context.warn("The input is empty: it has no header and no records", { source: table.name });
    }
    const columns = [...table.columns, name];
    this.tables[at] = { ...table, columns, records: table.records.derive(textSchema(columns), []) };
    return true;
  }

  /** A name in `--types` need be a column of only one table. */
  checkTypes(): void {
    const unused = this.#types.find(({ isUsed }) => !isUsed);
    if (unused && !this.context.upstream) {
      throw new UsageError(
        `--types names ${quoted(unused.columns)}, which is no column of a file that tk reads for the query`,
        {
          hint: "The tables of a database keep their types; use CAST",
        },
      );
    }
  }

  #typesFor(schema: Schema): { columns: string; type: string }[] {
    return this.#types.filter((item) => {
      try {
        selectColumns(schema, item.columns);
        return item.isUsed = true;
      } catch {
        return false;
      }
    });
  }

  #addDatabase(opened: OpenDatabase, stem: string): void {
    const add = (name: string, entry: TableEntry): void =>
      void this.tables.push({ name, entry, opened, columns: namesIn(opened, entry) });
    for (const entry of opened.tables) add(this.#name(entry.name, opened.source), entry);
    // As any other file, it also goes by its stem, if it is clear which table that means.
    const { table } = this.context.reading, isClear = table !== undefined || opened.tables.length === 1;
    if (isClear && this.query.names.has(foldName(stem)) && !this.#names.has(foldName(stem))) {
      add(freeName(stem, this.#names), pickTable(opened, table));
    }
  }

  #name(wanted: string, source: string): string {
    const name = freeName(wanted, this.#names), { names } = this.query;
    if (name !== wanted && names.has(foldName(wanted)) && !names.has(foldName(name))) {
      this.context.warn(`An earlier table is named ${quoted(wanted)}, so this one is ${quoted(name)}`, { source });
    }
    return name;
  }
}

async function typed(records: RecordStream, reading: Context["reading"], address: string): Promise<RecordStream> {
  const source = bytesSource("", address === "-" ? STDIN : address);
  const stream = await withTypes(records.withHints({ hasFormats: true }), reading, source);
  return records.derive(stream.schema, stream);
}

/** None for a view that is broken, which matters only to a query that uses it. */
function namesIn({ database }: OpenDatabase, { name }: TableEntry): string[] {
  try {
    return columnsOf(database, `main.${quoteName(name)}`).map(({ name }) => name);
  } catch {
    return [];
  }
}
