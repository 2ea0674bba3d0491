import type { Cells } from "../base/cells.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import keyFind from "../wasm/built/key-find.ts";
import { StagedCells } from "../wasm/stage-cells.ts";
import type { Keys } from "./keys.ts";

const kernel = new Kernel<Record<"index" | "find", (...parameters: number[]) => number>>(keyFind);

const SECRET_BYTES = 32;
/** What a slot can address. */
const MOST_WORDS = 2 ** 16 - 1;
const MOST_SLOTS = 2 ** 16, SLOTS_PER_KEY = 8;
/** The keys are copied to the kernel for each batch, which must take less than the plain lookups would. */
const MOST_WORDS_PER_ROW = 64, LEAST_ROWS = 32;

/** Looks up cells by kernel, in a table of a few thousand keys of one text cell each. */
export class FewKeys {
  /** The hash's secret, and then the slots. */
  #index = new Uint8Array(0);
  #indexedCount = 0;

  static suits({ count, words }: Keys, rowCount: number): boolean {
    return count > 0 && rowCount >= LEAST_ROWS && words.length <= Math.min(MOST_WORDS, MOST_WORDS_PER_ROW * rowCount);
  }

  /** The id of each cell among `keys`, or -1. From call to call, `keys` may only grow. */
  find(keys: Keys, cells: Cells): { ids: Int32Array; missingCount: number } {
    const count = cells.starts.length, staged = new StagedCells(cells);
    const slotCount = Math.min(2 ** Math.ceil(Math.log2(keys.count * SLOTS_PER_KEY)), MOST_SLOTS);
    const indexBytes = SECRET_BYTES + 2 * slotCount;
    const own = scratchFor(keys.words.byteLength) + scratchFor(indexBytes) + scratchFor(4 * count);
    const arena = workspace(arenaHolding(cells.bytes), (candidate) => staged.scratchNeeded(candidate) + own);
    const { index, find } = arena.kernel(kernel), { bytes, starts, ends } = staged.addressesIn(arena);
    const keysAt = arena.stage(keys.words), secretAt = arena.allocate(indexBytes), slotsAt = secretAt + SECRET_BYTES;
    if (this.#indexedCount === keys.count) {
      arena.bytes.set(this.#index, secretAt);
    } else {
      for (let at = secretAt; at < slotsAt; at++) arena.bytes[at] = Math.random() * 256 | 1;
      arena.bytes.fill(0, slotsAt, secretAt + indexBytes);
      index(keysAt, keys.count, slotsAt, slotCount - 1, secretAt);
      this.#index = arena.bytes.slice(secretAt, secretAt + indexBytes);
      this.#indexedCount = keys.count;
    }
    const idsAt = arena.allocate(4 * count);
    const missingCount = find(bytes, starts, ends, count, keysAt, slotsAt, slotCount - 1, secretAt, idsAt);
    return { ids: arena.words.slice(idsAt / 4, idsAt / 4 + count), missingCount };
  }
}
