import type { Cells } from "../../base/cells.ts";
import { OffsetPool } from "../../base/offset-pool.ts";
import type { Block } from "../../vector/storage.ts";

/** Where a cell that the row lacks starts and ends. */
export const MISSING = -1;

interface Shape {
  /** Where `bytes` lay in the buffer that `bounds` count from. */
  readonly from: number;
  readonly width: number;
  /** Whether a missing cell is null, rather than empty. */
  readonly tellsMissing: boolean;
}

/** Rows that the plain parser has read. `bounds` has the start and end of each cell, row by row. */
export class GatheredRows implements Block {
  readonly #offsets = new OffsetPool();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly bounds: Int32Array,
    private readonly shape: Shape,
    readonly layout: string | undefined,
  ) {}

  span(first: number, last: number, rows?: Int32Array): Cells {
    const { bytes, bounds, shape: { from, width, tellsMissing } } = this;
    const count = rows?.length ?? bounds.length / (2 * width),
      starts = this.#offsets.take(count),
      ends = this.#offsets.take(count);
    let nulls: Uint8Array | undefined;
    for (let i = 0; i < count; i++) {
      const row = 2 * (rows ? rows[i] : i) * width;
      if (bounds[row + 2 * first] !== MISSING) {
        starts[i] = bounds[row + 2 * first] - from;
        ends[i] = bounds[row + 2 * last + 1] - from;
      } else if (tellsMissing) (nulls ??= new Uint8Array(count))[i] = 1;
    }
    return { bytes, starts, ends, nulls };
  }
}
