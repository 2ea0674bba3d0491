import { arenaHolding, Kernel, scratchFor, workspace } from "../kernels/arena.ts";
import numberShape from "../kernels/built/number-shape.ts";
import { StagedCells } from "../kernels/stage-cells.ts";
import type { Cells } from "./cells.ts";

const kernel = new Kernel<{ findUnplain(...parameters: number[]): number }>(numberShape);

/**
 * The rows whose cells are not plainly numbers: an optional sign and digits, within 32 bytes. `allow` adds one point
 * among the digits, or the empty cell. No value is worked out, so this is several times faster than `tryNumbers`.
 */
export function findUnplainNumbers(cells: Cells, allow: { point: boolean; empty: boolean }): Int32Array {
  const count = cells.starts.length, staged = new StagedCells(cells);
  const arena = workspace(arenaHolding(cells.bytes), (home) => staged.scratchNeeded(home) + scratchFor(4 * count));
  const { bytes, starts, ends } = staged.addressesIn(arena), rowsAt = arena.allocate(4 * count);
  const found = arena.kernel(kernel).findUnplain(bytes, starts, ends, count, +allow.point, +allow.empty, rowsAt);
  return arena.words.slice(rowsAt / 4, rowsAt / 4 + found);
}
