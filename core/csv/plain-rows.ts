import { InputError } from "../errors.ts";
import type { ReadOptions } from "../io/options.ts";
import { Batch } from "../record/batch.ts";
import { type Cells, CellsBuilder } from "../record/cells.ts";
import { Column } from "../record/column.ts";
import type { Schema } from "../record/schema.ts";
import type { PlainParser } from "./plain-parser.ts";
import { lineOrigin } from "./vector-scanner.ts";

/** Short rows are padded, so a small chunk can hold many more cells than bytes. */
const MOST_CELLS_PER_BATCH = 1 << 18;

/** Fits the plain parser's rows to a table's width, and gathers them into batches. */
export class PlainRows {
  #cells = new CellsBuilder();
  #lines: number[] = [];
  #warnedOfShortRow = false;

  constructor(
    private readonly schema: Schema,
    private readonly source: string,
    private readonly options: ReadOptions,
  ) {}

  /** Batches of all the rows that the parser has whole. The rows before a bad one come out before its error. */
  *drain(parser: PlainParser): Generator<Batch, void> {
    try {
      while (parser.next()) {
        if (!parser.isBlank()) this.#add(parser);
        if (this.#cells.length >= MOST_CELLS_PER_BATCH) yield this.#finish();
      }
    } catch (error) {
      yield this.#finish();
      throw error;
    }
    yield this.#finish();
  }

  #add(parser: PlainParser): void {
    const width = this.schema.length, { cellCount, line } = parser;
    const at = { source: this.source, line };
    for (let cell = width; cell < cellCount; cell++) {
      if (parser.isEmpty(cell)) continue;
      throw new InputError(`This row has ${cellCount} cells, but the table has ${width} columns`, {
        at,
        hint: "Put quotes around any cell that holds the delimiter",
      });
    }
    if (cellCount < width && !this.#warnedOfShortRow) {
      this.#warnedOfShortRow = true;
      this.options.warn?.(`This row has ${cellCount} of ${width} cells; short rows are padded with empty ones`, at);
    }
    for (let cell = 0; cell < width; cell++) {
      if (cell < cellCount) parser.copyCell(cell, this.#cells);
      else this.#cells.pushText("");
    }
    this.#lines.push(line);
  }

  #finish(): Batch {
    const all = this.#cells.finish(), lines = this.#lines, width = this.schema.length;
    this.#cells = new CellsBuilder();
    this.#lines = [];
    const cellsOf = (column: number, rows?: Int32Array): Cells => {
      const starts = new Int32Array(rows?.length ?? lines.length), ends = new Int32Array(starts.length);
      for (let i = 0; i < starts.length; i++) {
        const cell = (rows ? rows[i] : i) * width + column;
        starts[i] = all.starts[cell];
        ends[i] = all.ends[cell];
      }
      return { bytes: all.bytes, starts, ends };
    };
    const columns = this.schema.map(({ type }, column) => new Column({ cells: (rows) => cellsOf(column, rows) }, type));
    return new Batch(this.schema, lines.length, { columns, origin: lineOrigin(this.source, lines) });
  }
}
