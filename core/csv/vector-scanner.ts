import type { Location } from "../errors.ts";
import { type Window, WINDOW_BYTES } from "../io/window.ts";
import { type Arena, Kernel, scratchFor, SLACK_BYTES } from "../kernels/arena.ts";
import csvScan from "../kernels/built/csv-scan.ts";
import type { Origin } from "../record/batch.ts";
import type { Cells } from "../record/cells.ts";
import type { Block } from "../record/storage.ts";
import { csvLayout, type Dialect } from "./dialect.ts";

interface Exports {
  scan(...parameters: number[]): number;
  gather(...parameters: number[]): void;
}
const kernel = new Kernel<Exports>(csvScan);

// The arena after the window. Every byte can be a separator, and every second one a row.
const SHADOW_AT = WINDOW_BYTES + SLACK_BYTES;
const RESULT_AT = SHADOW_AT + WINDOW_BYTES + SLACK_BYTES;
const SEPARATORS_AT = RESULT_AT + SLACK_BYTES;
const ROWS_AT = SEPARATORS_AT + 4 * WINDOW_BYTES + 2 * SLACK_BYTES;
const CELL_INDEXES_AT = ROWS_AT + 2 * WINDOW_BYTES + SLACK_BYTES;

const DOUBLE_QUOTE = 34;

/** The rows at the start of a window that the vector kernel could read. Valid until the window changes. */
export class ScannedRows implements Block, Origin {
  readonly count: number;
  readonly consumedBytes: number;
  readonly lineCount: number;
  /** Whether it stopped at a row that the plain parser must read, rather than for want of bytes. */
  readonly refused: boolean;
  readonly layout: string | undefined;

  readonly #arena: Arena;
  #cellIndexesAt = CELL_INDEXES_AT;
  #lines?: Origin;

  /** With a `width` of 0 the rows are only counted, and may have any width. */
  constructor(window: Window, private readonly dialect: Dialect, width: number, private readonly start: Location) {
    const { delimiter, quote = -1, lineEnd } = dialect;
    const arena = this.#arena = window.arena;
    this.count = arena.kernel(kernel)
      .scan(window.length, delimiter, quote, lineEnd, width, SEPARATORS_AT, ROWS_AT, RESULT_AT);
    const [consumedBytes, lineCount, refused, hasNeedlessQuotes] = arena.words.subarray(
      RESULT_AT / 4,
      RESULT_AT / 4 + 4,
    );
    this.consumedBytes = consumedBytes;
    this.lineCount = lineCount;
    this.refused = refused !== 0;
    this.layout = quote === DOUBLE_QUOTE && !hasNeedlessQuotes ? csvLayout(delimiter) : undefined;
  }

  cells(column: number, rows?: Int32Array): Cells {
    return this.#gather(column, column, rows, this.dialect.quote ?? -1);
  }

  span(first: number, last: number, rows?: Int32Array): Cells {
    return this.#gather(first, last, rows, -1);
  }

  locate(row: number): Location {
    return this.keep().locate(row);
  }

  keep(): Origin {
    if (this.#lines) return this.#lines;
    const { bytes, words } = this.#arena;
    const consumed = bytes.subarray(0, this.consumedBytes);
    const lines = new Float64Array(this.count);
    let line = this.start.line!, nextLineEnd = consumed.indexOf(this.dialect.lineEnd);
    for (let row = 0; row < this.count; row++) {
      const beforeRow = words[SEPARATORS_AT / 4 + words[ROWS_AT / 4 + row]];
      for (; nextLineEnd >= 0 && nextLineEnd <= beforeRow; line++) {
        nextLineEnd = consumed.indexOf(this.dialect.lineEnd, nextLineEnd + 1);
      }
      lines[row] = line;
    }
    return this.#lines = lineOrigin(this.start.source, lines);
  }

  #gather(first: number, last: number, rows: Int32Array | undefined, quote: number): Cells {
    const arena = this.#arena, count = rows?.length ?? this.count;
    const gather = (picks: Int32Array | undefined, length: number, at: number): void => {
      const picksAt = picks ? arena.stage(picks) : 0;
      arena.kernel(kernel)
        .gather(SEPARATORS_AT, ROWS_AT, picksAt, length, first, last, quote, SHADOW_AT, at, at + 4 * length);
    };
    arena.clearScratch();
    if (this.#cellIndexesAt + 8 * count <= arena.reservedBytes && scratchFor(4 * count) <= arena.scratchBytes) {
      const at = this.#cellIndexesAt / 4;
      gather(rows, count, this.#cellIndexesAt);
      this.#cellIndexesAt += 8 * count;
      const starts = arena.words.subarray(at, at + count), ends = arena.words.subarray(at + count, at + 2 * count);
      return { bytes: arena.bytes, starts, ends };
    }
    // A join can ask for more cells than the window has: they go through scratch, a part at a time.
    const starts = new Int32Array(count), ends = new Int32Array(count);
    for (let done = 0; done < count; done += WINDOW_BYTES) {
      const length = Math.min(count - done, WINDOW_BYTES);
      arena.clearScratch();
      const at = arena.allocate(8 * length) / 4;
      gather(rows?.subarray(done, done + length), length, at * 4);
      starts.set(arena.words.subarray(at, at + length), done);
      ends.set(arena.words.subarray(at + length, at + 2 * length), done);
    }
    return { bytes: arena.bytes, starts, ends };
  }
}

export function lineOrigin(source: string | undefined, lines: ArrayLike<number>): Origin {
  return { locate: (row) => ({ source, line: lines[row] }) };
}
