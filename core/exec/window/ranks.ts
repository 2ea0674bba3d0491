import { withRoomFor } from "../../base/growth.ts";
import { Form } from "../../vector/raw-cells.ts";
import { integerColumn } from "../aggregate/accumulator.ts";
import { CellSlots } from "../aggregate/cell-slots.ts";
import { compareKeys, isNullKey, keyCells } from "../sort/key-cells.ts";
import { fetchStatesAhead } from "../store/fetch-ahead.ts";
import type { Partitioned, Running } from "./running.ts";

const COUNT = 0, RUN = 1, RANK = 2, STRIDE = 3;

/** Ranks values that come in order, with those of all partitions among each other. */
export class RankCounter {
  #states = new Float64Array(STRIDE);
  /** Numbers the runs of equal values. */
  #run = 0;

  constructor(private readonly isDense: boolean) {}

  /** `ties` has 1 for each value that is the same as the one before. */
  next({ ids, count }: Partitioned, ties: Uint8Array): Float64Array {
    const states = this.#states = withRoomFor(this.#states, STRIDE * count), ranks = new Float64Array(ids.length);
    fetchStatesAhead(states, STRIDE, ids);
    for (let row = 0; row < ids.length; row++) {
      const at = STRIDE * ids[row], place = ++states[at + COUNT], run = this.#run += 1 - ties[row];
      if (states[at + RUN] !== run) states[at + RANK] = this.isDense ? states[at + RANK] + 1 : place;
      states[at + RUN] = run;
      ranks[row] = states[at + RANK];
    }
    return ranks;
  }
}

/** For records that are sorted by their value, with the nulls last. */
export function sortedRanks(isDense: boolean): Running {
  const counter = new RankCounter(isDense), last = new CellSlots();
  return (values, partitions) => {
    const keys = keyCells(values, [{ column: 0 }]), ties = new Uint8Array(values.length);
    for (let row = 0; row < ties.length; row++) {
      if (last.forms[0] !== Form.null && compareKeys(keys, row, last, 0) === 0) ties[row] = 1;
      else last.set(0, keys, row);
    }
    const nulls = ties.map((_, row) => Number(isNullKey(keys, row)));
    return integerColumn(counter.next(partitions, ties), nulls.includes(1) ? nulls : undefined);
  };
}
