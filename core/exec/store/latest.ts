import { grown } from "../../base/cells.ts";
import type { Batch } from "../../vector/batch.ts";
import type { RecordStore } from "./record-store.ts";

/** Replaced records are let pile up to this, or to as much as the live ones take, before they are cleared out. */
const LEAST_WASTE_BYTES = 1 << 20;

/** The last record given to each slot, in the input's order. They are held in `store`. */
export async function* latestRecords(
  input: AsyncIterable<Batch>,
  slotsOf: (batch: Batch) => Int32Array,
  store: RecordStore,
): AsyncGenerator<Batch, void> {
  /** The row in `store` of each slot's record, plus 1. */
  let held = new Int32Array(16);
  let slotCount = 0, liveBytes = 0;

  function compact(): Int32Array {
    const slotOfRow = new Int32Array(store.length).fill(-1);
    for (let slot = 0; slot < slotCount; slot++) if (held[slot] > 0) slotOfRow[held[slot] - 1] = slot;
    const live = new Int32Array(slotCount);
    let count = 0;
    for (let row = 0; row < slotOfRow.length; row++) {
      if (slotOfRow[row] < 0) continue;
      live[count++] = row;
      held[slotOfRow[row]] = count;
    }
    return live.subarray(0, count);
  }

  for await (const batch of input) {
    const slots = slotsOf(batch);
    // First each slot notes the last of this batch's rows that it is given, as a negative number.
    for (let row = 0; row < slots.length; row++) {
      if (slots[row] < 0) continue;
      if (slots[row] >= slotCount) slotCount = slots[row] + 1;
      if (slotCount > held.length) held = grown(held, slotCount);
      held[slots[row]] = ~row;
    }
    const winners = new Int32Array(slots.length);
    let count = 0;
    for (let row = 0; row < slots.length; row++) {
      if (slots[row] < 0 || held[slots[row]] !== ~row) continue;
      winners[count++] = row;
      held[slots[row]] = store.length + count;
    }
    if (count > 0) store.add(batch.take(winners.subarray(0, count)));
    if (store.byteLength > 2 * liveBytes + LEAST_WASTE_BYTES) {
      store.retain(compact());
      liveBytes = store.byteLength;
    }
  }
  yield* store.batches(compact());
}
