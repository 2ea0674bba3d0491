import { type Batch, cellText, printable } from "tk";
import type { Excerpt } from "./findings.ts";

const MOST_BEFORE = 60;
const MOST_MARKED = 60;
const MOST_AFTER = 30;
/** Enough cells to fill a line, even if all are empty. */
const MOST_CELLS = 120;

function head(text: string, length: number): string {
  return text.length > length ? `${printable(text.slice(0, length)).toWellFormed()}...` : printable(text);
}

function shortened(before: string, marked: string, after: string): Excerpt {
  const lead = before.length > MOST_BEFORE ? `...${before.slice(-MOST_BEFORE).toWellFormed()}` : before;
  return [printable(lead), head(marked, MOST_MARKED), head(after, MOST_AFTER)];
}

function unmarked(text: string): Excerpt {
  return [head(text, MOST_BEFORE + MOST_MARKED), "", ""];
}

/** A line as it was written, with one cell marked. Cells count from 1, and those before that one are sound. */
export function excerptOfLine(text: string, delimiter: string, cell?: number): Excerpt {
  if (cell === undefined) return unmarked(text);
  let start = 0, end = -1;
  for (let passed = 0; passed < cell && end < text.length; passed++) {
    start = end + 1;
    let isQuoted = false;
    for (end = start; end < text.length && (isQuoted || text[end] !== delimiter); end++) {
      if (text[end] === '"' && text[start] === '"') isQuoted = !isQuoted;
    }
  }
  return shortened(text.slice(0, start), text.slice(start, end), text.slice(end));
}

/** A row of `count` cells as a line of delimited text, with `column` marked. */
export function excerptOfCells(
  cellAt: (column: number) => string,
  count: number,
  delimiter: string,
  column?: number,
): Excerpt {
  const spelled = (from: number, to: number): string =>
    Array.from({ length: Math.max(0, Math.min(to, count) - from) }, (_, index) => {
      const text = cellAt(from + index);
      return /["\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
    }).join(delimiter);
  if (column === undefined) return unmarked(spelled(0, MOST_CELLS));
  const before = spelled(Math.max(0, column - MOST_CELLS), column) + (column > 0 && column < count ? delimiter : "");
  const after = column + 1 < count ? delimiter + spelled(column + 1, column + MOST_CELLS) : "";
  return shortened(before, spelled(column, column + 1), after);
}

export function cellOf(batch: Batch, row: number, column: number): string {
  return cellText(batch.borrowedCells(column), row);
}
