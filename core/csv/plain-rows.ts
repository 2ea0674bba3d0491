import type { ReadOptions } from "../io/options.ts";
import { Batch } from "../record/batch.ts";
import { type Cells, grown } from "../record/cells.ts";
import { Column } from "../record/column.ts";
import type { Schema } from "../record/schema.ts";
import type { Spelling } from "../record/spelling.ts";
import type { PlainParser } from "./plain-parser.ts";
import { RowFaults, type RowSource } from "./row-faults.ts";
import { lineOrigin } from "./vector-scanner.ts";

/** Short rows are padded, so a small chunk can hold many more cells than bytes. */
const MOST_CELLS_PER_BATCH = 1 << 17;
/** Where a cell that the row lacks starts and ends. */
const MISSING = -1;

/** Fits the plain parser's rows to a table's width, and gathers them into batches. */
export class PlainRows {
  /** Whether a blank row has ended the table. */
  stopped = false;
  readonly faults: RowFaults;

  /** The start and end of each cell in the parser's buffer, row by row. */
  #bounds: Int32Array = new Int32Array(0);
  #lines: number[] = [];
  #records: number[] = [];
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
  *drain(schema: Schema, spellings: readonly Spelling[]): Generator<Batch, void> {
    const width = schema.length;
    try {
      while (this.#next(width)) {
        this.#add(width);
        if (this.#lines.length * width >= MOST_CELLS_PER_BATCH) yield this.#finish(schema, spellings);
      }
    } catch (error) {
      yield this.#finish(schema, spellings);
      throw error;
    }
    if (this.#lines.length > 0) yield this.#finish(schema, spellings);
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
      if (!parser.isBlank() && !(parser.width > 1 && !parser.dialect.strict && parser.looksBlank())) {
        if (faults.admit(parser, width, record)) return true;
      } else if (blankRows === "stop") {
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

  #finish(schema: Schema, spellings: readonly Spelling[]): Batch {
    const lines = this.#lines, records = this.#records, width = schema.length, from = this.#from;
    const bytes = this.parser.bytes.slice(from, this.#to), bounds = this.#bounds.slice(0, 2 * lines.length * width);
    const tellsMissing = this.options.onFault !== undefined;
    [this.#lines, this.#records] = [[], []];
    function cellsOf(column: number, rows?: Int32Array): Cells {
      const starts = new Int32Array(rows?.length ?? lines.length), ends = new Int32Array(starts.length);
      let nulls: Uint8Array | undefined;
      for (let i = 0; i < starts.length; i++) {
        const at = 2 * ((rows ? rows[i] : i) * width + column);
        if (bounds[at] !== MISSING) {
          starts[i] = bounds[at] - from;
          ends[i] = bounds[at + 1] - from;
        } else if (tellsMissing) (nulls ??= new Uint8Array(starts.length))[i] = 1;
      }
      return { bytes, starts, ends, nulls };
    }
    const columns = schema.map(({ type }, column) =>
      new Column({ cells: (rows) => cellsOf(column, rows), spelling: spellings[column] }, type)
    );
    const origin = lineOrigin(this.source.name, lines, tellsMissing ? (row) => records[row] : undefined);
    return new Batch(schema, lines.length, { columns, origin });
  }
}
