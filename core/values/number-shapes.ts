import type { Cells } from "../base/cells.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import numberShape from "../wasm/built/number-shape.ts";
import { StagedCells } from "../wasm/stage-cells.ts";

const kernel = new Kernel<{ findUnplain(...parameters: number[]): number }>(numberShape);

/** `Batch.unplainNumbers`, by a kernel that works out no value. */
export function findUnplainNumbers(cells: Cells, allow: { point: boolean; empty: boolean }): Int32Array {
  const count = cells.starts.length, staged = new StagedCells(cells);
  const arena = workspace(arenaHolding(cells.bytes), (home) => staged.scratchNeeded(home) + scratchFor(4 * count));
  const { bytes, starts, ends } = staged.addressesIn(arena), rowsAt = arena.allocate(4 * count);
  const found = arena.kernel(kernel).findUnplain(bytes, starts, ends, count, +allow.point, +allow.empty, rowsAt);
  return arena.words.slice(rowsAt / 4, rowsAt / 4 + found);
}
