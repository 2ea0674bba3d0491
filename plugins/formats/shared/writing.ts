import { type Batch, type Cells, cellText, distinctNames, NumberKind, quoted, type Schema } from "tk";
import type { TypedData, WriteOptions } from "tk";

/** A column in memory of its own. Cells lie back to back from the start of their bytes. */
export type OwnedColumn = Cells | TypedData;

/** Every decimal of this many digits survives in a float64. */
const SAFE_DIGITS = 15;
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
  const rounded = new Set<number>();

  function floats(batch: Batch, column: number): TypedData {
    const data = batch.typed(column), held = batch.data(column);
    if (!("starts" in held)) return data;
    const { values, kinds } = batch.tryNumbers(column);
    for (let row = 0; row < batch.length; row++) {
      if (held.ends[row] - held.starts[row] <= SAFE_DIGITS) continue;
      if (rounded.has(column) && kinds[row] !== NumberKind.integer) continue;
      const text = cellText(held, row);
      if (survivesAsFloat(text, values[row])) continue;
      const message = `${quoted(text)} has more digits than a float64 holds`;
      if (kinds[row] === NumberKind.integer) {
        throw batch.error(message, row, column, "Make the column text to keep them");
      }
      warn?.(`${message}, so it and others like it are rounded`, batch.locate(row, column));
      rounded.add(column);
    }
    return data;
  }

  return (batch) =>
    batch.schema.map(({ type }, column) => {
      if (type === "float64") return floats(batch, column);
      if (type !== "string" && type !== "bytes") return batch.typed(column);
      const cells = batch.data(column) as Cells;
      if (type === "string") checkUtf8(batch, column, cells);
      return cells;
    });
}

/** Whether `value`, printed to as many digits as `text` has, gives those digits. */
export function survivesAsFloat(text: string, value: number): boolean {
  if (text === String(value)) return true;
  const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, "").replace(/^0+/, "");
  const digits = digitsOf(text);
  let length = digits.length;
  while (digits[length - 1] === "0") length--;
  if (length <= SAFE_DIGITS) return Number.isFinite(value) || length === 0;
  return length <= 100 && digitsOf(value.toPrecision(length)) === digits.slice(0, length);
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
