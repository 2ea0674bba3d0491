/** A batch's columns as the values that SQLite is given. */

import { type Batch, cellText, type Field, formatIsoTime, type Location, NumberKind } from "tk";
import { isWallClock, roundingWarner } from "tk/internal";
import type { SqlValue } from "./connection.ts";

export type Warn = (message: string, at?: Location) => void;

/** How a column is declared, and what is stored for its cells. */
export interface Storage {
  readonly type: string;
  values(batch: Batch, column: number): SqlValue[];
}

export function fitsInteger(value: number | bigint): boolean {
  return value >= -(2n ** 63n) && value < 2n ** 63n;
}

export function textStorage(keepsEmpty: boolean, type = "TEXT"): Storage {
  return {
    type,
    values(batch, column): SqlValue[] {
      const { nulls } = batch.borrowedCells(column);
      return batch.strings(column).map((text, row) => nulls?.[row] || (text === "" && !keepsEmpty) ? null : text);
    },
  };
}

/** Numbers as their column writes them. A cell that is none stays text. */
export function numberValues(batch: Batch, column: number): SqlValue[] {
  const { values, kinds } = batch.tryNumbers(column), stored = new Array<SqlValue>(batch.length);
  // Widened, the float32 that is printed as 0.1 would not equal 0.1.
  const texts = batch.schema[column].type === "float32" ? batch.strings(column) : undefined;
  for (let row = 0; row < stored.length; row++) {
    const kind = kinds[row], value = values[row];
    if (kind === NumberKind.empty) stored[row] = null;
    else if (kind === NumberKind.text) stored[row] = cellText(batch.borrowedCells(column), row);
    else if (kind === NumberKind.integer && !Number.isSafeInteger(value)) {
      const exact = batch.exactNumber(column, row);
      stored[row] = fitsInteger(exact) ? exact : value;
    } else stored[row] = texts && Number.isFinite(value) ? Number(texts[row]) : value;
  }
  return stored;
}

/** Gives a function that says, once for each kind, where a column of floats changes on its way into SQLite. */
export function floatWatcher(warn?: Warn): (batch: Batch, column: number) => void {
  const warnOfRounding = roundingWarner(warn);
  let hasToldOfNaN = false;
  return (batch, column) => {
    const { values, kinds } = batch.tryNumbers(column);
    if (batch.schema[column].type !== "float32") warnOfRounding(batch, column, "float64");
    for (let row = 0; row < values.length && !hasToldOfNaN; row++) {
      hasToldOfNaN = kinds[row] === NumberKind.decimal && Number.isNaN(values[row]);
      if (hasToldOfNaN) warn?.("SQLite has no NaN, so this and others like it are NULL", batch.locate(row, column));
    }
  };
}

/** For a field that is stored as the type that it has. */
export function storageOf(field: Field, warn?: Warn): Storage {
  const each = (type: string, convert: (value: never) => SqlValue): Storage => ({
    type,
    values: (batch, column) =>
      Array.from({ length: batch.length }, (_, row) => {
        const value = batch.value(column, row);
        return value === null ? null : convert(value as never);
      }),
  });
  if (field.type === "string") return textStorage(true);
  if (field.type === "bytes") return each("BLOB", (bytes: Uint8Array) => bytes);
  if (field.type === "bool") return each("BOOLEAN", Number);
  if (field.type === "time") {
    const implied = field.logical?.kind === "date" ? "T00:00:00Z" : isWallClock(field) ? "Z" : "";
    const { type, values } = each("TEXT", (time: bigint) => formatIsoTime(time).replace(implied, ""));
    const warnOfRounding = roundingWarner(warn);
    return { type, values: (batch, column) => (warnOfRounding(batch, column, "time"), values(batch, column)) };
  }
  if (!field.type.startsWith("float")) return { type: "INTEGER", values: integerValues };
  const watch = floatWatcher(warn);
  return { type: "REAL", values: (batch, column) => (watch(batch, column), numberValues(batch, column)) };
}

function integerValues(batch: Batch, column: number): SqlValue[] {
  const values = numberValues(batch, column);
  const row = values.findIndex((value) => typeof value === "number" && Math.abs(value) >= 2 ** 63);
  if (row < 0) return values;
  const message = `${batch.strings(column)[row]} is too large for an integer of SQLite`;
  throw batch.error(message, row, column, "Make the column text to keep it, with --types COLUMN=string");
}
