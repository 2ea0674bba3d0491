import type { ReadOptions } from "../../../io/options.ts";
import { isNumberText } from "../../../values/number-format.ts";
import type { Dialect } from "../dialect.ts";
import { DELIMITERS, type Sample } from "../guess.ts";
import { holdsValues, isTyped, type SampledRow, sampleRows, usualWidth } from "./rows.ts";
import { findTable, type FoundTable } from "./titles.ts";

/** The table that one dialect makes of the sample. */
export class Reading {
  readonly all: readonly SampledRow[];
  readonly table: FoundTable;
  /** The first row's. */
  readonly width: number;
  /** From 0 to 1: how well the rows keep to one width, with sound quotes. */
  readonly regularity: number;

  constructor(sample: Sample, readonly dialect: Dialect, options: ReadOptions) {
    this.all = sampleRows(sample, dialect);
    this.table = findTable(this.all, options);
    const { rows } = this.table;
    this.width = rows[0]?.width ?? 1;
    const regularityAt = (width: number): number => mean(rows.map((row) => fitOf(row, width)));
    // The header may be the damaged row.
    this.regularity = Math.max(regularityAt(this.width), this.width > 1 ? 0.9 * regularityAt(usualWidth(rows)) : 0);
  }

  get body(): readonly SampledRow[] {
    return this.table.rows.slice(1);
  }

  get quotedCells(): number {
    return this.table.rows.reduce((sum, row) => sum + (row.fault ? 0 : row.quoted), 0);
  }

  /** Regularity, raised by cells that are values and lowered by cells that another delimiter would split. */
  get score(): number {
    const { rows, titleRows } = this.table;
    const merit = mean(rows.flatMap((row) => row.cells.map((cell) => this.#meritOf(cell, row))));
    return this.regularity * (1 + merit) * (this.width === 1 ? 0.8 : 1) * (titleRows > 0 ? 0.85 : 1);
  }

  /** Spaces are in all prose, so regular rows are not enough to make them delimiters. */
  get hasColumnsOfWords(): boolean {
    const { body, table: { rows }, width } = this, [first] = rows;
    if (width === 1 || this.regularity < 0.9) return false;
    if (this.quotedCells > 0 || first.cells.every(isNumberText) && !rows.every((row) => isTyped(row.text))) return true;
    if (body.length === 0 || body.every((row) => row.cells.length === 0 || isTyped(row.text))) return false;
    if (rows.every((row) => row.cells.length === 0 || /\S  +\S/.test(row.text))) return true;
    // `Product name` over `Widget 1` and `Widget 2`.
    const repeatsWord = body.length > 1 && !isTyped(body[0].cells[0]) &&
      body.every((row) => row.text[0] === body[0].text[0]);
    if (width === 2 && (/^[A-Z][a-z]+ [a-z]+$/.test(first.text) || repeatsWord)) return false;
    return first.cells.some((_, column) => holdsValues(body, column, isNumberText));
  }

  #meritOf(cell: string, row: SampledRow): number {
    if (isTyped(cell)) return 0.2;
    const rivals = [...DELIMITERS].filter((other) => other.charCodeAt(0) !== this.dialect.delimiter);
    if (row.quoted > 0 || !rivals.some((other) => cell.includes(other))) return 0;
    return /[\t;|](?! )/.test(cell) ? -0.5 : /,(?! )/.test(cell) ? -0.3 : -0.1;
  }
}

function fitOf(row: SampledRow, width: number): number {
  const soundness = row.fault ? 0.6 : 1;
  if (row.width === width) return soundness;
  if (row.width > width) return soundness * (row.usedWidth <= width ? 0.9 : 0.25);
  return row.width > 1 ? soundness / 2 : 0;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / Math.max(values.length, 1);
}
