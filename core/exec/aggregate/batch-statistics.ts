import type { Cells } from "../../base/cells.ts";
import type { Heap } from "../../wasm/heap.ts";
import { SPLITTER } from "../../values/double-double.ts";
import { NumberKind, type ParsedNumbers } from "../../values/numbers.ts";
import { type Arena, arenaHolding, Kernel, scratchFor, workspace } from "../../wasm/arena.ts";
import totalsKernel from "../../wasm/built/totals.ts";
import { StagedCells } from "../../wasm/stage-cells.ts";

type Call = "survey" | "sum" | "sumDistances" | "sumScaled" | "findExtremeTexts";
const kernel = new Kernel<Record<Call, (...parameters: number[]) => number>>(totalsKernel);
const RESULT_BYTES = 64;

/** For fewer cells, a plain loop is done before a kernel is set up. */
export const LEAST_KERNEL_CELLS = 32;

let latest: BatchStatistics | undefined;

/** The accumulators of a column come one after another, and share this. */
export function statisticsOf(numbers: ParsedNumbers): BatchStatistics {
  return latest = latest?.numbers === numbers ? latest : new BatchStatistics(numbers);
}

/**
 * Gives a function that adds the cells from a row on, times a power of ten, to the two floats at `offset` from each one's
 * address: a sum and a count. It returns the first row that it cannot add exactly. No other kernel may use `heap` meanwhile.
 */
export function scaledAdder(
  heap: Heap,
  { values, kinds }: ParsedNumbers,
  addresses: Uint32Array,
  offset: number,
  most: number,
): (row: number, power: number) => number {
  const count = kinds.length, arena = heap.workspace(3 * scratchFor(8 * count)), { sumScaled } = arena.kernel(kernel);
  const valuesAt = arena.stage(values), kindsAt = arena.stage(kinds), at = arena.stage(addresses.subarray(0, count));
  return (row, power) => sumScaled(valuesAt, kindsAt, at, row, count, offset, power, most);
}

/** What kernels find in one batch's cells of one column. */
export class BatchStatistics {
  readonly numberCount: number;
  readonly decimalCount: number;
  readonly emptyCount: number;
  readonly textCount: number;
  /** Whether any cell says "NaN". */
  readonly hasNaN: boolean;
  readonly least: number;
  readonly greatest: number;
  #extremeTexts?: [least: number, greatest: number];

  constructor(readonly numbers: ParsedNumbers) {
    const { values, kinds, seen } = numbers;
    let found: ArrayLike<number> = [0, 0, values.length, values.length, Infinity, -Infinity];
    if (seen !== 1 << NumberKind.text) {
      const { arena, valuesAt, result } = this.#stage(scratchFor(kinds.length));
      arena.kernel(kernel).survey(valuesAt, arena.stage(kinds), values.length, result);
      found = arena.floats.subarray(result / 8);
    }
    this.decimalCount = found[0];
    this.emptyCount = found[1];
    this.textCount = found[2];
    this.numberCount = values.length - found[3];
    this.hasNaN = found[3] > this.emptyCount + this.textCount;
    this.least = found[4];
    this.greatest = found[5];
  }

  /** Whether every cell is empty, or a number too small to have been rounded from an integer. Sums need that. */
  get isOrdinary(): boolean {
    return !this.hasNaN && this.textCount === 0 && Math.max(-this.least, this.greatest) <= Number.MAX_SAFE_INTEGER;
  }

  /** As a `DoubleDouble`, valid until the next kernel runs. */
  sum(): Float64Array {
    const { arena, valuesAt, result } = this.#stage(0);
    arena.kernel(kernel).sum(valuesAt, this.numbers.values.length, result);
    return arena.floats.subarray(result / 8, result / 8 + 2);
  }

  /** As `sum`, of the distances from `origin` and then of their squares. */
  sumDistances(origin: number): Float64Array {
    const { arena, valuesAt, result } = this.#stage(0);
    arena.kernel(kernel).sumDistances(valuesAt, this.numbers.values.length, origin, SPLITTER, result);
    return arena.floats.subarray(result / 8, result / 8 + 4);
  }

  /** The first rows of the least text and of the greatest. `cells` are the column's, and some are text. */
  extremeTexts(cells: Cells): readonly [least: number, greatest: number] {
    if (this.#extremeTexts) return this.#extremeTexts;
    const { kinds } = this.numbers, staged = new StagedCells(cells);
    const own = scratchFor(kinds.length) + scratchFor(RESULT_BYTES);
    const arena = workspace(arenaHolding(cells.bytes), (candidate) => staged.scratchNeeded(candidate) + own);
    const { bytes, starts, ends } = staged.addressesIn(arena), result = arena.allocate(RESULT_BYTES);
    arena.kernel(kernel).findExtremeTexts(bytes, starts, ends, arena.stage(kinds), kinds.length, result);
    return this.#extremeTexts = [arena.words[result / 4], arena.words[result / 4 + 1]];
  }

  #stage(otherScratch: number): { arena: Arena; valuesAt: number; result: number } {
    const { values } = this.numbers, own = scratchFor(values.byteLength) + scratchFor(RESULT_BYTES);
    const arena = workspace(arenaHolding(values), () => own + otherScratch), valuesAt = arena.stage(values);
    // Borrowed numbers have room for one more, and staged ones have slack.
    arena.floats[valuesAt / 8 + values.length] = NaN;
    return { arena, valuesAt, result: arena.allocate(RESULT_BYTES) };
  }
}
