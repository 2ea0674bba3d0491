import { type Cells, CellsBuilder, cellText } from "../../base/cells.ts";
import { chunksOf, type CsvChunk, type CsvInput, type CsvRowOptions } from "./options.ts";
import { ChunkRows } from "./rows.ts";

/** CSV held as bytes and an index, where any cell can be had by its place. A header is row 0. */
export class CsvTable {
  /** The most fields in any row. */
  readonly columnCount: number;
  readonly #cells: Cells;
  /** The first cell of each row, and then the number of cells. */
  readonly #rowStarts: Int32Array;

  constructor(input: CsvInput, options: Omit<CsvRowOptions, "emptyAsNull"> = {}) {
    const scanner = new ChunkRows(options, true), { parser } = scanner, cells = new CellsBuilder(), rowStarts = [0];
    let columnCount = 0;
    function index(chunk?: CsvChunk): void {
      for (const stretch of scanner.feed(chunk)) {
        if (stretch) {
          const columns = Array.from({ length: scanner.width }, (_, column) => stretch.rows.cells(column));
          for (let row = 0; row < stretch.rows.count; row++) {
            for (const { bytes, starts, ends } of columns) cells.pushBytes(bytes, starts[row], ends[row]);
            rowStarts.push(cells.length);
          }
          continue;
        }
        while (scanner.nextRow()) {
          for (let cell = 0; cell < parser.cellCount; cell++) parser.copyCell(cell, cells);
          columnCount = Math.max(columnCount, parser.cellCount);
          rowStarts.push(cells.length);
        }
      }
    }
    for (const chunk of chunksOf(input)) index(chunk);
    index();
    this.columnCount = columnCount;
    this.#cells = cells.finish();
    this.#rowStarts = new Int32Array(rowStarts);
  }

  get rowCount(): number {
    return this.#rowStarts.length - 1;
  }

  /** A cell's text. Both count from 0. A cell that a short row lacks is empty, and one outside the table an error. */
  get(row: number, column: number): string {
    if (!(row >>> 0 === row && row < this.rowCount && column >>> 0 === column && column < this.columnCount)) {
      throw new RangeError(
        `A table of ${this.rowCount} rows and ${this.columnCount} columns has no cell ${row}, ${column}`,
      );
    }
    const cell = this.#rowStarts[row] + column;
    return cell < this.#rowStarts[row + 1] ? cellText(this.#cells, cell) : "";
  }
}
