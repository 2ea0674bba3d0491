import { type Cells, compactCells } from "../base/cells.ts";
import { type Arena, scratchFor } from "./arena.ts";

/** Copying this much for each cell takes no longer than finding which bytes are used. */
const SMALL_CELL_BYTES = 64;

export interface CellAddresses {
  bytes: number;
  starts: number;
  ends: number;
}

/** Cells on their way into a kernel. Those that lie outside its arena are copied in, and no more of their buffer. */
export class StagedCells {
  #cells: Cells;
  #span?: { from: number; to: number };

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  /** What the offsets that a kernel is given count from. */
  get bytes(): Uint8Array {
    return this.#cells.bytes;
  }

  scratchNeeded(arena?: Arena): number {
    const index = 2 * scratchFor(this.#cells.starts.byteLength);
    if (arena?.holds(this.#cells.bytes)) {
      return arena.holds(this.#cells.starts) && arena.holds(this.#cells.ends) ? 0 : index;
    }
    const { from, to } = this.#usedSpan();
    return index + scratchFor(to - from);
  }

  addressesIn(arena: Arena): CellAddresses {
    let bytes = this.#cells.bytes.byteOffset;
    if (!arena.holds(this.#cells.bytes)) {
      const { from, to } = this.#usedSpan();
      const whole = this.#cells.bytes;
      bytes = to - from === whole.length ? arena.stageOnce(whole) : arena.stage(whole.subarray(from, to)) - from;
    }
    return { bytes, starts: arena.stage(this.#cells.starts), ends: arena.stage(this.#cells.ends) };
  }

  #usedSpan(): { from: number; to: number } {
    if (this.#span) return this.#span;
    const { bytes, starts, ends } = this.#cells;
    if (bytes.length <= SMALL_CELL_BYTES * starts.length) return this.#span = { from: 0, to: bytes.length };
    let from = bytes.length, to = 0, used = 0;
    for (let row = 0; row < starts.length; row++) {
      if (starts[row] < from) from = starts[row];
      if (ends[row] > to) to = ends[row];
      used += ends[row] - starts[row];
    }
    // Copying a span is many times faster a byte than picking cells out of it.
    if (to - from > 4 * used + 256 * starts.length) {
      this.#cells = compactCells(this.#cells);
      [from, to] = [0, used];
    }
    return this.#span = { from: Math.min(from, to), to };
  }
}
