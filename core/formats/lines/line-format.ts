import type { Cells } from "../../base/cells.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import type { ByteSource } from "../../io/bytes.ts";
import { CellStyle, columnRuns, joinCells, type RecordPart } from "../../io/join-cells.ts";
import type { ReadOptions } from "../../io/options.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { characterOption } from "../csv/dialect.ts";
import { concatenateCells } from "./concatenate.ts";
import { readLines } from "./reader.ts";
import { batchOfLines, linesLayout, SplitLines } from "./split-lines.ts";

const NOTHING = new Uint8Array(0);

/**
 * Text with a record on each line, split at every delimiter: no header, no quoting, no encoding. Only empty lines are
 * skipped. The first line sets how many columns there are, yet a line of any width is written as it was read.
 */
export class DelimitedLines {
  readonly #byte: number;
  /** The character itself, however it was named. */
  readonly delimiter: string;

  constructor(delimiter: string) {
    this.#byte = characterOption("--delimiter", delimiter);
    this.delimiter = String.fromCharCode(this.#byte);
  }

  read(source: ByteSource, options: ReadOptions = {}): Promise<BatchStream> {
    return readLines(source, this.#byte, options);
  }

  /** A batch's lines, in pieces. */
  write(batch: Batch): Iterable<Uint8Array> {
    return joinCells({ parts: this.#partsOf(batch), suffix: Uint8Array.of(10) }, batch.length);
  }

  /** Each record as one cell: its line. */
  join(batch: Batch): Cells {
    return concatenateCells(this.#partsOf(batch), batch.length);
  }

  /**
   * The records of `batch`, with `lines` split into `schema` for their columns. The last column holds all the rest of
   * a longer line; a shorter line has null for each cell that it lacks.
   */
  split(batch: Batch, lines: Cells, schema: Schema): Batch {
    return batchOfLines(new SplitLines(lines, this.#byte, schema.length), schema, batch.parts);
  }

  /** Whether each column is sure to hold exactly one cell of every line. */
  isEven(batch: Batch): boolean {
    return !batch.parts.columns.some(({ storage }) => storage.block instanceof SplitLines);
  }

  #partsOf(batch: Batch): RecordPart[] {
    const between = Uint8Array.of(this.#byte);
    return columnRuns(batch, linesLayout(this.#byte)).map(({ first, span }) => ({
      prefix: first === 0 ? NOTHING : between,
      cells: span ?? batch.borrowedCells(first),
      style: CellStyle.verbatim,
    }));
  }
}
