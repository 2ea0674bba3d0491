import { decodeText } from "../../../base/cells.ts";
import { limitsOf } from "../../../base/limits.ts";
import { HEAD_ROWS } from "../../table/header.ts";
import { MOST_READ_CELLS, type TableRow } from "../../table/rows.ts";
import { type Dialect, SPACE } from "../dialect.ts";
import type { Sample } from "../guess.ts";
import type { QuoteFault } from "../parsed-row.ts";
import { PlainParser } from "../plain-parser.ts";

const MOST_ROWS = 2000, HASH = 35;

/** A row of the sample that is not blank, as one dialect reads it. */
export interface SampledRow extends TableRow {
  /** Where it starts in the sample. Its line counts from 0. */
  readonly offset: number;
  readonly quoted: number;
  /** Of the filled cells after the first: how many follow a space, and how many do not and have no quotes. */
  readonly spaced: number;
  readonly unspaced: number;
  readonly fault: QuoteFault["kind"] | undefined;
  /** The row as written. Further down, only the first characters and no cell. */
  readonly text: string;
}

/**
 * Only `readCount` rows are looked at cell by cell, besides comments; of the rest, only the shape. `width` is the
 * table's, if that is known.
 */
export function sampleRows(
  { bytes, isWhole }: Sample,
  dialect: Dialect,
  { readCount = HEAD_ROWS, width = 0 } = {},
): SampledRow[] {
  const limits = limitsOf({ maxColumns: Infinity, maxRecordBytes: Infinity });
  const parser = new PlainParser({ ...dialect, recover: true }, limits, ""), rows: SampledRow[] = [];
  Object.assign(parser, { line: 0, width });
  parser.feed(bytes);
  if (isWhole) parser.end();
  for (let followsBlank = false; rows.length < Math.max(MOST_ROWS, readCount) && parser.next();) {
    const { rowStart, cellCount, line, raw } = parser, isRead = rows.length < readCount;
    if (isRead && raw[0] === HASH && readCount < MOST_ROWS) readCount++;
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
