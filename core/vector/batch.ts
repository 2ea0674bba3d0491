import type { Cells } from "../base/cells.ts";
import { InputError, type Location } from "../base/errors.ts";
import { Decimal, type Numeric } from "../values/decimal.ts";
import { findUnplainNumbers } from "../values/number-shapes.ts";
import type { ParsedNumbers } from "../values/numbers.ts";
import type { OrderValues } from "../values/order.ts";
import type { TimeUse } from "../values/time-cell.ts";
import { type FixedType, isFixed, type TypedData, type Value } from "../values/types.ts";
import { Column } from "./column.ts";
import { MixedFormat } from "./mixed-format.ts";
import { columnIndex, type Row, type Schema } from "./schema.ts";
import { cellsStorage, type ColumnData, dataLength, gatherIndexes, storageOf, withTextTogether } from "./storage.ts";

/** A column by its position from 0, or by its name. */
export type ColumnRef = number | string;

/** Where a batch's records came from. */
export interface Origin {
  locate(row: number): Location;
  /** An origin that gives the same answers once the reader has reused its memory. */
  keep?(): Origin;
}

/** A reader lends its memory to a batch until it is asked for the next one. */
export interface Lease {
  readonly expired: boolean;
}

/** What a batch is made of. For readers and writers inside core/. */
export interface BatchParts {
  readonly columns: readonly Column[];
  readonly origin?: Origin;
  /** The row of `origin` for each row, if they differ. */
  readonly originRows?: Int32Array;
  readonly leases?: readonly Lease[];
}

/** Data that takes its column's format to any batch that it is put in, though a program does not see that. */
function withFormat<Data extends Cells | TypedData>(data: Data, { storage: { format } }: Column): Data {
  return format ? Object.defineProperty({ ...data }, "format", { value: format }) : data;
}

/**
 * Many records of one schema. Columns are decoded when first asked for, and picking rows or columns copies no cell.
 *
 * A batch from a stream is valid until the stream is asked for the next one; after that it throws. `keep()` gives a copy
 * that stays valid. Arrays that a batch returns may be kept, and must not be changed.
 */
export class Batch {
  readonly #parts: BatchParts;

  /** @internal */
  constructor(readonly schema: Schema, readonly length: number, parts: BatchParts) {
    this.#parts = parts;
  }

  /** A batch of the given columns, one for each field. `origin` lets errors say where a record came from. */
  static of(schema: Schema, columns: readonly ColumnData[], origin?: Origin): Batch {
    const length = columns.length > 0 ? dataLength(columns[0]) : 0;
    return new Batch([], length, { columns: [], origin }).reshape(schema, columns);
  }

  /** A batch of rows, each an object by field name or an array by position. What a row lacks is null. */
  static fromRows(schema: Schema, rows: readonly (Partial<Row> | readonly Value[])[], origin?: Origin): Batch {
    const long = rows.find((row) => Array.isArray(row) && row.length > schema.length);
    if (long) throw new TypeError(`Got a row of ${long.length} values for ${schema.length} fields`);
    const columns = schema.map(({ name }, column) =>
      rows.map((row) => Array.isArray(row) ? row[column] : Object.hasOwn(row, name) ? (row as Row)[name] : null)
    );
    return new Batch([], rows.length, { columns: [], origin }).reshape(schema, withTextTogether(schema, columns));
  }

  /** @internal */
  get parts(): BatchParts {
    if (this.#parts.leases?.some((lease) => lease.expired)) {
      throw new Error("A batch was used after the next one was read. Call keep() on a batch to hold on to it");
    }
    return this.#parts;
  }

  /** A column as the bytes of its text. */
  cells(column: ColumnRef): Cells {
    return this.#read(
      column,
      (data) => withFormat(this.#parts.leases?.length ? data.ownedCells() : data.cells(), data),
    );
  }

  /** @internal As `cells`, without the copy that lets the arrays outlive the batch. */
  borrowedCells(column: ColumnRef): Cells {
    return this.#read(column, (data) => data.cells());
  }

  /** A column as text. Null is the empty string. */
  strings(column: ColumnRef): readonly string[] {
    return this.#read(column, (data) => data.strings());
  }

  /** A column as floats, with NaN for null. Text that is no number is a located error. */
  numbers(column: ColumnRef): Float64Array {
    return this.#read(column, (data) => data.asNumbers().parsed().values);
  }

  /** @internal As `tryNumbers`, without the copy that lets the arrays outlive the batch. */
  borrowedNumbers(column: ColumnRef, refusesText = false): ParsedNumbers {
    return this.#read(column, (data) => (refusesText ? data.asNumbers() : data).borrowedNumbers());
  }

  /** @internal As `borrowedNumbers`, with dates read too. */
  orderValues(column: ColumnRef, use: TimeUse = "order"): OrderValues {
    return this.#read(column, (data) => data.orderValues(use));
  }

  /** @internal One of `numbers`, with all its digits. */
  exactValue(column: ColumnRef, row: number): Numeric {
    return this.#read(column, (data) => data.exactValue(row));
  }

  /** As `numbers`, but says what each cell was instead of refusing text. */
  tryNumbers(column: ColumnRef): ParsedNumbers {
    return this.#read(column, (data) => data.parsed());
  }

  /**
   * The rows whose cells are not plainly numbers: an optional sign and digits, within 32 bytes. `allow` adds one point
   * among the digits, or the empty cell. No value is worked out, so this is several times faster than `tryNumbers`.
   */
  unplainNumbers(column: ColumnRef, allow: { point: boolean; empty: boolean }): Int32Array {
    return findUnplainNumbers(this.borrowedCells(column), allow);
  }

  /** One of `numbers`, but a bigint where the cell is an integer that a float cannot hold. */
  exactNumber(column: ColumnRef, row: number): number | bigint {
    const value = this.exactValue(column, row);
    return value instanceof Decimal ? value.valueOf() : value;
  }

  /** A column in the array of a fixed-width type, by default its own. A value that does not fit is a located error. */
  typed(column: ColumnRef, type?: FixedType): TypedData {
    return this.#read(column, (data) => {
      const wanted = type ?? data.type;
      if (!isFixed(wanted)) throw new TypeError(`A ${wanted} column has no typed array of its own: name a type`);
      return data.typed(wanted);
    });
  }

  /** 1 for each null or empty cell, or undefined if there is none. */
  nulls(column: ColumnRef): Uint8Array | undefined {
    return this.#read(column, (data) => data.nulls());
  }

  value(column: ColumnRef, row: number): Value {
    return this.#read(column, (data) => data.value(row));
  }

  /** Every record as an object by field name: the friendly view, and the slow one. */
  rows(): Row[] {
    // Copying a template makes `__proto__` an ordinary key.
    const template: Row = Object.fromEntries(this.schema.map(({ name }) => [name, null]));
    const rows = Array.from({ length: this.length }, () => ({ ...template }));
    this.schema.forEach(({ name }, column) =>
      this.#read(column, (data) => rows.forEach((row, index) => row[name] = data.value(index)))
    );
    return rows;
  }

  /** A column in memory of its own, as `Batch.of` takes it and as a Worker can be sent it. */
  data(column: ColumnRef): Cells | TypedData {
    return this.#read(column, (data) => withFormat(data.owned(), data));
  }

  /** The given rows, in the given order. `rows` must not be changed afterwards. */
  take(rows: Int32Array): Batch {
    const { columns, origin, originRows, leases } = this.parts;
    const composed = new Map<Int32Array, Int32Array>();
    const compose = (earlier?: Int32Array): Int32Array => {
      if (!earlier) return rows;
      if (!composed.has(earlier)) composed.set(earlier, gatherIndexes(earlier, rows));
      return composed.get(earlier)!;
    };
    let latest: Column;
    return new Batch(this.schema, rows.length, {
      // In a sparse table, one column stands for many.
      columns: columns.map((column, index) =>
        index > 0 && column === columns[index - 1]
          ? latest
          : latest = new Column(column.storage, column.type, compose(column.rows))
      ),
      origin,
      originRows: compose(originRows),
      leases,
    });
  }

  slice(start: number, end: number = this.length): Batch {
    if (start <= 0 && end >= this.length) return this;
    const rows = new Int32Array(Math.max(0, Math.min(end, this.length) - start));
    for (let i = 0; i < rows.length; i++) rows[i] = start + i;
    return this.take(rows);
  }

  /** The same records under another schema. Each column is one of this batch, by position, or new data. */
  reshape(schema: Schema, sources: readonly (number | ColumnData)[]): Batch {
    if (sources.length !== schema.length) {
      throw new TypeError(`Got ${sources.length} columns for ${schema.length} fields`);
    }
    const parts = this.parts;
    const columns = sources.map((source, index) => {
      const field = schema[index];
      if (typeof source !== "number") {
        if (dataLength(source) === this.length) return new Column(storageOf(source, field), field.type);
        throw new TypeError(`Column "${field.name}" has ${dataLength(source)} values for ${this.length} records`);
      }
      const column = parts.columns[source];
      if (column.type === field.type) return column;
      if (column.storage.cells) return new Column(column.storage, field.type, column.rows);
      return new Column(cellsStorage(column.cells()), field.type);
    });
    return new Batch(schema, this.length, { ...parts, columns });
  }

  /** This batch's columns, then those of another of the same length, or of several. */
  beside(others: Batch | readonly Batch[], schema?: Schema): Batch {
    const all = [this, others].flat(), misfit = all.find(({ length }) => length !== this.length);
    if (misfit) throw new TypeError(`Cannot put ${misfit.length} records beside ${this.length}`);
    return new Batch(schema ?? all.flatMap((batch) => batch.schema), this.length, {
      ...this.parts,
      columns: all.flatMap(({ parts }) => parts.columns),
      leases: [...new Set(all.flatMap(({ parts }) => parts.leases ?? []))],
    });
  }

  /**
   * Says which columns of other batches each column's text was copied from, if any, so that its numbers and dates are
   * still read as they were there.
   */
  copiedFrom(sourcesOf: (column: number) => readonly (readonly [Batch, number])[]): Batch {
    const columns = this.parts.columns.map((column, index) => {
      const mix = new MixedFormat();
      for (const [batch, source] of sourcesOf(index)) mix.add(batch.parts.columns[source]);
      const { format } = mix;
      const { storage, type, rows } = column;
      return format && storage.cells ? new Column({ cells: storage.cells.bind(storage), format }, type, rows) : column;
    });
    return new Batch(this.schema, this.length, { ...this.parts, columns });
  }

  /** A copy that stays valid, and holds no more memory than its own cells take. */
  keep(): Batch {
    const { columns, origin, originRows } = this.parts;
    const copies = columns.map((column, index) => {
      return new Column(storageOf(withFormat(column.owned(), column), this.schema[index]), column.type);
    });
    const kept = origin?.keep?.() ?? origin;
    return new Batch(this.schema, this.length, { columns: copies, origin: kept, originRows: originRows?.slice() });
  }

  /** Where a record, or one cell of it, came from. */
  locate(row: number, column?: ColumnRef): Location {
    const { origin, originRows } = this.parts;
    const at = origin?.locate(originRows?.[row] ?? row) ?? {};
    return column === undefined ? at : { ...at, column: this.schema[this.#indexOf(column)].name };
  }

  /** A located error about a record, or one cell of it, for the caller to throw. */
  error(message: string, row: number, column?: ColumnRef, hint?: string): InputError {
    return new InputError(message, { at: this.locate(row, column), row, hint });
  }

  #indexOf(column: ColumnRef): number {
    return typeof column === "number" ? column : columnIndex(this.schema, column);
  }

  #read<Result>(column: ColumnRef, decode: (data: Column) => Result): Result {
    try {
      return decode(this.parts.columns[this.#indexOf(column)]);
    } catch (error) {
      if (error instanceof InputError) error.details.at ??= this.locate(error.details.row ?? 0, column);
      throw error;
    }
  }
}
