import { type Cells, emptyCells } from "../../base/cells.ts";
import type { ColumnFormat } from "../../values/column-format.ts";
import type { FieldType } from "../../values/types.ts";
import { Column } from "../../vector/column.ts";
import type { Field, Schema } from "../../vector/schema.ts";
import { cellsStorage, type Storage } from "../../vector/storage.ts";
import type { Keys } from "./keys.ts";
import type { Tape } from "./tape.ts";

/** With so many columns, a batch may well have values in only a few. */
export const LEAST_SPARSE_COLUMNS = 1024;

/** What all readings of one input share. */
export interface JsonTable {
  readonly keys: Keys;
  readonly schema: Schema;
  formatOf?(position: number): ColumnFormat | undefined;
}

const latestNulls = new WeakMap<Schema, { count: number; columns: Column[] }>();

/** The columns of the `count` rows on a tape. In a wide table, those with no value are one object for each type. */
export function columnsOf({ schema, formatOf }: JsonTable, tape: Tape, count: number): Column[] {
  const columnAt = ({ type }: Field, position: number): Column =>
    new Column(new TapeStorage(tape, position, type, count, formatOf), type);
  if (schema.length < LEAST_SPARSE_COLUMNS) return schema.map(columnAt);
  if (latestNulls.get(schema)?.count !== count) {
    const byType: Partial<Record<FieldType, Column>> = {};
    latestNulls.set(schema, { count, columns: schema.map(({ type }) => byType[type] ??= nullColumn(type, count)) });
  }
  const columns = latestNulls.get(schema)!.columns.slice();
  for (const position of tape.filledColumns()) columns[position] = columnAt(schema[position], position);
  return columns;
}

function nullColumn(type: FieldType, count: number): Column {
  return new Column(cellsStorage({ ...emptyCells(count), nulls: new Uint8Array(count).fill(1) }), type);
}

class TapeStorage implements Storage {
  #all?: Storage;

  constructor(
    private readonly tape: Tape,
    private readonly column: number,
    private readonly type: FieldType,
    private readonly count: number,
    private readonly formatOf: JsonTable["formatOf"],
  ) {}

  get format(): ColumnFormat | undefined {
    return this.formatOf?.(this.column);
  }

  cells(rows?: Int32Array): Cells {
    return (this.#all ??= cellsStorage(this.tape.cells(this.column, this.type, this.count))).cells!(rows);
  }
}
