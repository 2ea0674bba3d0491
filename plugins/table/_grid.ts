import type { Batch } from "tk";

/** Cuts one long column, which holds a table's columns end to end, into those. No cell is copied. */
export function columnsOfGrid(cells: Batch, height: number): Batch[] {
  return Array.from(
    { length: cells.length / height },
    (_, column) => cells.slice(column * height, (column + 1) * height),
  );
}
