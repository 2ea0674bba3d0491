import { type Cells, copyBytes } from "../../base/cells.ts";
import { OffsetPool } from "../../base/offset-pool.ts";
import { csvLayout } from "../../formats/csv/dialect.ts";
import { type Block, gather, gatherIndexes } from "../../vector/storage.ts";

export const COMMA = 44;
const QUOTE = 34;

/** Records as the lines that the CSV writer makes of them. They are split into cells only if someone asks for cells. */
export class Lines implements Block {
  readonly layout: string = csvLayout(COMMA);
  /** For each line, where each cell starts, and where one more would. */
  #cellStarts?: Int32Array;
  readonly #offsets = new OffsetPool();

  /** The cells of a line are null where `lines.nulls` says so. */
  constructor(private readonly lines: Cells, private readonly width: number) {}

  span(first: number, last: number, rows?: Int32Array): Cells {
    const { bytes } = this.lines;
    const starts = first === 0 ? this.lines.starts : this.#edges(first, 0);
    const ends = last === this.width - 1 ? this.lines.ends : this.#edges(last + 1, -1);
    return {
      bytes,
      starts: rows ? gatherIndexes(starts, rows) : starts,
      ends: rows ? gatherIndexes(ends, rows) : ends,
    };
  }

  cells(column: number, rows?: Int32Array): Cells {
    const { nulls } = this.lines, { bytes, starts, ends } = unquote(this.span(column, column, rows));
    return { bytes, starts, ends, nulls: nulls && rows ? gather(nulls, rows) : nulls };
  }

  #edges(cell: number, shift: number): Int32Array {
    const cellStarts = this.#cellStarts ??= split(this.lines, this.width);
    const edges = this.#offsets.take(this.lines.starts.length);
    for (let row = 0; row < edges.length; row++) edges[row] = cellStarts[row * this.width + cell] + shift;
    return edges;
  }
}

function split({ bytes, starts, ends }: Cells, width: number): Int32Array {
  const cellStarts = new Int32Array(starts.length * width);
  for (let row = 0; row < starts.length; row++) {
    for (let at = starts[row], end = ends[row], cell = row * width, inQuotes = false; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) inQuotes = !inQuotes;
      else if (byte === COMMA && !inQuotes) cellStarts[++cell] = at + 1;
    }
  }
  return cellStarts;
}

function hasQuotedCell({ bytes, starts, ends }: Cells): boolean {
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] < ends[row] && bytes[starts[row]] === QUOTE) return true;
  }
  return false;
}

function unquote(written: Cells): Cells {
  if (!hasQuotedCell(written)) return written;
  const { bytes } = written, starts = written.starts.slice(), ends = written.ends.slice();
  let total = 0, doubledQuotes = false;
  for (let row = 0; row < starts.length; row++) {
    total += ends[row] - starts[row];
    if (starts[row] === ends[row] || bytes[starts[row]] !== QUOTE) continue;
    for (let at = ++starts[row], end = --ends[row]; at < end && !doubledQuotes; at++) {
      doubledQuotes = bytes[at] === QUOTE;
    }
  }
  if (!doubledQuotes) return { bytes, starts, ends };
  const copy = new Uint8Array(total);
  for (let row = 0, to = 0; row < starts.length; row++) {
    const start = starts[row], end = ends[row];
    starts[row] = to;
    if (start === written.starts[row]) to = copyBytes(bytes, start, end, copy, to);
    else for (let at = start; at < end; at += bytes[at] === QUOTE ? 2 : 1) copy[to++] = bytes[at];
    ends[row] = to;
  }
  return { bytes: copy, starts, ends };
}
