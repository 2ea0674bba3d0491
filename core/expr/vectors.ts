/** The values of one part of an expression, for every row of a batch. A vector is never changed once it is made. */

import { type Cells, CellsBuilder, cellStrings } from "../base/cells.ts";
import { Decimal, type Numeric } from "../values/decimal.ts";
import { emptyRows } from "../values/from-text.ts";
import { NumberKind } from "../values/numbers.ts";
import type { Column } from "../vector/column.ts";
import { cellsStorage } from "../vector/storage.ts";

/** Times and durations are numbers of microseconds. Only the literal `null` has the type null. */
export type Type = "number" | "time" | "duration" | "bool" | "text" | "null";
export type { Numeric };
export type Scalar = Numeric | string | boolean | null;

export interface Numbers {
  /** The nearest floats, and NaN for null. */
  readonly values: Float64Array;
  readonly nulls?: Uint8Array;
  /** Present if some of `values` may have been rounded. */
  readonly exact?: (row: number) => Numeric;
  /** Set for floats that stand for no decimal, such as quotients. Arithmetic with them is binary. */
  readonly isBinary?: boolean;
}

export interface Flags {
  /** 1 for true, and 0 for false or null. */
  readonly values: Uint8Array;
  readonly nulls?: Uint8Array;
}

export interface Texts {
  cells(): Cells;
  strings(): readonly string[];
}

export type Vector = Numbers | Flags | Texts;

export function isUnsafe(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

export function anyUnsafe(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (isUnsafe(values[row])) return true;
  return false;
}

export function exactAt({ values, exact }: Numbers, row: number): Numeric {
  return exact ? exact(row) : values[row];
}

export function isInteger(value: Numeric): boolean {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

/** A column as numbers, with NaN for any cell that is no number. */
export function numbersOf(column: Column): Numbers {
  const parsed = column.parsed(), { values, seen, hasLong } = parsed, { isBinary } = column;
  const isLong = hasLong || seen & (1 << NumberKind.integer) && anyUnsafe(values);
  return { values, nulls: emptyRows(parsed), exact: isLong ? (row) => column.exactValue(row) : undefined, isBinary };
}

export function eitherNull(left?: Uint8Array, right?: Uint8Array): Uint8Array | undefined {
  if (!left || !right) return left ?? right;
  const nulls = new Uint8Array(left.length);
  for (let row = 0; row < nulls.length; row++) nulls[row] = left[row] | right[row];
  return nulls;
}

/** 1 for each null, which for text is each empty cell. */
export function nullFlags(vector: Vector): Uint8Array {
  if ("values" in vector) return vector.nulls ?? new Uint8Array(vector.values.length);
  const { starts, ends, nulls } = vector.cells(), flags = nulls?.slice() ?? new Uint8Array(starts.length);
  for (let row = 0; row < flags.length; row++) flags[row] |= +(starts[row] === ends[row]);
  return flags;
}

export function inverted(flags: Uint8Array): Uint8Array {
  const result = new Uint8Array(flags.length);
  for (let row = 0; row < flags.length; row++) result[row] = flags[row] ^ 1;
  return result;
}

/** The rows whose flag is `wanted`. */
export function rowsWhere(flags: Uint8Array, wanted: 0 | 1): Int32Array {
  const rows = new Int32Array(flags.length), flip = wanted ^ 1;
  let count = 0;
  // No branch: which rows match is what a processor cannot predict.
  for (let row = 0, length = flags.length; row < length; row++) {
    rows[count] = row;
    count += flags[row] ^ flip;
  }
  return rows.subarray(0, count);
}

export function textsOfCells(cells: Cells): Texts {
  return { cells: () => cells, strings: () => cellStrings(cells) };
}

/** Reads a vector one row at a time. Null text is the empty string. */
export function scalarReader(type: Type, vector: Vector): (row: number) => Scalar {
  if (!("values" in vector)) {
    const strings = vector.strings();
    return (row) => strings[row];
  }
  const { values, nulls } = vector;
  if (type === "bool") return (row) => nulls?.[row] ? null : values[row] === 1;
  return (row) => nulls?.[row] ? null : exactAt(vector as Numbers, row);
}

export function vectorOf(type: Type, length: number, scalarAt: (row: number) => Scalar, isBinary?: boolean): Vector {
  if (type === "text" || type === "null") return textsOf(length, scalarAt as (row: number) => string | null);
  const values = type === "bool" ? new Uint8Array(length) : new Float64Array(length);
  let nulls: Uint8Array | undefined, wide: Map<number, Numeric> | undefined;
  for (let row = 0; row < length; row++) {
    const value = scalarAt(row);
    values[row] = value === null ? NaN : Number(value);
    if (value === null) (nulls ??= new Uint8Array(length))[row] = 1;
    else if (typeof value === "bigint" ? isUnsafe(values[row]) : value instanceof Decimal) {
      (wide ??= new Map()).set(row, value as Numeric);
    }
  }
  return { values, nulls, exact: wide && ((row) => wide.get(row) ?? values[row]), isBinary } as Vector;
}

function textsOf(length: number, textAt: (row: number) => string | null): Texts {
  const list = new Array<string | null>(length);
  for (let row = 0; row < length; row++) list[row] = textAt(row);
  return {
    strings: () => list.includes(null) ? list.map((text) => text ?? "") : list as string[],
    cells(): Cells {
      const builder = new CellsBuilder(length);
      for (const text of list) text === null ? builder.pushNull() : builder.pushText(text);
      return builder.finish();
    },
  };
}

/** Deals rows back together: each comes from the part that `owners` names, and each part's rows are in order. */
export function interleave(type: Type, parts: readonly Vector[], owners: Int32Array): Vector {
  const taken = new Int32Array(parts.length);
  if (type !== "text" && type !== "null") {
    const readers = parts.map((part) => scalarReader(type, part));
    return vectorOf(type, owners.length, (row) => readers[owners[row]](taken[owners[row]]++), parts.some(isBinary));
  }
  const cells = parts.map((part) => (part as Texts).cells()), builder = new CellsBuilder(owners.length);
  const literals = cells.some((part) => part.literals) ? new Uint8Array(owners.length) : undefined;
  for (let row = 0; row < owners.length; row++) {
    const { bytes, starts, ends, nulls, literals: own } = cells[owners[row]], at = taken[owners[row]]++;
    if (nulls?.[at]) builder.pushNull();
    else builder.pushBytes(bytes, starts[at], ends[at]);
    // A list stays one.
    if (own?.[at] && bytes[starts[at]] === 91) literals![row] = own[at];
  }
  return textsOfCells({ ...builder.finish(), literals });
}

export function isBinary(vector: Vector): boolean {
  return (vector as Numbers).isBinary === true;
}

export function pickRows(type: Type, vector: Vector, rows: Int32Array): Vector {
  if (!("values" in vector)) return textsOfCells(cellsStorage(vector.cells()).cells!(rows));
  const read = scalarReader(type, vector);
  return vectorOf(type, rows.length, (index) => read(rows[index]), isBinary(vector));
}
