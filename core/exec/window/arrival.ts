import type { SortKey } from "../../plan/fragment.ts";
import type { Batch } from "../../vector/batch.ts";
import { Form } from "../../vector/raw-cells.ts";
import { CellSlots } from "../aggregate/cell-slots.ts";
import { compareKeys, isNullKey, keyCells } from "../sort/key-cells.ts";
import type { Partitioned } from "./running.ts";

/** Refuses a record that comes, in `order`, before an earlier one of its partition. It may be shown a batch's start again. */
export function orderChecker(order: readonly SortKey[]): (batch: Batch, partitions: Partitioned) => void {
  const latest = new CellSlots();
  return (batch, { ids, count }) => {
    const keys = keyCells(batch, order), lastRows = new Map<number, number>();
    latest.reserve(count);
    ids.forEach((id, row) => {
      if (isNullKey(keys, row)) return;
      const [held, at] = lastRows.has(id) ? [keys, lastRows.get(id)!] : [latest, id];
      if (held.forms?.[at] !== Form.null && compareKeys(keys, row, held, at) < 0) {
        const hint =
          "A live input cannot be sorted. Give each source its own partition with --by, or leave out --order";
        throw batch.error("This record is out of order", row, order[0].column, hint);
      }
      lastRows.set(id, row);
    });
    for (const [id, row] of lastRows) latest.set(id, keys, row);
  };
}
