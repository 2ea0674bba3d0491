/** Which lines that start with `#` are comments, where nobody has said. In doubt, none. */

import { readsAsProse } from "../../table/header.ts";
import { hasNames, namesValues } from "../../table/names.ts";
import { usualWidth } from "../../table/rows.ts";
import type { SampledRow } from "./rows.ts";

export function countLeadingComments(rows: readonly SampledRow[]): number {
  const count = rows.findIndex((row) => !startsWithHash(row));
  if (count < 0) {
    return rows.every((row) => row.text.startsWith("# ") && row.width === 1) ? Math.max(0, rows.length - 1) : 0;
  }
  if (count === 0) return 0;
  const width = usualWidth(rows.filter((row) => !startsWithHash(row)));
  const last = rows[count - 1], [next, ...body] = rows.slice(count), isProse = last.text.startsWith("# ");
  if (last.width !== width) return isProse || last.width === 1 || hasNames(next) ? count : 0;
  if (width === 1) return isProse && hasNames(next) ? count : 0;
  // Where spaces separate cells, a comment has the table's width by chance.
  if (count > 1 && last.cells[0] === "#") return count;
  // A line as wide as the table is its header, as in `#id,name`, unless a better one follows.
  const hasBetter = hasNames(next) &&
    (last.filled === 1 || (isProse && (namesValues(next, body) || readsAsProse(last, next))));
  if (hasBetter) return count;
  // And rows such as `#ff0000,red` that come before it are records.
  const firstFull = rows.findIndex((row) => row.width === width && row.filled > 1 && !row.text.startsWith("# "));
  return firstFull >= 0 ? Math.min(firstFull, count - 1) : count - 1;
}

/** Whether a row under the header shows by itself that the file has comments. */
export function isRemark(row: SampledRow, header: SampledRow): boolean {
  return row.text.startsWith("# ") && row.width !== header.width;
}

/** In a file that has comments. */
export function isComment(row: SampledRow, header: SampledRow): boolean {
  return row.text.startsWith("# ") || (row.text.startsWith("#") && row.width < header.width);
}

function startsWithHash({ text, cells, filled }: SampledRow): boolean {
  // A column may be named "#". Where spaces separate cells, any comment looks like that.
  return text.startsWith("#") && (cells[0] !== "#" || filled === 1 || text[1] === " ");
}
