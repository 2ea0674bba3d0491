import type { Batch, Cells, FieldType, FixedType, TypedData } from "tk";

/** A computed column as the type that it is written in. A fraction is cut towards zero; what does not fit is an error. */
export function cast(batch: Batch, column: number, type: FieldType): Cells | TypedData {
  if (type === "string" || type === "bytes") return batch.borrowedCells(column);
  const { name, type: given } = batch.schema[column];
  if (type === "float64") return { values: batch.numbers(column) };
  if (type === "float32") return { values: new Float32Array(batch.numbers(column)) };
  if (type === "time" && (given === "time" || given === "string")) return batch.typed(column, type);
  const integer: FixedType = type === "time" ? "int64" : type;
  if (!/float|string/.test(given)) return batch.typed(column, integer);
  const numbers = batch.numbers(column), cut = new Float64Array(numbers.length);
  let isSafe = true;
  for (let row = 0; row < cut.length; row++) {
    cut[row] = Math.trunc(numbers[row]);
    if (Math.abs(cut[row]) > Number.MAX_SAFE_INTEGER) isSafe = false;
  }
  const exact = (value: number, row: number): number | bigint =>
    Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(batch.exactNumber(column, row)) : value;
  return batch.reshape([{ name, type: "float64" }], [isSafe ? cut : Array.from(cut, exact)]).typed(0, integer);
}
