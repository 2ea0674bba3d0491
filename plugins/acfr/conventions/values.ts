/** Text to values by comma's rules, which are stricter than the table verbs': no spaces, no empty number, no `1.0` for 1. */

import { type Batch, type Cells, cellText, type FieldType, type FixedType, NumberKind } from "tk";
import { quoted, type TypedData } from "tk";
import { exactDecimal } from "./float.ts";
import { parseTime, readTimes } from "./time.ts";

const QUOTE = 34;
const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;

/** Undefined for text that is no number, or is too large for a double. */
export function parseFloat64(text: string): number | undefined {
  if (NOT_FINITE.test(text)) return /nan/i.test(text) ? NaN : text.startsWith("-") ? -Infinity : Infinity;
  return text !== "" && DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** The type that the first line gives a column. */
export function guessType(text: string): "time" | "int64" | "float64" | "string" {
  if (parseTime(text) !== undefined) return "time";
  if (INTEGER.test(text) && text.length < 40 && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return "int64";
  return parseFloat64(text) === undefined ? "string" : "float64";
}

/** A text column as `type`. A string loses its outer quotes. What is not of the type is a located error. */
export function readValues(batch: Batch, column: number, type: FieldType): Cells | TypedData {
  if (type === "string" || type === "bytes") return unquoted(batch.borrowedCells(column));
  if (type === "time") return readTimes(batch, column);
  if (type === "float64") return { values: readFloats(batch, column) };
  return type === "float32" ? { values: readSingles(batch, column) } : readIntegers(batch, column, type);
}

export function unquoted(cells: Cells): Cells {
  const { bytes } = cells;
  let { starts, ends } = cells;
  for (let row = 0; row < starts.length; row++) {
    if (bytes[starts[row]] !== QUOTE && bytes[ends[row] - 1] !== QUOTE) continue;
    if (starts === cells.starts) [starts, ends] = [starts.slice(), ends.slice()];
    if (starts[row] < ends[row] && bytes[starts[row]] === QUOTE) starts[row]++;
    if (starts[row] < ends[row] && bytes[ends[row] - 1] === QUOTE) ends[row]--;
  }
  return { bytes, starts, ends };
}

/** Whether a cell starts and ends with printing ASCII. */
function isBare({ bytes, starts, ends }: Cells, row: number): boolean {
  return (bytes[starts[row]] - 33) >>> 0 < 94 && (bytes[ends[row] - 1] - 33) >>> 0 < 94;
}

function refuse(batch: Batch, row: number, column: number, expected: string): Error {
  return batch.error(`Expected ${expected}, found ${quoted(cellText(batch.borrowedCells(column), row))}`, row, column);
}

function readIntegers(batch: Batch, column: number, type: FixedType): TypedData {
  const { kinds } = batch.tryNumbers(column), cells = batch.borrowedCells(column);
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] !== NumberKind.integer || !isBare(cells, row)) throw refuse(batch, row, column, "a whole number");
  }
  return batch.typed(column, type);
}

function readFloats(batch: Batch, column: number): Float64Array {
  const parsed = batch.tryNumbers(column).values, cells = batch.borrowedCells(column);
  let values = parsed;
  for (let row = 0; row < values.length; row++) {
    if (Number.isFinite(values[row]) && isBare(cells, row)) continue;
    const value = parseFloat64(cellText(cells, row));
    if (value === undefined) throw refuse(batch, row, column, "a number that fits float64");
    if (values === parsed) values = parsed.slice();
    values[row] = value;
  }
  return values;
}

function readSingles(batch: Batch, column: number): Float32Array {
  const doubles = readFloats(batch, column), values = new Float32Array(doubles);
  for (let row = 0; row < values.length; row++) {
    const value = values[row], double = doubles[row];
    if (value === double || double !== double) continue;
    if (!Number.isFinite(value)) throw refuse(batch, row, column, "a number that fits float32");
    // Rounding twice goes wrong only where the double lies just between two singles. Then the text decides.
    const other = 2 * double - value;
    if (Math.fround(other) !== other) continue;
    const side = compareMagnitudes(cellText(batch.borrowedCells(column), row), double);
    if (side === Math.sign(Math.abs(other) - Math.abs(value))) values[row] = other;
  }
  return values;
}

/** -1, 0 or 1 as decimal text is nearer to zero than a float, as near, or further. */
function compareMagnitudes(text: string, value: number): number {
  const [, whole, fraction = "", written = "0"] = DECIMAL.exec(text)!, { digits, exponent } = exactDecimal(value);
  const shift = Number(written) - fraction.length - exponent,
    ten = (power: number) => 10n ** BigInt(Math.max(power, 0));
  return Math.sign(Number(BigInt(whole + fraction) * ten(shift) - digits * ten(-shift)));
}
