import { type Cells, CellsBuilder } from "../base/cells.ts";
import type { ColumnFormat } from "../values/column-format.ts";
import type { ParsedNumbers } from "../values/numbers.ts";
import { formatValue } from "../values/to-text.ts";
import { ARRAY_TYPES, isFixed, type TypedData, type Value, type Values } from "../values/types.ts";
import { type Field, type Schema } from "./schema.ts";

const MANY_COLUMNS = 256;

/** A column that is costly to decode, and so is decoded only if it is used. */
export interface DeferredData {
  readonly length: number;
  load(): ColumnData;
  /** @internal Its format, which can be had without it. */
  formatOf?(): ColumnFormat | undefined;
}

/** @internal What a deferred column may load. Its rows each name one of its entries. */
export interface DictionaryData {
  readonly entries: Cells | TypedData;
  readonly ids: Int32Array;
}

/** The ways to give a batch a column. Text may stand for any type: it keeps its spelling and is read when needed. */
export type ColumnData = Cells | TypedData | Values | readonly (Value | undefined)[] | DeferredData;

/** What a column's data may say besides. */
export interface Formatted {
  readonly format?: ColumnFormat;
}

/** Records as they lay in the input, which a writer of the same layout can copy without looking at their cells. */
export interface Block {
  /** Says how the bytes are laid out. Undefined if copying them would not give what that layout's writer gives. */
  readonly layout: string | undefined;
  /** Each record's bytes from the start of one cell to the end of another. */
  span(first: number, last: number, rows?: Int32Array): Cells;
}

/** Where a column's data lies. It has `cells` or `typed`, which give the chosen `rows`, or all. */
export interface Storage {
  cells?(rows?: Int32Array): Cells;
  typed?(rows?: Int32Array): TypedData;
  readonly format?: ColumnFormat;
  /** Its text already read as numbers or times, where that is to be had more cheaply than its `cells`. */
  numbers?(rows?: Int32Array): ParsedNumbers | undefined;
  times?(rows?: Int32Array): TypedData | undefined;
  /** Rows with the same id have the same value, in any batch with the same `entries`. */
  dictionary?(rows?: Int32Array): DictionaryData | undefined;
  readonly block?: Block;
  /** The column's place in `block`. */
  readonly position?: number;
  /** Set if some cells are null, which `block` writes as empty. */
  readonly mayHaveNulls?: boolean;
}

export function gatherIndexes(items: Int32Array, rows: Int32Array): Int32Array {
  const picked = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = items[rows[i]];
  return picked;
}

export function gather<Items extends Values>(items: Items, rows: Int32Array): Items {
  const picked = new (items.constructor as new (length: number) => Items)(rows.length);
  // Moved as plain words: one loop shape for all types, and no bigint is made.
  const width = items.BYTES_PER_ELEMENT / 4;
  if (width < 1) {
    for (let i = 0; i < rows.length; i++) picked[i] = items[rows[i]];
    return picked;
  }
  const from = new Int32Array(items.buffer, items.byteOffset, items.length * width), to = new Int32Array(picked.buffer);
  for (let i = 0; i < rows.length; i++) {
    to[i * width] = from[rows[i] * width];
    if (width === 2) to[i * 2 + 1] = from[rows[i] * 2 + 1];
  }
  return picked;
}

export function cellsStorage(cells: Cells, format?: ColumnFormat): Storage {
  const pick = (rows: Int32Array): Cells => ({
    bytes: cells.bytes,
    starts: gatherIndexes(cells.starts, rows),
    ends: gatherIndexes(cells.ends, rows),
    nulls: cells.nulls && gather(cells.nulls, rows),
    literals: cells.literals && gather(cells.literals, rows),
  });
  return { cells: (rows) => rows ? pick(rows) : cells, format };
}

export function dataLength(data: ColumnData): number {
  return "length" in data ? data.length : "starts" in data ? data.starts.length : data.values.length;
}

export function storageOf(data: ColumnData, field: Field): Storage {
  if ("starts" in data) return cellsStorage(data, (data as Formatted).format);
  if ("load" in data) return new DeferredStorage(data, field);
  if (Array.isArray(data)) return storageOf(fromValueList(data, field), field);
  const { values, nulls } = ArrayBuffer.isView(data) ? { values: data, nulls: undefined } : data as TypedData;
  if (!isFixed(field.type) || !(values instanceof ARRAY_TYPES[field.type])) {
    throw new TypeError(`Column "${field.name}" is ${field.type}, which a ${values.constructor.name} cannot hold`);
  }
  return {
    format: (data as Formatted).format,
    typed: (rows) => rows ? { values: gather(values, rows), nulls: nulls && gather(nulls, rows) } : { values, nulls },
  };
}

function dictionaryStorage({ entries, ids }: DictionaryData, field: Field): Storage {
  const { cells, typed } = storageOf(entries, field),
    idsOf = (rows?: Int32Array) => rows ? gatherIndexes(ids, rows) : ids;
  return {
    cells: cells && ((rows) => cells(idsOf(rows))),
    typed: typed && ((rows) => typed(idsOf(rows))),
    dictionary: (rows) => ({ entries, ids: idsOf(rows) }),
  };
}

class DeferredStorage implements Storage {
  #storage?: Storage;

  constructor(private readonly data: DeferredData, private readonly field: Field) {}

  get #loaded(): Storage {
    if (this.#storage) return this.#storage;
    const data = this.data.load() as ColumnData | DictionaryData;
    return this.#storage = "ids" in data ? dictionaryStorage(data, this.field) : storageOf(data, this.field);
  }

  get cells(): Storage["cells"] {
    return this.#loaded.cells;
  }

  get typed(): Storage["typed"] {
    return this.#loaded.typed;
  }

  get format(): Storage["format"] {
    return this.data.formatOf ? this.data.formatOf() : this.#loaded.format;
  }

  dictionary(rows?: Int32Array): DictionaryData | undefined {
    return this.#loaded.dictionary?.(rows);
  }
}

/** Typed where every value fits the type; otherwise text, so that no value is changed to fit. */
function fromValueList(list: readonly (Value | undefined)[], { type }: Field): Cells | TypedData {
  const typed = isFixed(type) ? fitValues(list, new ARRAY_TYPES[type](list.length)) : undefined;
  if (typed) return typed;
  const builder = new CellsBuilder(list.length);
  for (const value of list) {
    if (value === null || value === undefined) builder.pushNull();
    else if (value instanceof Uint8Array) builder.pushBytes(value);
    else builder.pushText(formatValue(value, type));
  }
  return builder.finish();
}

/** Builds all the columns of text in one piece of memory, since a table may have very many and few rows. */
export function withTextTogether(schema: Schema, lists: readonly (Value | undefined)[][]): ColumnData[] {
  const texts = lists.filter((_, column) => schema[column].type === "string");
  if (texts.length < MANY_COLUMNS) return [...lists];
  const { bytes, starts, ends, nulls } = fromValueList(texts.flat(), { name: "", type: "string" }) as Cells;
  let end = 0;
  return lists.map((list, column) => {
    if (schema[column].type !== "string") return list;
    const start = end, ownNulls = nulls?.subarray(start, start + list.length);
    end += list.length;
    const cells = { bytes, starts: starts.subarray(start, end), ends: ends.subarray(start, end) };
    return ownNulls?.includes(1) ? { ...cells, nulls: ownNulls } : cells;
  });
}

function fitValues(list: readonly (Value | undefined)[], values: Values): TypedData | undefined {
  const wide = values instanceof BigInt64Array || values instanceof BigUint64Array;
  const float = values instanceof Float64Array || values instanceof Float32Array;
  let nulls: Uint8Array | undefined;
  for (let row = 0; row < list.length; row++) {
    let value = list[row];
    if (value === null || value === undefined) {
      (nulls ??= new Uint8Array(list.length))[row] = 1;
      continue;
    }
    if (typeof value === "boolean") value = Number(value);
    if (wide && Number.isInteger(value)) value = BigInt(value as number);
    if (wide ? typeof value !== "bigint" : typeof value !== "number") return undefined;
    values[row] = value as number;
    if (!float && values[row] !== value) return undefined;
  }
  return { values, nulls };
}
