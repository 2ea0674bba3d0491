import type { Cells } from "../../base/cells.ts";
import { READ_BYTES, type ReadBuffer } from "../../io/read-buffer.ts";
import type { Block } from "../../vector/storage.ts";
import { type Arena, Kernel, SLACK_BYTES } from "../../wasm/arena.ts";
import lineScan from "../../wasm/built/line-scan.ts";
import { linesLayout } from "./split-lines.ts";

const kernel = new Kernel<{ scan(...parameters: number[]): number; gather(...parameters: number[]): void }>(lineScan);

// The arena after the buffer. Every byte can be a delimiter, and every second one a line.
const RESULT_AT = READ_BYTES + SLACK_BYTES;
const DELIMITERS_AT = RESULT_AT + SLACK_BYTES;
const LINES_AT = DELIMITERS_AT + 4 * READ_BYTES + SLACK_BYTES;
const LINES_STRIDE = 2 * READ_BYTES + SLACK_BYTES;
const ALLOCATED_AT = LINES_AT + 4 * LINES_STRIDE;

/** The whole lines at the start of a buffer, without the empty ones. Valid until the buffer changes. */
export class ScannedLines implements Block {
  readonly layout: string;
  readonly count: number;
  readonly consumedBytes: number;
  /** Counts the empty lines too. */
  readonly lineCount: number;
  /** Whether every line has `width` cells. Only then may `span` be asked for a part of one. */
  readonly isEven: boolean;
  readonly lines: Cells;
  /** For each line, how many come before it in the buffer. */
  readonly linesBefore: Int32Array;
  readonly #firstDelimiters: Int32Array;
  readonly #delimiters: Int32Array;
  readonly #arena: Arena;

  constructor({ arena, length }: ReadBuffer, delimiter: number, private readonly width: number) {
    const { bytes, words } = this.#arena = arena;
    arena.allocateFrom(ALLOCATED_AT);
    this.layout = linesLayout(delimiter);
    this.count = arena.kernel(kernel).scan(length, delimiter, width, DELIMITERS_AT, LINES_AT, LINES_STRIDE, RESULT_AT);
    this.consumedBytes = words[RESULT_AT / 4];
    this.lineCount = words[RESULT_AT / 4 + 1];
    this.isEven = words[RESULT_AT / 4 + 2] === 0;
    const array = (index: number): Int32Array =>
      new Int32Array(bytes.buffer, LINES_AT + index * LINES_STRIDE, this.count);
    this.lines = { bytes, starts: array(0), ends: array(1) };
    this.#firstDelimiters = array(2);
    this.linesBefore = array(3).slice();
    this.#delimiters = words.subarray(DELIMITERS_AT / 4);
  }

  span(first: number, last: number, rows?: Int32Array): Cells {
    const { bytes, starts, ends } = this.lines;
    return { bytes, starts: this.#edges(first, starts, 1, rows), ends: this.#edges(last + 1, ends, 0, rows) };
  }

  /** Where the boundary before cell `boundary` lies in each line; the two outermost are in `outer`. */
  #edges(boundary: number, outer: Int32Array, skip: number, rows?: Int32Array): Int32Array {
    const isOuter = boundary === 0 || boundary === this.width;
    if (isOuter && !rows) return outer;
    const arena = this.#arena, count = rows?.length ?? this.count, edgesAt = arena.allocateBeside(4 * count);
    // A join can ask for more cells than the buffer has.
    if (edgesAt === undefined) {
      return (rows ?? outer.map((_, row) => row)).map((row) =>
        isOuter ? outer[row] : this.#delimiters[this.#firstDelimiters[row] + boundary - 1] + skip
      );
    }
    const edges = new Int32Array(arena.bytes.buffer, edgesAt, count);
    if (rows) edges.set(rows);
    const table = isOuter ? 0 : DELIMITERS_AT + 4 * (boundary - 1);
    const column = (isOuter ? outer : this.#firstDelimiters).byteOffset;
    arena.kernel(kernel).gather(column, table, skip, Number(rows !== undefined), count, edges.byteOffset);
    return edges;
  }
}
