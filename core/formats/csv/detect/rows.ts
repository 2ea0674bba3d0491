import { decodeText } from "../../../base/cells.ts";
import { limitsOf } from "../../../base/limits.ts";
import { isDateText } from "../../../values/date-format.ts";
import { isNumberText, withoutUnit } from "../../../values/number-format.ts";
import { type Dialect, SPACE } from "../dialect.ts";
import type { Sample } from "../guess.ts";
import type { QuoteFault } from "../parsed-row.ts";
import { PlainParser } from "../plain-parser.ts";

const MOST_ROWS = 2000;
/** Only so many rows are looked at cell by cell; of the rest, only the shape. */
const MOST_READ_ROWS = 80;
const MOST_READ_CELLS = 200;

/** A row of the sample that is not blank, as one dialect reads it. */
export interface SampledRow {
  /** Where it starts in the sample, and on which line from 0. */
  readonly offset: number;
  readonly line: number;
  readonly width: number;
  /** The width without the empty cells at its end. */
  readonly usedWidth: number;
  readonly filled: number;
  readonly quoted: number;
  /** Of the filled cells after the first: how many follow a space, and how many do not and have no quotes. */
  readonly spaced: number;
  readonly unspaced: number;
  readonly fault: QuoteFault["kind"] | undefined;
  readonly followsBlank: boolean;
  /** The row as written, and its cells. Further down, only the first characters and no cell. */
  readonly text: string;
  readonly cells: readonly string[];
}

export function sampleRows({ bytes, isWhole }: Sample, dialect: Dialect): SampledRow[] {
  const limits = limitsOf({ maxColumns: Infinity, maxRecordBytes: Infinity });
  const parser = new PlainParser({ ...dialect, recover: true }, limits, ""), rows: SampledRow[] = [];
  parser.line = 0;
  parser.feed(bytes);
  if (isWhole) parser.end();
  for (let followsBlank = false; rows.length < MOST_ROWS && parser.next();) {
    const { rowStart, cellCount, line, raw } = parser, isRead = rows.length < MOST_READ_ROWS;
    if (parser.isBlank() || (rows.length > 0 && parser.looksBlank())) {
      followsBlank = true;
      continue;
    }
    let usedWidth = 0, filled = 0, quoted = 0, spaced = 0, unspaced = 0;
    const cells: string[] = [];
    for (let cell = 0; cell < cellCount; cell++) {
      const quotes = Number(parser.isQuoted(cell));
      quoted += quotes;
      if (isRead && cell < MOST_READ_CELLS) cells.push(parser.text(cell));
      if (parser.isEmpty(cell)) continue;
      usedWidth = cell + 1;
      filled++;
      const start = parser.startOf(cell) - quotes;
      if (cell > 0 && (bytes[start] === SPACE || bytes[start - 1] === SPACE)) spaced++;
      else if (cell > 0 && !quotes) unspaced++;
    }
    const shape = { width: cellCount, usedWidth, filled, quoted, spaced, unspaced, followsBlank };
    rows.push({
      offset: rowStart,
      line,
      ...shape,
      fault: parser.fault?.kind,
      text: decodeText(isRead ? raw : raw.subarray(0, 2)),
      cells,
    });
    followsBlank = false;
  }
  return rows;
}

/** Whether a cell is a value of some kind, and so not a name. */
export function isTyped(cell: string): boolean {
  if (!/\d/.test(cell)) return /^\s*(true|false)\s*$/i.test(cell);
  if (cell.length > 64) return false;
  return isNumberText(withoutUnit(cell)) || isDateText(cell) || /^\s*\d\d?(:\d\d)+\s*$/.test(cell);
}

/** Whether a row could be a header: mostly filled, and with names alone. */
export function hasNames({ cells, filled, width }: SampledRow): boolean {
  return 2 * filled >= width && !cells.some(isTyped);
}

/** Whether a row has a name over some column of values, which is the best sign of a header. */
export function namesValues(header: SampledRow, body: readonly SampledRow[]): boolean {
  return hasNames(header) && header.cells.some((name, column) => name !== "" && holdsValues(body, column));
}

export function holdsValues(rows: readonly SampledRow[], column: number, test = isTyped): boolean {
  const cells = rows.map((row) => row.cells[column] ?? "").filter((cell) => cell.trim() !== "");
  return cells.length > 0 && cells.filter((cell) => test(cell)).length >= 0.8 * cells.length;
}

/** The width that most rows of several cells have, the later of equals; 1 if there are none. */
export function usualWidth(rows: readonly SampledRow[]): number {
  const counts = new Map<number, number>();
  let usual = 1;
  for (const { width } of rows) {
    if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
    if (width > 1 && counts.get(width)! >= (counts.get(usual) ?? 0)) usual = width;
  }
  return usual;
}
