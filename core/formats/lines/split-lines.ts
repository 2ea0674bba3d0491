import { type Cells, CellsBuilder } from "../../base/cells.ts";
import { Batch, type BatchParts } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Block, cellsStorage } from "../../vector/storage.ts";

export function linesLayout(delimiter: number): string {
  return `lines ${delimiter}`;
}

/** A batch whose columns are the cells of a block of lines. */
export function batchOfLines(
  block: Block & { readonly count: number },
  schema: Schema,
  parts: Omit<BatchParts, "columns">,
): Batch {
  const columns = schema.map(({ type }, position) =>
    new Column({ cells: (rows) => block.span(position, position, rows), block, position }, type)
  );
  return new Batch(schema, block.count, { ...parts, columns });
}

/**
 * Lines of any width seen as `width` columns, split a byte at a time when a cell is asked for. The last column holds
 * all the rest of a longer line; a shorter line has null for each cell it lacks.
 */
export class SplitLines implements Block {
  readonly layout: string;
  readonly count: number;
  /** For the columns asked for so far, where each cell ends, or -1 if its line lacks it. */
  readonly #cellEnds = new Map<number, Int32Array>();

  constructor(private readonly lines: Cells, private readonly delimiter: number, private readonly width: number) {
    this.layout = linesLayout(delimiter);
    this.count = lines.starts.length;
  }

  /** The whole of a line is given as it is; a part of it has empty cells for those that the line lacks. */
  span(first: number, last: number, rows?: Int32Array): Cells {
    if (first === 0 && last === this.width - 1) return cellsStorage(this.lines).cells!(rows);
    const { bytes } = this.lines, count = rows?.length ?? this.count;
    const before = first > 0 ? this.#endsOf(first - 1) : undefined, cellEnds = this.#endsOf(last);
    const starts = new Int32Array(count), ends = new Int32Array(count);
    let nulls: Uint8Array | undefined;
    for (let i = 0; i < count; i++) {
      const row = rows ? rows[i] : i, lineEnd = this.lines.ends[row];
      starts[i] = !before ? this.lines.starts[row] : before[row] < 0 ? lineEnd : Math.min(before[row] + 1, lineEnd);
      ends[i] = cellEnds[row] < 0 ? lineEnd : cellEnds[row];
      if (cellEnds[row] < 0) (nulls ??= new Uint8Array(count))[i] = 1;
    }
    return nulls && first < last ? this.#padded({ bytes, starts, ends }, last - first) : { bytes, starts, ends, nulls };
  }

  #endsOf(column: number): Int32Array {
    if (this.#cellEnds.has(column)) return this.#cellEnds.get(column)!;
    const { bytes, starts, ends } = this.lines, { delimiter } = this;
    const before = this.#cellEnds.get(column - 1), cellEnds = new Int32Array(this.count);
    for (let row = 0; row < this.count; row++) {
      const end = ends[row];
      let at = before ? (before[row] < 0 ? end : before[row]) : starts[row], toSkip = before ? 1 : column;
      for (; toSkip > 0 && at < end; at++) if (bytes[at] === delimiter) toSkip--;
      if (column === this.width - 1) at = end;
      while (at < end && bytes[at] !== delimiter) at++;
      cellEnds[row] = toSkip > 0 ? -1 : at;
    }
    this.#cellEnds.set(column, cellEnds);
    return cellEnds;
  }

  #padded({ bytes, starts, ends }: Cells, delimiters: number): Cells {
    const builder = new CellsBuilder(starts.length);
    for (let row = 0; row < starts.length; row++) {
      const text = bytes.subarray(starts[row], ends[row]);
      const lacking = text.reduce((left, byte) => byte === this.delimiter ? left - 1 : left, delimiters);
      const whole = new Uint8Array(text.length + Math.max(lacking, 0)).fill(this.delimiter);
      whole.set(text);
      builder.pushBytes(whole);
    }
    return builder.finish();
  }
}
