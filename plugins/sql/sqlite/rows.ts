/** A table of SQLite as records. Any cell may be of any class there, so a column's type follows from all its cells. */

import { Batch, CellsBuilder, type ColumnData, distinctNames, type FieldType } from "tk";
import type { Schema, Value } from "tk";
import { Literal } from "tk/internal";
import {
  allRows,
  type ColumnDefinition,
  columnsOf,
  type Database,
  execute,
  prepare,
  type SqlValue,
} from "./connection.ts";
import { createTable } from "./insert.ts";
import { quoteName } from "./names.ts";

/** The declared type of text that came from lists and objects of JSON, and goes back as those. */
export const JSON_TYPE = "JSON_TEXT";
/** That of integers that came as strings, such as `"12"` in JSON, and go back as those. */
export const DIGITS_TYPE = "QUOTED_INTEGER";

/** What a cell can be, each as a bit. */
const BIT = 1, INTEGER = 2, LONG_INTEGER = 4, REAL = 8, TEXT = 16, TEXT_WITH_NUL = 32, BLOB = 64;
const INTEGERS = BIT | INTEGER | LONG_INTEGER;
const LEAST_ROWID = -(2n ** 63n);
/** Pages grow from the first, up to a number of cells or a length of text and blobs. */
const FIRST_PAGE_ROWS = 16, CELLS_PER_PAGE = 16_384, BYTES_PER_PAGE = 4 << 20;

export interface TableScan {
  readonly schema: Schema;
  /** For each column, the bits of what its cells are. */
  readonly classes: readonly number[];
  readonly count: number;
  /** The rows, as an array of values for each column. Unless `withBigints`, an integer may come as a number. */
  pages(withBigints?: boolean): Generator<SqlValue[][]>;
}

/**
 * Runs a query into a temporary table, and gives that table's quoted name. This lets nothing through but a query. It also
 * avoids the runtime's row iterator, which is slow and ends in silence at an error.
 */
export function materialise(
  database: Database,
  query: string,
  width: number,
  parameters?: Record<string, SqlValue>,
): string {
  const table = `temp.${quoteName(`tk ${crypto.randomUUID()}`)}`;
  createTable(database, table, Array.from({ length: width }, (_, index) => ({ name: `c${index}`, type: "" })));
  execute(database, `INSERT INTO ${table} ${query}`, parameters);
  return table;
}

/** `table` is already quoted, has a `_rowid_`, and must not change during the scan. `columns` are what its own stand for. */
export function scanTable(database: Database, table: string, columns: readonly ColumnDefinition[]): TableScan {
  const stored = columnsOf(database, table).map(({ name }) => quoteName(name)), from = `FROM ${table} NOT INDEXED`;
  const count = Number(allRows(database, `SELECT count(*) FROM ${table}`)[0][0]);
  const classes = allRows(database, `SELECT ${stored.map(classesOf)} ${from}`)[0].map(Number);
  const names = distinctNames(columns.map(({ name }) => name));
  const schema = columns.map(({ type }, column) => ({ name: names[column], type: typeOf(classes[column], type) }));
  // The runtime cuts text at a NUL.
  const isEscaped = classes.map((bits) => (bits & TEXT_WITH_NUL) !== 0);
  const selected = stored.map((name, column) =>
    isEscaped[column] ? `iif(typeof(${name}) = 'text', json_quote(${name}), ${name})` : name
  );

  function* pages(withBigints = false): Generator<SqlValue[][]> {
    const rest = `${from} WHERE _rowid_ >= ? ORDER BY _rowid_`;
    const rows = prepare(database, `SELECT ${selected} ${rest} LIMIT ?`);
    const next = prepare(database, `SELECT _rowid_ ${rest} LIMIT 1 OFFSET ?`);
    // A bigint costs more than a number, and is needed only for its digits.
    rows.setReadBigInts(withBigints || classes.some((bits) => bits & LONG_INTEGER));
    for (let start: bigint | undefined = LEAST_ROWID, length = FIRST_PAGE_ROWS; start !== undefined;) {
      const found = rows.all(start, length) as unknown as SqlValue[][];
      start = (next.all(start, length) as unknown as bigint[][])[0]?.[0];
      let bytes = 1;
      const page = isEscaped.map((needsParsing, column) =>
        found.map((row) => {
          const value = row[column];
          if (typeof value === "string" || value instanceof Uint8Array) bytes += value.length;
          return needsParsing && typeof value === "string" ? JSON.parse(value) : value;
        })
      );
      if (found.length > 0) yield page;
      length = Math.ceil(Math.min(4 * length, CELLS_PER_PAGE / page.length, length * BYTES_PER_PAGE / bytes));
    }
  }
  return { schema, classes, count, pages };
}

/** A sum of distinct bits is their union. */
function classesOf(name: string): string {
  return `total(DISTINCT CASE typeof(${name})
    WHEN 'integer' THEN CASE WHEN ${name} BETWEEN 0 AND 1 THEN ${BIT}
      WHEN ${name} BETWEEN ${Number.MIN_SAFE_INTEGER} AND ${Number.MAX_SAFE_INTEGER} THEN ${INTEGER}
      ELSE ${LONG_INTEGER} END
    WHEN 'text' THEN iif(instr(${name}, char(0)), ${TEXT_WITH_NUL}, ${TEXT})
    WHEN 'real' THEN ${REAL} WHEN 'blob' THEN ${BLOB} END)`;
}

/** SQLite's rules for what a column of a declared type makes of the values that it is given. */
export function affinityOf(declared: string): "INTEGER" | "TEXT" | "BLOB" | "REAL" | "NUMERIC" {
  if (/INT/i.test(declared)) return "INTEGER";
  if (/CHAR|CLOB|TEXT/i.test(declared)) return "TEXT";
  if (/BLOB|^(ANY)?$/i.test(declared)) return "BLOB";
  return /REAL|FLOA|DOUB/i.test(declared) ? "REAL" : "NUMERIC";
}

function typeOf(bits: number, declared: string): FieldType {
  if (bits & BLOB) return "bytes";
  if (bits & (TEXT | TEXT_WITH_NUL) || declared === DIGITS_TYPE) return "string";
  if (bits & REAL) return "float64";
  if (/^BOOL(EAN)?$/i.test(declared) && !(bits & ~BIT)) return "bool";
  if (bits) return "int64";
  if (/BLOB/i.test(declared)) return "bytes";
  const affinity = affinityOf(declared);
  return affinity === "INTEGER" ? "int64" : affinity === "REAL" ? "float64" : "string";
}

/** Records are numbered in `source`, if there is one. */
export function* batchesOf(scan: TableScan, columns: readonly ColumnDefinition[], source?: string): Generator<Batch> {
  let count = 0;
  for (const page of scan.pages()) {
    const first = count + 1;
    count += page[0].length;
    const data = page.map((values, column): ColumnData => ({
      length: values.length,
      load: () => dataOf(values, scan.schema[column].type, scan.classes[column], columns[column].type),
    }));
    yield Batch.of(
      scan.schema,
      data,
      source === undefined ? undefined : { locate: (row) => ({ source, record: first + row }) },
    );
  }
}

function dataOf(values: SqlValue[], type: FieldType, bits: number, declared: string): ColumnData {
  if (declared === DIGITS_TYPE) return values as Value[];
  const mayBeJson = declared === JSON_TYPE;
  // A list that has an integer too long for its floats is held as text, with every digit.
  if (type === "float64" && !(bits & LONG_INTEGER)) return values.map((value) => value === null ? null : Number(value));
  if (type !== "string" || !(mayBeJson || bits & (INTEGERS | REAL))) return values as Value[];
  const cells = new CellsBuilder(values.length), literals = new Uint8Array(values.length);
  values.forEach((value, row) => {
    if (value === null) return cells.pushNull();
    const isJson = typeof value === "string" ? mayBeJson && isNestedJson(value) : Number.isFinite(Number(value));
    literals[row] = isJson ? Literal.json : 0;
    cells.pushText(typeof value === "number" ? String(value).replace("Infinity", "inf") : String(value));
  });
  return { ...cells.finish(), literals };
}

function isNestedJson(text: string): boolean {
  try {
    return /^[[{][^\r\n]*$/.test(text) && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}
