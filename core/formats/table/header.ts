/** Which row is the header. Those above it are the preamble; in doubt, there is none. */

import { counted, quoted } from "../../base/errors.ts";
import type { ReadOptions } from "../../io/options.ts";
import { headerRowCount } from "./fast-checks.ts";
import { hasDistinctCells, hasNames, hasUnits, namesValues, weigh } from "./names.ts";
import { columnKinds, filledCells, haveSameCells, isTyped, isValue, kindsOf, type Note } from "./rows.ts";
import { type TableRow, usualWidth } from "./rows.ts";

const MOST_PREAMBLE_ROWS = 70;
export const MOST_UNIT_ROWS = 4;
/** A header is judged by this many rows under it. */
export const JUDGING_ROWS = 30;
/** All the rows that the search looks into. */
export const HEAD_ROWS = MOST_PREAMBLE_ROWS + JUDGING_ROWS;

/** How many of a text's or a sheet's first rows stand above the header. */
export function countPreamble(rows: readonly TableRow[], options: ReadOptions): number {
  const headerRows = headerRowCount(options);
  if (headerRows === 0 || options.skipLines !== undefined) return 0;
  // From below, since a line of the preamble can look like the header of the lines after it.
  let count = Math.min(rows.length - 1, MOST_PREAMBLE_ROWS);
  while (count > 0 && !endsPreamble(rows, count, options)) count--;
  // The upper rows of a header of several look like titles. In doubt they are none, so that no record is taken for names.
  for (let taken = 1; taken < headerRows && count > 0; taken++, count--) {
    const at = count + headerRows - 1, last = rows[at];
    if (last && namesValues(last, recordsUnder(rows, at))) break;
    const isTitle = rows[count].followsBlank || rows[count - 1].width === 1;
    if (isTitle && !(last && kindsOf(last).some(isValue))) break;
  }
  return Math.max(count, 0);
}

/** What to say of the `lineCount` lines above `header`, whose rows are `preamble`. */
export function describePreamble(preamble: readonly TableRow[], header: TableRow, lineCount: number): Note {
  const [first] = preamble, last = preamble.at(-1)!;
  const joining = labelsGroups(last, header) ? `, and --header-rows 2 joins the last of them to the names` : "";
  return {
    message: `Skipped ${counted(lineCount, "line")} above the table, from ${quoted(filledCells(first).join(" "))}; ` +
      `--skip-lines sets how many${joining}`,
    line: first.line,
  };
}

export function recordsUnder(rows: readonly TableRow[], header: number): readonly TableRow[] {
  return rows.slice(header + 1, header + 1 + JUDGING_ROWS);
}

function pastUnits(records: readonly TableRow[]): readonly TableRow[] {
  return records.slice(
    Math.max(0, records.slice(0, MOST_UNIT_ROWS + 1).findIndex((row) => kindsOf(row).some(isValue))),
  );
}

/** Whether a row's delimiters are punctuation, or it has labels with their values. */
export function readsAsProse(row: TableRow, header?: TableRow): boolean {
  const isSpaced = ({ cells }: TableRow): boolean[] => cells.slice(1).filter(Boolean).map((cell) => cell[0] === " ");
  const labels = filledCells(row).filter((cell) => /\S ?: \S|:$/.test(cell));
  if (row.cells[0]?.endsWith(":") || labels.length > 0 && labels.length === row.filled) return true;
  return header !== undefined && row.filled > 1 && row.cells[0][0] !== " " && isSpaced(row).every(Boolean) &&
    !isSpaced(header).some(Boolean);
}

/** Whether a row could name groups of the columns of the row just under it. */
function labelsGroups(row: TableRow, header: TableRow): boolean {
  return !header.followsBlank && row.usedWidth > row.filled && row.usedWidth <= header.width && !readsAsProse(row);
}

function endsPreamble(rows: readonly TableRow[], count: number, options: ReadOptions): boolean {
  const header = rows[count], records = recordsUnder(rows, count), preamble = rows.slice(0, count);
  const width = usualWidth([header, ...records]);
  const usedWidth = Math.max(header.usedWidth, ...records.map((row) => row.usedWidth));
  const isNarrow = header.width < Math.min(width, usedWidth);
  const isSparse = usedWidth > 2 ? 2 * header.filled <= usedWidth : header.usedWidth < usedWidth;
  if (width === 1 || isNarrow || isSparse || header.cells[0]?.endsWith(":")) return false;

  const isSetApart = header.followsBlank && !records[0]?.followsBlank;
  let isTypedTable: boolean | undefined;
  const isOverValues = (): boolean => isTypedTable ??= namesValues(header, pastUnits(records));
  const isSure = (): boolean => isOverValues() || isSetApart && hasNames(header);
  function isTitle(row: TableRow): boolean {
    if (row.cells[0]?.startsWith("#") && row.filled < header.filled || readsAsProse(row, header)) {
      return isSure() || hasNames(header) && count > 1;
    }
    if (row.filled === 1 && Math.min(row.width, row.usedWidth) === 1) {
      if (width === 2) return isSure();
      const isSentence = /\S \S|^\p{Lu}\p{L}{3}/u.test(row.cells[0]);
      if (row.width >= width) return isSure() || isSentence && hasNames(header) && header.filled === width;
      // A header may also be a label and then values.
      return hasNames(header) || isSure() || (isSentence || isSetApart) && !isTyped(header.cells[0]);
    }
    if (row.width < Math.min(width, usedWidth)) {
      // Names that are only one too few are a header that has lost a cell.
      return (row.filled !== width - 1 || count > 1 || !hasNames(row)) && isSure();
    }
    if (2 * row.filled <= usedWidth && header.filled > row.filled + 1) return isSure();
    // What is as full as a header gives way only to one that is beyond doubt.
    if (hasNames(row) && !isSetApart || !isOverValues() || !hasDistinctCells(header) || hasUnits(header)) return false;
    const { names, values } = weigh(row, records), columns = columnKinds(records);
    const isRecord = names === 0 &&
      kindsOf(row).every((kind, at) => kind === "text" || kind === (columns[at] ?? "empty"));
    return isSetApart || values > 0 && !isRecord;
  }
  return preamble.every(isTitle) && !preamble.some((row) => haveSameCells(row, header)) &&
    !holdsTable(preamble, rows.length - count - 1, options);
}

/** Whether the rows above a header are a table of their own, which the user may want. */
function holdsTable(preamble: readonly TableRow[], recordCount: number, options: ReadOptions): boolean {
  const start = preamble.findIndex((row) => row.filled > 1), header = preamble[start];
  const records = preamble.slice(start + 1).filter((row) => row.filled > 1);
  if (!header || records.length === 0) return false;
  if (options.blankRows === "stop" && start === 0) return true;
  if (records.length < 2 || preamble.some((row) => row.filled > 1 && readsAsProse(row))) return false;
  if (records.slice(0, 2).every((row) => isTyped(row.cells[0]))) return true;
  // Rows of two cells are more likely settings with their values, unless they are most of the file.
  if (records.length > Math.max(8, recordCount)) return true;
  return [header, ...records.slice(0, -2)].some((row, at) =>
    row.filled > 2 && hasNames(row) && namesValues(row, records.slice(at)) &&
    records.slice(at, at + 2).every(({ width }) => width === row.width)
  );
}
