/** Finds the values that a format of fixed-width numbers and times would change. */

import { cellText } from "../base/cells.ts";
import { type Location, quoted } from "../base/errors.ts";
import { NumberKind } from "../values/numbers.ts";
import type { FieldType } from "../values/types.ts";
import type { Batch } from "./batch.ts";

/** Every decimal of this many digits survives in a float64, unless it is out of range. */
const SAFE_DIGITS = 15;
const LEAST_NORMAL = 2 ** -1022;
const SHORTEST_UNDERFLOW = "1e-308".length, SHORTEST_FINE_TIME = "20240101T000000.0000001".length;
const FINER_THAN_MICROS = /\d\d[.,]\d{6}0*[1-9]/;

/** Whether `value`, printed to as many digits as `text` has, gives those digits. */
export function survivesAsFloat(text: string, value: number): boolean {
  if (text === String(value)) return true;
  const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, "").replace(/^0+/, "");
  const digits = digitsOf(text);
  let length = digits.length;
  while (digits[length - 1] === "0") length--;
  if (length === 0) return true;
  if (!Number.isFinite(value) || value === 0 || length > 100) return false;
  if (length <= SAFE_DIGITS && Math.abs(value) >= LEAST_NORMAL) return true;
  return digitsOf(value.toPrecision(length)) === digits.slice(0, length);
}

/**
 * The first row whose value a column of `type` cannot hold, or -1. A float32 is asked for in order to
 * round, so there only a whole number that changes counts, or a number that becomes 0.
 */
export function firstRounded(batch: Batch, column: number, type: FieldType): number {
  const { storage, type: own } = batch.parts.columns[column];
  if (storage.typed && own === type) return -1;
  if (type === "time") return storage.cells ? firstFineTime(batch, column) : -1;
  if (type !== "float32" && type !== "float64") return -1;
  const { values, kinds } = batch.borrowedNumbers(column), cells = storage.cells && batch.borrowedCells(column);
  for (let row = 0; row < values.length; row++) {
    const value = values[row], size = Math.abs(value), length = cells ? cells.ends[row] - cells.starts[row] : 0;
    if (kinds[row] >= NumberKind.empty) continue;
    if (type === "float32") {
      if (kinds[row] === NumberKind.integer ? Math.fround(value) !== value : value && !Math.fround(value)) return row;
      if (size >= LEAST_NORMAL && size < Infinity) continue;
    }
    if (kinds[row] === NumberKind.integer && size >= 2 ** 53 && size < Infinity) {
      if (BigInt(value) !== BigInt(batch.exactNumber(column, row)) && !isShortest(batch, column, row, value)) {
        return row;
      }
      continue;
    }
    const isDoubtful = length > SAFE_DIGITS || size === Infinity ||
      (size < LEAST_NORMAL && length >= SHORTEST_UNDERFLOW);
    if (cells && isDoubtful && !survivesAsFloat(cellText(cells, row), value)) return row;
  }
  return -1;
}

/** Such as 100000000000000000000000, which is how a float that is not quite that is written. */
function isShortest(batch: Batch, column: number, row: number, value: number): boolean {
  return !batch.schema[column].type.endsWith("int64") && survivesAsFloat(batch.strings(column)[row], value);
}

function firstFineTime(batch: Batch, column: number): number {
  const cells = batch.borrowedCells(column), { bytes, starts, ends } = cells;
  for (let row = 0; row < starts.length; row++) {
    let digits = 0;
    // Seven digits in a row, after the date, are rare enough to be worth a closer look.
    for (let at = starts[row] + SHORTEST_FINE_TIME - 7; at < ends[row] && digits < 7; at++) {
      digits = bytes[at] - 48 >>> 0 <= 9 ? digits + 1 : 0;
    }
    if (digits === 7 && FINER_THAN_MICROS.test(cellText(cells, row))) return row;
  }
  return -1;
}

export function describeRounding(batch: Batch, column: number, row: number, type: FieldType): string {
  const text = quoted(batch.strings(column)[row]);
  if (type === "time") return `${text} is finer than the microseconds that a time holds`;
  const size = Math.abs(batch.borrowedNumbers(column).values[row]),
    stored = type === "float32" ? Math.fround(size) : size;
  return stored === 0 || stored === Infinity
    ? `${text} is out of the range of a ${type}`
    : `${text} has more digits than a ${type} holds`;
}

/** Gives a function that says, once for each column, that writing it as `type` changes a value. */
export function roundingWarner(
  warn?: (message: string, at: Location) => void,
): (batch: Batch, column: number, type: FieldType) => void {
  const told = new Set<number>();
  return (batch, column, type) => {
    const row = warn && !told.has(column) ? firstRounded(batch, column, type) : -1;
    if (row < 0) return;
    told.add(column);
    warn!(
      `${describeRounding(batch, column, row, type)}, so it and others like it are rounded`,
      batch.locate(row, column),
    );
  };
}
