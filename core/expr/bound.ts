import { encodeText } from "../base/cells.ts";
import { InputError } from "../base/errors.ts";
import type { ValueRange } from "../io/pushdown.ts";
import { changedFormat } from "../values/column-format.ts";
import { Decimal } from "../values/decimal.ts";
import { quickTimes } from "../values/from-text.ts";
import type { FieldType } from "../values/types.ts";
import { timeOfWall, zoneOf } from "../values/zones.ts";
import type { Batch } from "../vector/batch.ts";
import { type Field, isWallClock, type Logical } from "../vector/schema.ts";
import type { Span } from "./span.ts";
import { anyUnsafe, type Flags, isBinary, type Numbers, numbersOf, type Scalar, scalarReader } from "./vectors.ts";
import { type Type, type Vector, vectorOf } from "./vectors.ts";

/** A compiled part of an expression. Its type is fixed, and it works on a whole batch at a time. */
export interface BoundExpression<Result extends Vector = Vector> {
  readonly at: Span;
  readonly type: Type;
  /** Set for a number that is always whole. */
  readonly integer?: boolean;
  /** The zone of the expression that it is a part of. */
  readonly zone?: string;
  /** The value, if it is written in the expression. */
  readonly constant?: Scalar;
  /** Set for text in quotes that is also the name of a column. */
  readonly namesColumn?: boolean;
  /** The position and type of the column, if the term is nothing more. */
  readonly column?: number;
  readonly fieldType?: FieldType;
  /** Set for a column of dates that have no time of day. */
  readonly isDate?: boolean;
  /** What its column's field says, or for a computed list what a field should say. */
  readonly logical?: Logical;
  /** For computed text and times: the columns that it is made from, whose format it has. See column-format.ts. */
  readonly sources?: readonly number[];
  /** For text that comes unchanged from columns: the term with each column read as `type`, in its own format. */
  readonly readAs?: (type: Type) => BoundExpression | undefined;
  /** For a condition: it is false, with no error, for a record that is outside any of these. */
  readonly ranges?: readonly ValueRange[];
  /** Set if that is all that it tests, so that it never gives an error. */
  readonly isOnlyRanges?: boolean;
  run(batch: Batch): Result;
}

/** Gives arrays of one value. They share their memory, so that a constant is spelled out once and not for each batch. */
function repeated<Items extends Uint8Array | Int32Array | Float64Array>(
  Type: new (length: number) => Items,
  value: number,
): (length: number) => Items {
  let longest: Items | undefined;
  return (length) => {
    if (!longest || longest.length < length) longest = new Type(length + (length >> 2)).fill(value) as Items;
    return longest.subarray(0, length) as Items;
  };
}

export function constantTerm(at: Span, type: Type, constant: Scalar, integer?: boolean): BoundExpression {
  const bytes = encodeText(typeof constant === "string" ? constant : "");
  const flags = repeated(Uint8Array, Number(constant ?? 1)), floats = repeated(Float64Array, Number(constant ?? NaN));
  const starts = repeated(Int32Array, 0), ends = repeated(Int32Array, bytes.length);
  const run = ({ length }: Batch): Vector => {
    const nulls = constant === null ? flags(length) : undefined;
    if (type === "bool") return { values: nulls ? new Uint8Array(length) : flags(length), nulls };
    if (type === "text" || type === "null") {
      return {
        cells: () => ({ bytes, starts: starts(length), ends: ends(length), nulls }),
        strings: () => new Array(length).fill(constant ?? ""),
      };
    }
    const exact = typeof constant === "bigint" || constant instanceof Decimal ? () => constant : undefined;
    return { values: floats(length), nulls, exact };
  };
  return { at, type, constant, integer: integer || constant === null, run };
}

export function columnTerm(
  at: Span,
  column: number,
  { type: fieldType, logical }: Field,
  zone?: string,
): BoundExpression {
  const textual = fieldType === "string" || fieldType === "bytes";
  const type = textual ? "text" : fieldType === "bool" || fieldType === "time" ? fieldType : "number";
  const run = (batch: Batch): Vector => readColumn(batch, column, type, zone);
  return {
    at,
    type,
    column,
    fieldType,
    logical,
    isDate: logical?.kind === "date",
    integer: fieldType.includes("int"),
    run,
  };
}

/** A column as a vector of any type. A cell that is not of that type is a located error. */
export function readColumn(batch: Batch, column: number, type: Type, zone?: string): Vector {
  if (type === "text") return { cells: () => batch.borrowedCells(column), strings: () => batch.strings(column) };
  if (type === "bool") return readFlags(batch, column);
  if (type === "time") return readTimes(batch, column, zone);
  // For its located error.
  batch.borrowedNumbers(column, true);
  return numbersOf(batch.parts.columns[column].asNumbers());
}

function readFlags(batch: Batch, column: number): Flags {
  const { values, nulls } = batch.typed(column, "bool");
  return { values: (values as Uint8Array).map((value, row) => +(value !== 0 && !nulls?.[row])), nulls };
}

function readTimes(batch: Batch, column: number, zone?: string): Numbers {
  const { storage, format } = batch.parts.columns[column];
  if (zone !== undefined && isWallClock(batch.schema[column])) {
    const { values, nulls } = batch.typed(column, "time"), clocks = zoneOf(zone);
    return vectorOf(
      "time",
      batch.length,
      (row) => nulls?.[row] ? null : timeOfWall(values[row] as bigint, clocks),
    ) as Numbers;
  }
  if (storage.cells && zone !== undefined && format.zone === undefined) {
    const cells = { ...batch.borrowedCells(column), format: changedFormat(format, { zone }) };
    return readTimes(batch.reshape([batch.schema[column]], [cells]), 0);
  }
  const usual = storage.cells && !storage.times && quickTimes(batch.borrowedCells(column), format).all;
  if (usual) return { values: usual };
  const { values: times, nulls } = batch.typed(column, "time");
  // Read as two words each, so that no bigint is made.
  const words = new Int32Array(times.buffer, times.byteOffset, times.length * 2);
  const values = new Float64Array(times.length);
  for (let row = 0; row < values.length; row++) {
    values[row] = nulls?.[row] ? NaN : words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
  }
  return { values, nulls, exact: anyUnsafe(values) ? (row) => times[row] : undefined };
}

/** The term as a computed value: no longer a column to be copied as it is spelled. */
export function computed(
  at: Span,
  { type, integer, constant, column, sources, run }: BoundExpression,
): BoundExpression {
  return {
    at,
    type,
    integer,
    constant,
    run,
    sources: type === "time" ? sources ?? (column === undefined ? [] : [column]) : undefined,
  };
}

/** The term, run only once however often it is asked about the same batch. */
export function shared(term: BoundExpression): BoundExpression {
  if (term.column !== undefined || term.constant !== undefined) return term;
  const results = new WeakMap<Batch, Vector>();
  const run = (batch: Batch): Vector => {
    if (!results.has(batch)) results.set(batch, term.run(batch));
    return results.get(batch)!;
  };
  return { ...term, run };
}

export const MOST_TEXT = 256 * 1024 * 1024;
export const TOO_MUCH_TEXT = "The expression makes more than 256 MiB of text at once";

/** Refuses to make more text for one batch than a string can hold. */
export function checkTextLength(length: number): void {
  if (length > MOST_TEXT) throw new InputError(TOO_MUCH_TEXT);
}

// deno-lint-ignore no-explicit-any
export type RowFunction = (...args: any[]) => Scalar;

/** Does for whole vectors what a `RowFunction` does, or gives undefined and leaves them to that. */
// deno-lint-ignore no-explicit-any
export type BatchFunction = (...vectors: any[]) => Vector | undefined;

/** For tests, which compare the two. */
export const batchFunctions = { areUsed: true };

/**
 * Applies a plain function to each row, unless `quick` does the batch. A null argument gives null, though empty text is passed as it is. An InputError
 * from `compute` is given the place of the record. A number that it gives is a binary float, a decimal, or as its arguments.
 */
export function eachRow(
  at: Span,
  type: Type,
  args: readonly BoundExpression[],
  compute: RowFunction,
  gives: "binary" | "decimal" | "same" = "same",
  quick?: BatchFunction,
): BoundExpression {
  const blamed = args.find((arg) => arg.column !== undefined)?.column;
  const run = (batch: Batch): Vector => {
    const vectors = args.map((arg) => arg.run(batch)), result = batchFunctions.areUsed && quick?.(...vectors);
    if (result) return result;
    const readers = args.map(({ type }, i) => scalarReader(type, vectors[i]));
    const scalars = new Array<Scalar>(args.length);
    let current = 0, textLength = 0;
    try {
      return vectorOf(type, batch.length, (row) => {
        current = row;
        for (let i = 0; i < readers.length; i++) if ((scalars[i] = readers[i](row)) === null) return null;
        const result = scalars.length === 1 ? compute(scalars[0]) : compute(...scalars);
        if (typeof result === "string") checkTextLength(textLength += result.length);
        return result;
      }, gives === "same" ? vectors.some(isBinary) : gives === "binary");
    } catch (error) {
      if (error instanceof RangeError && error.message.includes("string length")) {
        throw batch.error(TOO_MUCH_TEXT, current);
      }
      throw error instanceof InputError ? batch.error(error.message, current, blamed, error.details.hint) : error;
    }
  };
  return { at, type, run };
}

/** Runs `work` on some rows of a batch, and renumbers the row of an error to match. */
export function onRows<Result>(batch: Batch, rows: Int32Array, work: (part: Batch) => Result): Result {
  if (rows.length === batch.length) return work(batch);
  try {
    return work(batch.take(rows));
  } catch (error) {
    if (error instanceof InputError && error.details.row !== undefined) error.details.row = rows[error.details.row];
    throw error;
  }
}
