/** Between columns and numbers that may have more digits than a float keeps. */

import { CellsBuilder } from "../base/cells.ts";
import { DECIMAL_FORMAT } from "../values/column-format.ts";
import { compareNumerics, FLOAT_DIGITS, type Numeric } from "../values/decimal.ts";
import { NumberKind } from "../values/numbers.ts";
import type { OrderValues } from "../values/order.ts";
import { formatValue, formatValues } from "../values/to-text.ts";
import type { Column } from "./column.ts";
import type { ColumnData, Formatted } from "./storage.ts";

/** By row, the values that differ from the shortest decimal of their float. Undefined if there are none, as is usual. */
export function longValues(
  column: Column,
  { values, hasLong, fineTimes }: OrderValues,
): Map<number, Numeric> | undefined {
  let longs: Map<number, Numeric> | undefined = fineTimes && new Map(fineTimes);
  // Programs write floats with 17 digits all the time, and printing those again is the quickest way to know them.
  const cells = hasLong ? column.cells() : undefined,
    printed = hasLong ? formatValues({ values }, "float64") : undefined;
  function isAsPrinted(row: number): boolean {
    const start = cells!.starts[row], length = cells!.ends[row] - start, printedAt = printed!.starts[row];
    if (length <= FLOAT_DIGITS) return true;
    let same = 0;
    while (same < length && cells!.bytes[start + same] === printed!.bytes[printedAt + same]) same++;
    return same === length && printedAt + length === printed!.ends[row];
  }
  const { kinds } = column.borrowedNumbers();
  for (let row = 0; row < values.length; row++) {
    if (cells ? isAsPrinted(row) : !(Math.abs(values[row]) > Number.MAX_SAFE_INTEGER)) continue;
    const exact = kinds[row] < NumberKind.empty ? column.exactValue(row) : NaN;
    if (compareNumerics(exact, values[row])) (longs ??= new Map()).set(row, exact);
  }
  return longs;
}

/** Exact results as a column of float64: floats, or text if some of them are `longs`. */
export function decimalData(
  values: Float64Array,
  nulls?: Uint8Array,
  longs?: ReadonlyMap<number, Numeric>,
): ColumnData & Formatted {
  if (!longs?.size) return { values, nulls, format: DECIMAL_FORMAT };
  const builder = new CellsBuilder(values.length);
  values.forEach((value, row) =>
    nulls?.[row] ? builder.pushNull() : builder.pushText(formatValue(longs.get(row) ?? value, "float64"))
  );
  return { ...builder.finish(), format: DECIMAL_FORMAT };
}
