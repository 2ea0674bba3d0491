/** Finds the columns of a table that spaces align: they lie between the gutters that all its rows share. */

import { decodeText } from "../../../base/cells.ts";
import { isTyped } from "../../table/rows.ts";
import { phrasesOf, type Span, type Word } from "./lines.ts";

/** A line that is not blank, a comment or a rule. */
export interface Line {
  readonly index: number;
  readonly bytes: Uint8Array;
  readonly words: readonly Word[];
}

export interface Alignment {
  readonly columns: readonly Span[];
  /** The lines that keep to them. Those before and after are prose. */
  readonly rows: readonly Line[];
  /** Whether every cell is one word, and only gaps make the lines differ. One space is then enough of a gutter. */
  readonly isGrid?: boolean;
}

export function findAlignment(lines: readonly Line[]): Alignment {
  const grid = gridOf(lines);
  if (grid) return { columns: grid, rows: lines, isGrid: true };
  // Titles and notes stand at the ends, so the middle shows what a row is like.
  const middleStart = Math.floor(lines.length / 3), middleEnd = Math.max(middleStart + 2, lines.length - middleStart);
  const spaced = lines.slice(middleStart, middleEnd).filter(({ words }) => phrasesOf(words).length > 1);
  const gutters = guttersOf(spansOf(spaced)).filter(({ from, to }) => to - from > 1);
  const crossed = (words: readonly Span[]): number =>
    gutters.filter(({ from, to }) => words.some((word) => word.from <= from && word.to >= to)).length;
  const breaksColumns = ({ words }: Line): boolean => crossed(words) > 0;
  const isProse = ({ words }: Line): boolean => {
    const phrases = phrasesOf(words);
    return gutters.length > 0 && (phrases.length === 1 || 2 * crossed(phrases) > gutters.length);
  };
  let start = lines.slice(0, middleStart).findLastIndex(breaksColumns) + 1;
  let end = middleEnd + (lines.slice(middleEnd).findIndex(breaksColumns) + 1 || lines.length + 1 - middleEnd) - 1;
  end = Math.min(end, lines.length);
  while (start < end - 1 && isProse(lines[start])) start++;
  while (end > start + 1 && isProse(lines[end - 1])) end--;
  // A header's names can be so long that only one space parts them.
  const rows = lines.slice(start, end), above = lines[start - 1];
  if (above && hasValues(rows[0]) && fills(above, rows)) rows.unshift(above);
  return { columns: columnsOf(rows), rows };
}

function gridOf(lines: readonly Line[]): Span[] | undefined {
  const spans = spansOf(lines), counts = lines.map((line) => spans.map((span) => wordsIn(line, span).length));
  const isFull = (row: readonly number[]): boolean => row.every((count) => count === 1);
  const hasGap = counts.some((row) => row.indexOf(0) >= 0 && row.lastIndexOf(1) > row.indexOf(0));
  const isGrid = hasGap && counts.flat().every((count) => count < 2) && isFull(counts[0]) &&
    counts.slice(1).some(isFull);
  return isGrid && lines.some(hasValues) ? spans : undefined;
}

/** Whether a line joins no columns of `rows`, and has a name for each. As R prints it, the first may have none. */
export function fills(line: Line, rows: readonly Line[]): boolean {
  const columns = columnsOf([line, ...rows]);
  return columns.length >= columnsOf(rows).length &&
    columns.slice(columns.length > 2 ? 1 : 0).every((column) => textIn(line, column) !== "");
}

export function hasValues({ bytes, words }: Line): boolean {
  return words.some(({ start, end }) => isTyped(decodeText(bytes, start, end)));
}

/** Where some line has a word. */
function spansOf(lines: readonly Line[]): Span[] {
  const spans: Span[] = [];
  for (const { from, to } of lines.flatMap(({ words }) => words).sort((one, other) => one.from - other.from)) {
    const last = spans.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else spans.push({ from, to });
  }
  return spans;
}

function guttersOf(spans: readonly Span[]): Span[] {
  return spans.slice(1).map(({ from }, at) => ({ from: spans[at].to, to: from }));
}

function wordsIn({ words }: Line, { from, to }: Span): Word[] {
  return words.filter((word) => word.from >= from && word.to <= to);
}

function textIn(line: Line, span: Span): string {
  const words = wordsIn(line, span);
  return words.length === 0 ? "" : decodeText(line.bytes, words[0].start, words.at(-1)!.end);
}

/** The spans, less the gutters that are only spaces inside cells which happen to line up. */
function columnsOf(rows: readonly Line[]): Span[] {
  const spans = spansOf(rows), [header, ...body] = rows, columns: Span[] = [];
  const hasWideGutter = guttersOf(spans).some(({ from, to }) => to - from > 1),
    hasHeader = header && !hasValues(header);
  const isNamed = (span: Span): boolean => wordsIn(header, span).length > 0;
  const isUsed = (span: Span): boolean => body.some((row) => wordsIn(row, span).length > 0);
  function areOne(left: Span, right: Span): boolean {
    // A name that is not over its cells, as when it is set to the left and they to the right.
    if (hasHeader && body.length > 0 && isNamed(left) && !isUsed(left) && !isNamed(right)) return true;
    if (right.from - left.to > 1) return false;
    if (hasHeader && body.length > 0 && (!isUsed(left) || !isUsed(right) || isNamed(left) && !isNamed(right))) {
      return true;
    }
    const pairs = rows.map((row) => [wordsIn(row, left).at(-1), wordsIn(row, right)[0]]);
    if (pairs.some(([before, after]) => before && after && after.from - before.to > 1)) return false;
    const areValues = (span: Span): boolean =>
      body.every((row) => textIn(row, span) === "" || isTyped(textIn(row, span)));
    return hasWideGutter &&
      !(areValues(left) && areValues(right) || hasHeader && (areValues(left) || areValues(right)));
  }
  for (const span of spans) {
    const last = columns.at(-1);
    if (last && areOne(last, span)) last.to = span.to;
    else columns.push({ ...span });
  }
  return columns;
}

/** A line's cells. One that does not keep to the columns is cut where it has several spaces, and may have too few. */
export function cutAtGutters(line: Uint8Array, words: readonly Word[], columns: readonly Span[]): Uint8Array[] {
  const cells = placeWords(words, columns) ?? (words.length === columns.length ? words : phrasesOf(words));
  return Array.from(cells, (cell) => line.subarray(cell?.start ?? 0, cell?.end ?? 0));
}

function placeWords(words: readonly Word[], columns: readonly Span[]): (Word | undefined)[] | undefined {
  const cells = new Array<Word | undefined>(columns.length);
  let column = 0, lastEnd = -Infinity;
  for (const word of words) {
    while (column + 1 < columns.length && word.from >= columns[column + 1].from) column++;
    const next = columns[column + 1], isInside = word.from < columns[column].to, goesOn = word.from === lastEnd + 1;
    const reachesNext = next !== undefined && word.to > next.from;
    // A word over two columns, or a phrase that runs through a wide gutter, is not from a row of this table.
    if (reachesNext && (isInside || goesOn && next.from - columns[column].to > 1)) return undefined;
    if (reachesNext || next && !isInside && !goesOn && next.from - word.to < word.from - columns[column].to) column++;
    const cell = cells[column];
    if (cell && !goesOn && word.from >= columns[column].to) return undefined;
    cells[column] = cell ? { ...cell, end: word.end } : word;
    lastEnd = word.to;
  }
  return cells;
}
