/** Which rows stand above a table, or between its records, and are no part of it. In doubt, none. */

import type { ReadOptions } from "../../../io/options.ts";
import { hasNames, isTyped, namesValues, type SampledRow, usualWidth } from "./rows.ts";

const MOST_TITLE_ROWS = 40;

export interface FoundTable {
  /** The header, or the first record, and all the rows after it but comments. */
  readonly rows: readonly SampledRow[];
  readonly titleRows: number;
  readonly hasComments: boolean;
}

export function findTable(all: readonly SampledRow[], options: ReadOptions): FoundTable {
  const hasHeader = !options.noHeader && options.fields === undefined, mayGuess = options.comment === undefined;
  const width = usualWidth(all.filter((row) => !startsWithHash(row)));
  const comments = mayGuess && options.skipLines === undefined ? leadingComments(all, width) : 0;
  const rest = all.slice(comments);
  const titleRows = hasHeader && options.skipLines === undefined ? countTitles(rest, width, options) : 0;
  const [first, ...body] = rest.slice(titleRows);
  if (!first) return { rows: [], titleRows, hasComments: comments > 0 };
  const isRemark = (row: SampledRow): boolean => row.text.startsWith("# ") && row.width !== first.width;
  const hasComments = comments > 0 || (mayGuess && body.some(isRemark));
  const isComment = (row: SampledRow): boolean =>
    row.text.startsWith("# ") || (row.text.startsWith("#") && row.width < first.width);
  return { rows: [first, ...hasComments ? body.filter((row) => !isComment(row)) : body], titleRows, hasComments };
}

function startsWithHash({ text, cells, filled }: SampledRow): boolean {
  // A column may be named "#".
  return text.startsWith("#") && (cells[0] !== "#" || filled === 1);
}

function leadingComments(rows: readonly SampledRow[], width: number): number {
  const count = rows.findIndex((row) => !startsWithHash(row));
  if (count < 0) return rows.every((row) => row.text.startsWith("# ") && row.width === 1) ? rows.length - 1 : 0;
  if (count === 0) return 0;
  const last = rows[count - 1], [next, ...body] = rows.slice(count), isProse = last.text.startsWith("# ");
  if (last.width !== width) return isProse || last.width === 1 || hasNames(next) ? count : 0;
  if (width === 1) return isProse && hasNames(next) ? count : 0;
  // A line as wide as the table is its header, as in `#id,name`, unless a better one follows.
  const hasBetter = hasNames(next) &&
    (last.filled === 1 || (isProse && (namesValues(next, body) || readsAsProse(last, next))));
  if (hasBetter) return count;
  // And rows such as `#ff0000,red` that come before it are records.
  const firstFull = rows.findIndex((row) => row.width === width && row.filled > 1 && !row.text.startsWith("# "));
  return firstFull >= 0 ? Math.min(firstFull, count - 1) : count - 1;
}

/** Whether a row's delimiters are punctuation, or it is a label with its value. */
function readsAsProse(row: SampledRow, header: SampledRow): boolean {
  return row.cells[0]?.endsWith(":") || (row.spaced > 0 && row.unspaced === 0 && header.spaced === 0);
}

function countTitles(rows: readonly SampledRow[], width: number, options: ReadOptions): number {
  if (width === 1) return 0;
  const body = rows.slice(1), usedWidth = body.reduce((most, row) => Math.max(most, row.usedWidth), 0);
  const middle = rows[Math.min(rows.length - 1, MOST_TITLE_ROWS)];
  const mayBeTitle = (row: SampledRow): boolean =>
    (row.width < width && row.width < usedWidth) || readsAsProse(row, middle) ||
    (row.cells[0] !== "" && row.filled === 1 && usedWidth > 1) || (usedWidth > 2 && row.filled <= usedWidth / 2);
  const count = rows.slice(0, MOST_TITLE_ROWS).findIndex((row) => !mayBeTitle(row));
  if (count <= 0) return 0;

  const header = rows[count], records = rows.slice(count + 1), titles = rows.slice(0, count);
  const isSetApart = header.followsBlank && !records[0]?.followsBlank;
  const isSure = namesValues(header, records) || (isSetApart && hasNames(header));
  // A narrower table of its own, which the user may want.
  if (count > 1 && titles[0].filled > 1 && (options.blankRows === "stop" || isTyped(titles[1].cells[0]))) return 0;
  return titles.every((title) => {
      const isSentence = /\S \S|^"?\p{Lu}\p{L}{3}/u.test(title.text);
      if (title.text.startsWith("#") || readsAsProse(title, header)) return isSure || (hasNames(header) && count > 1);
      // Labels over groups of columns, or a title that is not in the first.
      if (title.width >= width && title.usedWidth > title.filled) return isSure && header.filled > title.filled + 1;
      // Names that are only one too few are a header that has lost a cell.
      if (title.filled > 1) return isSure && (title.width !== width - 1 || !hasNames(title));
      if (isSure || width === 2) return isSure;
      if (title.width >= width) return isSentence && hasNames(header) && header.filled === width;
      // A header may also be a label and then years or dates.
      return hasNames(header) || ((isSentence || isSetApart) && !isTyped(header.cells[0]));
    })
    ? count
    : 0;
}
