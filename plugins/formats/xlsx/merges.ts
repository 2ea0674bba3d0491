import type { Cell } from "./sheet.ts";
import { columnOf } from "./text.ts";

/** Cells that a sheet shows as one. Only the first holds the value. */
export interface MergedRange {
  /** Such as `A2:A4`. */
  readonly name: string;
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export function parseRange(name = ""): MergedRange | undefined {
  const [, first, top, last, bottom] = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/.exec(name) ?? [];
  if (first === undefined || first === last && top === bottom) return undefined;
  return { name, top: Number(top), bottom: Number(bottom), left: columnOf(first), right: columnOf(last) };
}

/** Gives rows, which must come in order, the values of the ranges that cover them, as far as `lastColumn`. */
export function mergeFiller(
  ranges: readonly MergedRange[],
  lastColumn: number,
): (row: number, cells: readonly Cell[]) => Cell[] {
  const byTop = Map.groupBy(ranges, ({ top }) => top);
  /** By column: the value that reaches down into it, and how far. */
  const reaching = new Map<number, { cell: Cell; bottom: number }>();
  return (row, cells) => {
    const byColumn = new Map(cells.map((cell) => [cell.column, cell]));
    let covered = -1;
    for (const { left, right, bottom } of byTop.get(row)?.sort((one, other) => one.left - other.left) ?? []) {
      const cell = byColumn.get(left);
      if (!cell || left <= covered) continue;
      covered = Math.min(right, lastColumn);
      for (let column = left; column <= covered; column++) reaching.set(column, { cell: { ...cell, column }, bottom });
    }
    for (const [column, { cell, bottom }] of reaching) {
      if (bottom < row) reaching.delete(column);
      else if (!byColumn.get(column)?.text) byColumn.set(column, cell);
    }
    return [...byColumn.values()].sort((one, other) => one.column - other.column);
  };
}
