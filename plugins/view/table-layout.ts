export const GAP = "  ";
/** A column is not squeezed below this to make room for others. */
const NARROWEST = 8;
/** Room for the mark that stands for the columns left out. */
export const MORE_COLUMNS = `${GAP}…`;

export interface ColumnNeeds {
  /** The width of its widest cell, and of its name. */
  cells: number;
  name: number;
  isNumeric: boolean;
}

/**
 * The widths of the first columns, as many as fit in `room`. The widest give way first. A number is not cut to make
 * room, since a part of one reads as another number.
 */
export function fitColumns(columns: readonly ColumnNeeds[], room: number): number[] {
  const wanted = columns.map(({ cells, name }) => Math.max(cells, name, 1));
  const least = columns.map(({ cells, isNumeric }, column) =>
    Math.min(wanted[column], Math.max(NARROWEST, isNumeric ? cells : 0))
  );
  const total = (widths: number[]): number => widths.reduce((sum, width) => sum + GAP.length + width, -GAP.length);
  if (total(wanted) <= room) return wanted;

  let count = columns.length;
  if (count > 1 && total(least) > room) {
    room -= MORE_COLUMNS.length;
    count = 1;
    while (total(least.slice(0, count + 1)) <= room) count++;
  }
  if (count === 1) return [Math.max(1, Math.min(wanted[0], room))];
  const widths = least.slice(0, count);
  for (let spare = room - total(widths); spare > 0; spare--) {
    const narrowest = Math.min(...widths.filter((width, column) => width < wanted[column]));
    if (narrowest === Infinity) break;
    widths[widths.findIndex((width, column) => width === narrowest && width < wanted[column])]++;
  }
  return widths;
}
