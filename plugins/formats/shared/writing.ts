import { type Batch, type Cells, distinctNames, NumberKind, quoted, type Schema } from "tk";
import type { TypedData, WriteOptions } from "tk";
import { describeRounding, firstRounded, roundingWarner } from "tk/internal";

/** A column in memory of its own. Cells lie back to back from the start of their bytes. */
export type OwnedColumn = Cells | TypedData;

const strictDecoder = new TextDecoder("utf-8", { fatal: true });

/** The columns' names, made distinct since other programs find a column by its name. */
export function storedNames(schema: Schema, { warn }: WriteOptions): string[] {
  const names = distinctNames(schema.map(({ name }) => name));
  const repeat = names.findIndex((name, column) => name !== schema[column].name);
  if (repeat >= 0) warn?.(`Names cannot repeat in this format, so column ${repeat + 1} is ${quoted(names[repeat])}`);
  return names;
}

/** Gives a function that takes a batch's columns in their own types, and lets no value change unremarked. */
export function columnTaker({ warn }: WriteOptions): (batch: Batch) => OwnedColumn[] {
  const warnOfRounding = roundingWarner(warn);
  return (batch) =>
    batch.schema.map(({ type }, column) => {
      if (type !== "string" && type !== "bytes") {
        const data = batch.typed(column);
        if (type === "float64") refuseRoundedIntegers(batch, column);
        warnOfRounding(batch, column, type);
        return data;
      }
      const cells = batch.data(column) as Cells;
      if (type === "string") checkUtf8(batch, column, cells);
      return cells;
    });
}

function refuseRoundedIntegers(batch: Batch, column: number): void {
  const { kinds, values } = batch.borrowedNumbers(column);
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] !== NumberKind.integer || Number.isSafeInteger(values[row])) continue;
    if (firstRounded(batch.slice(row, row + 1), column, "float64") < 0) continue;
    const message = describeRounding(batch, column, row, "float64");
    throw batch.error(message, row, column, "Make the column text to keep them");
  }
}

export function checkUtf8(batch: Batch, column: number, { bytes, starts, ends }: Cells): void {
  if (isUtf8(bytes)) return;
  const row = starts.findIndex((start, row) => !isUtf8(bytes.subarray(start, ends[row])));
  throw batch.error("This format holds only UTF-8 text, and this cell is not", row, column, "Name the --encoding");
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}
