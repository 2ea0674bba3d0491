import { grown } from "../../base/cells.ts";
import type { ReadOptions } from "../../io/options.ts";
import type { ColumnFormat } from "../../values/column-format.ts";
import { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import type { Schema } from "../../vector/schema.ts";
import { csvLayout } from "./dialect.ts";
import { GatheredRows, MISSING } from "./gathered-rows.ts";
import type { PlainParser } from "./plain-parser.ts";
import { RowFaults, type RowSource } from "./row-faults.ts";
import { lineOrigin } from "./vector-scanner.ts";

/** Short rows are padded, so a small chunk can hold many more cells than bytes. */
const MOST_CELLS_PER_BATCH = 1 << 17;
/** A wide table may have more, as far as this, to have some rows in a batch. */
const MOST_WIDE_CELLS = 1 << 22, WIDE_ROWS = 64;
const DOUBLE_QUOTE = 34;

/** Fits the plain parser's rows to a table's width, and gathers them into batches. */
export class PlainRows {
  /** Whether a blank row has ended the table. */
  stopped = false;
  onBlank?: () => void;
  /** Says whether the parser's row, which is not blank, is no record after all. */
  isDropped?: () => boolean;
  readonly faults: RowFaults;

  /** The start and end of each cell in the parser's buffer, row by row. */
  #bounds: Int32Array = new Int32Array(0);
  #lines: number[] = [];
  #records: number[] = [];
  /** Whether each row so far has the table's width. */
  #isRegular = true;
  #from = 0;
  #to = 0;

  /** `record` is the number of the next row. */
  constructor(
    private readonly parser: PlainParser,
    private readonly source: RowSource,
    private readonly options: ReadOptions,
    public record: number,
  ) {
    this.faults = new RowFaults(source, options);
  }

  /** Batches of all the rows that the parser has whole. The rows before a bad one come out before its error. */
  *drain(schema: Schema, formats: readonly ColumnFormat[]): Generator<Batch, void> {
    const width = schema.length, most = Math.max(MOST_CELLS_PER_BATCH, Math.min(WIDE_ROWS * width, MOST_WIDE_CELLS));
    try {
      while (this.#next(width)) {
        this.#add(width);
        if (this.#lines.length * width >= most) yield this.#finish(schema, formats);
      }
    } catch (error) {
      yield this.#finish(schema, formats);
      throw error;
    }
    if (this.#lines.length > 0) yield this.#finish(schema, formats);
  }

  /** Counts the records that the parser has whole, whatever their width. */
  count(): number {
    let count = 0;
    while (this.#next(0)) count++;
    return count;
  }

  #next(width: number): boolean {
    const { parser, faults, options: { blankRows } } = this;
    while (!this.stopped && parser.next()) {
      const record = this.record++;
      if (!parser.countsAsBlank(parser.width)) {
        if (!this.isDropped?.() && faults.admit(parser, width, record)) return true;
        continue;
      }
      this.onBlank?.();
      if (blankRows === "stop") {
        this.stopped = true;
      } else {
        faults.noteBlank(parser, record);
        if (blankRows === "keep" && parser.width > 0) return true;
      }
    }
    return false;
  }

  #add(width: number): void {
    const { parser } = this, { cellCount } = parser, row = this.#lines.length;
    const most = 2 * (row * width + Math.max(width, cellCount));
    if (most > this.#bounds.length) this.#bounds = grown(this.#bounds, most);
    const bounds = this.#bounds;
    let at = 2 * row * width;
    for (let cell = 0; cell < cellCount; cell++) {
      bounds[at++] = parser.startOf(cell);
      bounds[at++] = parser.settle(cell);
    }
    this.#isRegular &&= cellCount === width;
    if (cellCount < width) bounds.fill(MISSING, at, most);
    if (cellCount > width && this.options.onError === "keep" && !this.options.onFault) {
      this.#absorbExtraCells(bounds.subarray(2 * row * width, at), width);
    }
    if (row === 0) this.#from = parser.rowStart;
    this.#to = parser.rowStart + parser.rowLength;
    this.#lines.push(parser.line);
    if (this.options.onFault) this.#records.push(this.record - 1);
  }

  /** Makes a long row fit and loses no text: by dropping empty cells if that can be done in one way, or else joining. */
  #absorbExtraCells(bounds: Int32Array, width: number): void {
    const { parser } = this, { bytes, fault, dialect } = parser;
    let cells = Array.from({ length: parser.cellCount }, (_, cell) => [bounds[2 * cell], bounds[2 * cell + 1]]);
    while (cells.length > width && parser.isEmpty(cells.length - 1)) cells.pop();
    const filled = cells.filter((_, cell) => !parser.isEmpty(cell) || parser.isQuoted(cell));
    if (filled.length === width && !fault) cells = filled;
    // A broken quote has most likely let loose the delimiters of its own cell.
    const joinedAt = Math.min(fault?.cell ?? width, width - 1), joined = cells[joinedAt];
    for (const [start, end] of cells.splice(joinedAt + 1, cells.length - width)) {
      bytes[joined[1]++] = dialect.delimiter;
      bytes.copyWithin(joined[1], start, end);
      joined[1] += end - start;
    }
    bounds.set(cells.flat());
  }

  #finish(schema: Schema, formats: readonly ColumnFormat[]): Batch {
    const lines = this.#lines, records = this.#records, width = schema.length, from = this.#from;
    const bytes = this.parser.bytes.slice(from, this.#to), bounds = this.#bounds.slice(0, 2 * lines.length * width);
    const tellsMissing = this.options.onFault !== undefined;
    const isRegular = this.#isRegular;
    [this.#lines, this.#records, this.#isRegular] = [[], [], true];
    const block = new GatheredRows(
      bytes,
      bounds,
      { from, width, tellsMissing },
      isRegular ? this.#layoutOf(bytes) : undefined,
    );
    const columns = schema.map(({ type }, position) => {
      const format = formats[position];
      return new Column({ cells: (rows) => block.span(position, position, rows), block, position, format }, type);
    });
    const origin = lineOrigin(this.source.name, lines, tellsMissing ? (row) => records[row] : undefined);
    return new Batch(schema, lines.length, { columns, origin });
  }

  /** Rows with nothing but bare cells are already as the writer would spell them, which matters when they are wide. */
  #layoutOf(bytes: Uint8Array): string | undefined {
    const { delimiter, quote = DOUBLE_QUOTE, trim, backslash, otherDelimiters } = this.parser.dialect;
    if (trim || backslash || otherDelimiters?.length) return undefined;
    return bytes.includes(DOUBLE_QUOTE) || bytes.includes(quote) ? undefined : csvLayout(delimiter);
  }
}
