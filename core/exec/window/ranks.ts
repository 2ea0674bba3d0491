import { withRoomFor } from "../../base/growth.ts";
import type { Batch } from "../../vector/batch.ts";
import { Form } from "../../vector/raw-cells.ts";
import { integerColumn } from "../aggregate/accumulator.ts";
import { CellSlots } from "../aggregate/cell-slots.ts";
import { compareKeys, isNullKey, keyCells } from "../sort/key-cells.ts";
import { RADIX_BYTES_PER_ROW, RadixSorter } from "../sort/radix.ts";
import { EMPTY_MARK, SortKeys } from "../sort/sort-keys.ts";
import type { Running } from "./running.ts";

const KEYS = [{ column: 0 }];
const COUNT = 0, RUN = 1, RANK = 2, STRIDE = 3;

/** Ranks values that come in order, with those of all partitions among each other. */
class RankCounter {
  #states = new Float64Array(STRIDE);
  /** Numbers the runs of equal values. */
  #run = 0;

  constructor(private readonly isDense: boolean) {}

  reserve(count: number): void {
    this.#states = withRoomFor(this.#states, STRIDE * count);
  }

  next(id: number, isNewValue: boolean): number {
    const states = this.#states, at = STRIDE * id, count = ++states[at + COUNT];
    if (isNewValue) this.#run++;
    if (states[at + RUN] !== this.#run) states[at + RANK] = this.isDense ? states[at + RANK] + 1 : count;
    states[at + RUN] = this.#run;
    return states[at + RANK];
  }
}

/** For records that are sorted by their value. It is the plain twin of `HeldRanks`. */
export function sortedRanks(isDense: boolean): Running {
  const counter = new RankCounter(isDense), last = new CellSlots();
  return (values, { ids, count }) => {
    const keys = keyCells(values, KEYS), ranks = new Float64Array(ids.length), nulls = new Uint8Array(ids.length);
    counter.reserve(count);
    for (let row = 0; row < ids.length; row++) {
      const isNew = last.forms[0] === Form.null || compareKeys(keys, row, last, 0) !== 0;
      if (isNew) last.set(0, keys, row);
      if (isNullKey(keys, row)) nulls[row] = 1;
      else ranks[row] = counter.next(ids[row], isNew);
    }
    return integerColumn(ranks, nulls.includes(1) ? nulls : undefined);
  };
}

/** Ranks values whose keys fit in memory, without moving a record. */
export class HeldRanks {
  readonly #keys = new SortKeys(KEYS);
  #ids = new Int32Array(16);

  get byteLength(): number {
    return this.#keys.byteLength + (RADIX_BYTES_PER_ROW + 13) * this.#keys.length;
  }

  add(values: Batch, ids: Int32Array): void {
    const first = this.#keys.length;
    this.#keys.add(values);
    (this.#ids = withRoomFor(this.#ids, first + ids.length)).set(ids, first);
  }

  /** In the order in which they were added, and 0 for null. */
  ranks(partitionCount: number, isDense: boolean): Int32Array {
    const { words, offsets, length } = this.#keys, ids = this.#ids, ties = new Uint8Array(length);
    const order = new RadixSorter().sort(this.#keys, ties), ranks = new Int32Array(length);
    const counter = new RankCounter(isDense);
    let end = length;
    while (end > 0 && words[offsets[order[end - 1]]] === EMPTY_MARK) end--;
    counter.reserve(partitionCount);
    for (let place = 0; place < end; place++) ranks[order[place]] = counter.next(ids[order[place]], ties[place] === 0);
    return ranks;
  }
}
