import type { Cells } from "../base/cells.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import times from "../wasm/built/times.ts";
import { StagedCells } from "../wasm/stage-cells.ts";

export const timesKernel = new Kernel<Record<"parseTimes" | "formatTimes", (...words: number[]) => number>>(times);

export interface UsualTimes {
  /** What each cell's clock shows, in microseconds since 1970. NaN for all that is less usual. */
  readonly walls: Float64Array;
  /** The seconds that each is ahead of UTC, or NaN where it does not say. Left out if none is ahead or behind. */
  readonly offsets?: Float64Array;
}

/** Reads the cells that are like `2024-03-01` or `2024-03-01T08:15:00.5+01:00`. */
export function readUsualTimes(cells: Cells, wantsOffsets = false): UsualTimes {
  const count = cells.starts.length, staged = new StagedCells(cells);
  const arena = workspace(
    arenaHolding(cells.bytes),
    (candidate) => staged.scratchNeeded(candidate) + scratchFor(16 * count),
  );
  const { bytes, starts, ends } = staged.addressesIn(arena), at = arena.allocate(16 * count);
  const hasOffsets = arena.kernel(timesKernel).parseTimes(bytes, starts, ends, count, at, at + 8 * count);
  const part = (index: number): Float64Array =>
    arena.floats.slice(at / 8 + index * count, at / 8 + (index + 1) * count);
  return { walls: part(0), offsets: hasOffsets || wantsOffsets ? part(1) : undefined };
}
