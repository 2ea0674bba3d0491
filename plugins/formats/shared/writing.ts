import { type Batch, type Cells, CellsBuilder, distinctNames, NumberKind, quoted, type Schema } from "tk";
import type { WriteOptions } from "tk";
import { describeRounding, firstNonUtf8, firstRounded, roundingWarner } from "tk/internal";
import { type Member, storable } from "./logical.ts";
import { type Stored, storedColumn } from "./stored.ts";

/** The columns as they are stored. Their names are made distinct, since other programs find a column by its name. */
export function storedFields(schema: Schema, { warn }: WriteOptions): Member[] {
  const names = distinctNames(schema.map(({ name }) => name));
  const repeat = names.findIndex((name, column) => name !== schema[column].name);
  if (repeat >= 0) warn?.(`Names cannot repeat in this format, so column ${repeat + 1} is ${quoted(names[repeat])}`);
  return schema.map((field, column) => storable({ ...field, name: names[column] }));
}

/** Gives a function that takes a batch's column in its own type, and lets no value change unremarked. */
export function columnTaker(
  fields: readonly Member[],
  { warn }: WriteOptions,
): (batch: Batch, column: number) => Stored {
  const warnOfRounding = roundingWarner(warn);
  return (batch, column) => {
    const field = fields[column], { type, logical } = field;
    if (logical) {
      const holdsNanos = "digits" in logical && logical.digits === 9;
      if (type === "time" && !holdsNanos) warnOfRounding(batch, column, type);
      return storedColumn(batch, column, field);
    }
    if (type !== "string" && type !== "bytes") {
      const data = batch.typed(column);
      if (type === "float64") refuseRoundedIntegers(batch, column);
      warnOfRounding(batch, column, type);
      return data;
    }
    const cells = withEmptyNulls(batch.data(column) as Cells);
    if (type === "string") checkUtf8(batch, column, cells);
    return cells;
  };
}

/** A null may still have the text that it was read from, which must reach no dictionary or buffer. */
function withEmptyNulls(cells: Cells): Cells {
  const { bytes, starts, ends, nulls } = cells;
  if (!nulls?.some((isNull, row) => isNull && starts[row] < ends[row])) return cells;
  const builder = new CellsBuilder(nulls.length);
  nulls.forEach((isNull, row) => isNull ? builder.pushNull() : builder.pushBytes(bytes, starts[row], ends[row]));
  return builder.finish();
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

export function checkUtf8(batch: Batch, column: number, cells: Cells): void {
  const row = firstNonUtf8(cells);
  if (row < 0) return;
  throw batch.error("This format holds only UTF-8 text, and this cell is not", row, column, "Name the --encoding");
}
