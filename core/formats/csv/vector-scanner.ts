import { type Cells, encodeText } from "../../base/cells.ts";
import type { Location } from "../../base/errors.ts";
import { READ_BYTES, type ReadBuffer } from "../../io/read-buffer.ts";
import type { Origin } from "../../vector/batch.ts";
import type { Block } from "../../vector/storage.ts";
import { type Arena, Kernel, scratchFor, SLACK_BYTES } from "../../wasm/arena.ts";
import csvScan from "../../wasm/built/csv-scan.ts";
import { BACKSLASH, CR, csvLayout, type Dialect, EQUALS, LF, SPACE } from "./dialect.ts";

type Exports = Record<"classify" | "countRows" | "indexRows" | "gather", (...parameters: number[]) => number>;
const kernel = new Kernel<Exports>(csvScan);

// The arena after the buffer. Every byte can be a separator, and end a row.
const SHADOW_AT = READ_BYTES + SLACK_BYTES;
const RESULT_AT = SHADOW_AT + READ_BYTES + SLACK_BYTES;
const MASKS_AT = RESULT_AT + SLACK_BYTES;
const SEPARATORS_AT = MASKS_AT + READ_BYTES / 4;
const ROWS_AT = SEPARATORS_AT + 4 * READ_BYTES + 2 * SLACK_BYTES;
const ALLOCATED_AT = ROWS_AT + 4 * READ_BYTES + SLACK_BYTES;

const DOUBLE_QUOTE = 34;
const Quotes = { none: 0, needed: 1, needless: 2 } as const;

/** Where and how a scan starts. */
export interface ScanStart {
  readonly source: string;
  readonly line: number;
  /** The number of the first row, if rows are to be numbered. */
  readonly record?: number;
  /** How many of the buffer's bytes the kernel may look at. */
  readonly length: number;
  /** Leaves blank rows to the plain parser, rather than dropping them. */
  readonly stopsAtBlank?: boolean;
  readonly endToSwallow?: number;
  /** When only counting, leaves rows with no delimiter to the plain parser. */
  readonly stopsAtLoneCell?: boolean;
}

/** The rows at the start of a buffer that the vector kernel could read. Valid until the buffer changes. */
export class ScannedRows implements Block, Origin {
  readonly count: number;
  readonly consumedBytes: number;
  readonly lineCount: number;
  /** Whether it stopped at a row that the plain parser must read, rather than for want of bytes. */
  readonly refused: boolean;
  readonly endToSwallow: number;
  readonly layout: string | undefined;

  readonly #arena: Arena;
  /** -1 if no cell has one. */
  readonly #quote: number;
  #lines?: Origin;

  /** With a `width` of 0 the rows are only counted, and may have any width. */
  constructor(buffer: ReadBuffer, private readonly dialect: Dialect, width: number, private readonly start: ScanStart) {
    const { delimiter, quote = -1, lineEnd } = dialect;
    const arena = this.#arena = buffer.arena;
    const { length, stopsAtLoneCell = false, stopsAtBlank = false, endToSwallow = -1 } = start;
    arena.allocateFrom(ALLOCATED_AT);
    const { classify, countRows, indexRows } = arena.kernel(kernel);
    const readable = classify(length, delimiter, quote, lineEnd, MASKS_AT, RESULT_AT);
    this.count = width === 0
      ? countRows(readable, lineEnd, +stopsAtLoneCell, MASKS_AT, RESULT_AT)
      : indexRows(readable, lineEnd, width, +stopsAtBlank, endToSwallow, MASKS_AT, SEPARATORS_AT, ROWS_AT, RESULT_AT);
    const [consumedBytes, lineCount, refused, quotes, nextToSwallow] = arena.words.subarray(RESULT_AT / 4);
    this.#quote = quotes === Quotes.none ? -1 : quote;
    this.consumedBytes = consumedBytes;
    this.lineCount = lineCount;
    this.refused = refused !== 0 || length < buffer.length;
    this.endToSwallow = nextToSwallow;
    this.layout = quote === DOUBLE_QUOTE && quotes !== Quotes.needless ? csvLayout(delimiter) : undefined;
  }

  cells(column: number, rows?: Int32Array): Cells {
    return this.#gather(column, column, rows, this.#quote);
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
    let line = this.start.line, nextLineEnd = consumed.indexOf(this.dialect.lineEnd);
    for (let row = 0; row < this.count; row++) {
      const beforeRow = words[SEPARATORS_AT / 4 + words[ROWS_AT / 4 + row]];
      for (; nextLineEnd >= 0 && nextLineEnd <= beforeRow; line++) {
        nextLineEnd = consumed.indexOf(this.dialect.lineEnd, nextLineEnd + 1);
      }
      lines[row] = line;
    }
    const { source, record } = this.start;
    return this.#lines = lineOrigin(source, lines, record === undefined ? undefined : (row) => record + row);
  }

  #gather(first: number, last: number, rows: Int32Array | undefined, quote: number): Cells {
    const arena = this.#arena, count = rows?.length ?? this.count;
    const gather = (picks: Int32Array | undefined, length: number, at: number): void => {
      const picksAt = picks ? arena.stage(picks) : 0;
      arena.kernel(kernel)
        .gather(SEPARATORS_AT, ROWS_AT, picksAt, length, first, last, quote, SHADOW_AT, at, at + 4 * length);
    };
    arena.clearScratch();
    const besideAt = scratchFor(4 * count) <= arena.scratchBytes ? arena.allocateBeside(8 * count) : undefined;
    if (besideAt !== undefined) {
      const at = besideAt / 4;
      gather(rows, count, besideAt);
      const starts = arena.words.subarray(at, at + count), ends = arena.words.subarray(at + count, at + 2 * count);
      return { bytes: arena.bytes, starts, ends };
    }
    // A join can ask for more cells than the buffer has: they go through scratch, a part at a time.
    const starts = new Int32Array(count), ends = new Int32Array(count);
    for (let done = 0; done < count; done += READ_BYTES) {
      const length = Math.min(count - done, READ_BYTES);
      arena.clearScratch();
      const at = arena.allocate(8 * length) / 4;
      gather(rows?.subarray(done, done + length), length, at * 4);
      starts.set(arena.words.subarray(at, at + length), done);
      ends.set(arena.words.subarray(at + length, at + 2 * length), done);
    }
    return { bytes: arena.bytes, starts, ends };
  }
}

export function lineOrigin(source: string, lines: ArrayLike<number>, recordOf?: (row: number) => number): Origin {
  if (!recordOf) return { locate: (row) => ({ source, line: lines[row] }) };
  return { locate: (row) => ({ source, line: lines[row], record: recordOf(row) }) };
}

/** How many of `bytes`, which start at a row, come before the first that only the plain parser understands. */
export function scannableLength(bytes: Uint8Array, dialect: Dialect): number {
  const { backslash, comment, trim, delimiter, formulaText } = dialect;
  const endsLine = (byte: number | undefined): boolean => byte === undefined || byte === LF || byte === CR;
  const endsCell = (byte: number | undefined): boolean => byte === delimiter || endsLine(byte);
  function cutAt(byte: number, matters: (at: number) => boolean): void {
    let at = bytes.indexOf(byte);
    while (at >= 0 && !matters(at)) at = bytes.indexOf(byte, at + 1);
    if (at >= 0) bytes = bytes.subarray(0, at);
  }
  if (backslash) cutAt(BACKSLASH, () => true);
  if (formulaText) cutAt(EQUALS, () => true);
  if (comment) cutAt(encodeText(comment)[0], (at) => endsLine(bytes[at - 1]));
  for (const padding of trim ? [SPACE, 9] : []) {
    cutAt(padding, (at) => endsCell(bytes[at - 1]) || endsCell(bytes[at + 1]));
  }
  return bytes.length;
}
