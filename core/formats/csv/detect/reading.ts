import type { ReadOptions } from "../../../io/options.ts";
import { isNumberText } from "../../../values/number-format.ts";
import { headerRowCount } from "../../table/fast-checks.ts";
import { MOST_FOOTER_ROWS } from "../../table/footer.ts";
import { countPreamble, HEAD_ROWS } from "../../table/header.ts";
import { columnKinds, isTyped, isValue, kindsOf, usualWidth } from "../../table/rows.ts";
import type { Dialect } from "../dialect.ts";
import type { Sample } from "../guess.ts";
import { countLeadingComments, isComment, isRemark } from "./comments.ts";
import { hasRowNames } from "./row-names.ts";
import { type SampledRow, sampleRows } from "./rows.ts";

/**
 * The delimiters that are looked for besides the space, the plainest first. `prior` is how likely a file is to use one,
 * and `cost` how unlikely a cell is to hold one between two words.
 */
export const DELIMITERS = [
  { character: ",", prior: 1, cost: 0.4 },
  { character: "\t", prior: 1, cost: 1 },
  { character: ";", prior: 1, cost: 0.6 },
  { character: "|", prior: 1, cost: 0.3 },
  { character: "#", prior: 0.88, cost: 0.3 },
] as const;

export interface FoundTable {
  /** The header, or the first record, and all the rows after it but comments. */
  readonly rows: readonly SampledRow[];
  readonly titleRows: number;
  readonly hasComments: boolean;
}

/** The table that one dialect makes of the sample. */
export class Reading {
  readonly all: readonly SampledRow[];
  readonly table: FoundTable;
  /** Whether the header is one cell short because it has no name for the first column. */
  readonly hasRowNames: boolean;
  /** The first row's, with that column. */
  readonly width: number;
  /** From 0 to 1: how well the rows keep to one width, with sound quotes. */
  readonly regularity: number;

  constructor(sample: Sample, readonly dialect: Dialect, options: ReadOptions) {
    this.all = sampleRows(sample, dialect);
    const { rows } = this.table = findTable(this.all, options);
    const mayLackName = headerRowCount(options) === 1 && options.fields === undefined && !options.onFault;
    this.hasRowNames = mayLackName && !options.strict && hasRowNames(rows, dialect);
    this.width = (rows[0]?.width ?? 1) + Number(this.hasRowNames);
    const regularityAt = (width: number): number => mean(rows.map((row) => fitOf(row, width)));
    // The header may be the damaged row.
    this.regularity = this.hasRowNames
      ? 0.95 * mean(this.body.map((row) => fitOf(row, this.width)))
      : Math.max(regularityAt(this.width), this.width > 1 ? 0.9 * regularityAt(usualWidth(rows)) : 0);
  }

  get body(): readonly SampledRow[] {
    return this.table.rows.slice(1);
  }

  get prior(): number {
    return DELIMITERS.find(({ character }) => character.charCodeAt(0) === this.dialect.delimiter)?.prior ?? 1;
  }

  get quotedCells(): number {
    return this.table.rows.reduce((sum, row) => sum + (row.fault ? 0 : row.quoted), 0);
  }

  /** Regularity, raised by cells that are values and lowered by cells that another delimiter would split. */
  get score(): number {
    const { prior, table: { rows, titleRows } } = this,
      read = rows.slice(0, HEAD_ROWS).filter(({ cells }) => cells.length > 0);
    const typed = mean(read.flatMap((row) => kindsOf(row).map((kind) => Number(isValue(kind)))));
    // By the row and not by the cell, or a delimiter would gain just by being frequent.
    const purity = mean(read.map((row) => 0.5 + 0.5 / (1 + this.#costOf(row))));
    // One column has no delimiters to be regular in, and one that only ends lines shows little.
    const division = this.width === 1 ? 0.8 * purity : rows.some((row) => row.usedWidth > 1) ? prior : 0.8 * prior;
    return Math.max(this.regularity, 0.9 * this.#regularityAboveNotes()) * (1 + typed / 10) * purity * division *
      (titleRows > 0 ? 0.85 : 1);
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
    return columnKinds(body).slice(0, width).includes("number");
  }

  /** Notes under a short table would outvote it. 0 unless it has a record with a value. */
  #regularityAboveNotes(): number {
    const { width, table: { rows } } = this, hasValue = (row: SampledRow): boolean => kindsOf(row).some(isValue);
    const table = rows.slice(0, rows.findLastIndex((row) => row.width === width || hasValue(row)) + 1);
    // Prose has a space after its commas. Lines that have none may be the table, in another dialect.
    const notes = rows.slice(table.length), delimited = notes.filter(({ text }) => /\S[,;\t|]\S/.test(text));
    if (
      width === 1 || notes.length > MOST_FOOTER_ROWS || 4 * delimited.length > notes.length ||
      !table.slice(1).some(hasValue)
    ) return 0;
    return mean(table.map((row) => fitOf(row, width)));
  }

  #costOf(row: SampledRow): number {
    if (row.quoted > 0) return 0;
    let sum = 0;
    row.cells.forEach((cell, column) => {
      if (isValue(kindsOf(row)[column])) return;
      const costs = DELIMITERS.map(({ character, cost }) => {
        if (character.charCodeAt(0) === this.dialect.delimiter || !cell.includes(character)) return 0;
        const items = cell.split(character);
        // Punctuation has a space beside it, and a list of numbers is a likely cell.
        const isLikely = items.every(isNumberText) ||
          items.slice(1).every((item, at) => /^ |^$/.test(item) || / $|^$/.test(items[at]));
        return isLikely ? cost / 5 : cost;
      });
      // A lone quote may have been cut off from its partner.
      sum += Math.max(...costs) + (cell.split('"').length % 2 === 0 ? 0.2 : 0);
    });
    return sum;
  }
}

function findTable(all: readonly SampledRow[], options: ReadOptions): FoundTable {
  const mayGuess = options.comment === undefined;
  const comments = mayGuess && options.skipLines === undefined ? countLeadingComments(all) : 0;
  const titleRows = countPreamble(all.slice(comments), options), [first, ...body] = all.slice(comments + titleRows);
  if (!first) return { rows: [], titleRows, hasComments: comments > 0 };
  const hasComments = comments > 0 || (mayGuess && body.some((row) => isRemark(row, first)));
  return {
    rows: [first, ...hasComments ? body.filter((row) => !isComment(row, first)) : body],
    titleRows,
    hasComments,
  };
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
