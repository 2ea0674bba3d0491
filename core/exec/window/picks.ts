/** The running functions that give an earlier cell, as it is spelled. */

import type { Batch } from "../../vector/batch.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import { type RawCells, rawCells, restoreColumn } from "../../vector/raw-cells.ts";
import { CellSlots } from "../aggregate/cell-slots.ts";
import { compareKeys, isNullKey, keyCells } from "../sort/key-cells.ts";
import { type Extent, Frames, NONE } from "./frames.ts";
import type { Partitioned, Running } from "./running.ts";

/** `pick` fills the slots of the records that have a result. */
function picking(pick: (cells: RawCells, picked: CellSlots, values: Batch, partitions: Partitioned) => void): Running {
  const formats = new MixedFormat();
  return (values, partitions) => {
    const picked = new CellSlots();
    picked.reserve(values.length);
    pick(rawCells(values, 0), picked, values, partitions);
    formats.add(values.parts.columns[0]);
    const { bytes, starts, ends, forms } = picked, { length } = values;
    const cells = {
      bytes,
      starts: starts.subarray(0, length),
      ends: ends.subarray(0, length),
      forms: forms.subarray(0, length),
    };
    return restoreColumn(cells, values.schema[0], formats.format);
  };
}

export function lag(distance: number): Running {
  const frames = new Frames({ length: distance }), held = new CellSlots();
  return picking((cells, picked, values, partitions) => {
    const places = frames.place(values, partitions), { ids } = partitions;
    held.reserve(frames.nodeLimit + ids.length);
    for (let row = 0; row < ids.length; row++) {
      held.set(frames.push(ids[row], places[row]), cells, row);
      const node = frames.expire(ids[row], places[row]);
      if (node !== NONE) picked.set(row, held, node);
    }
  });
}

export function fillDown(): Running {
  const held = new CellSlots();
  return picking((cells, picked, values, { ids, count }) => {
    const nulls = values.nulls(0);
    held.reserve(count);
    for (let row = 0; row < ids.length; row++) {
      if (!nulls?.[row]) held.set(ids[row], cells, row);
      picked.set(row, held, ids[row]);
    }
  });
}

/** The least or greatest in the order of `sort`. A queue keeps only the cells that no later one beats. */
export function extremes(extent: Extent, descending: boolean): Running {
  const frames = new Frames(extent), held = new CellSlots(), heldKeys = new CellSlots();
  return picking((cells, picked, values, partitions) => {
    const keys = keyCells(values, [{ column: 0, descending }]), places = frames.place(values, partitions);
    const { ids } = partitions, { heads, tails } = frames;
    for (const slots of [held, heldKeys]) slots.reserve(frames.nodeLimit + ids.length);
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row], place = places[row];
      if (Number.isNaN(place)) continue;
      while (frames.expire(id, place) !== NONE);
      if (!isNullKey(keys, row)) {
        while (tails[id] !== NONE && compareKeys(keys, row, heldKeys, tails[id]) < 0) frames.drop(id, tails[id]);
        // In a frame that only grows, the first never leaves.
        if (tails[id] === NONE || extent.length < Infinity) {
          const node = frames.push(id, place);
          held.set(node, cells, row);
          heldKeys.set(node, keys, row);
        }
      }
      if (heads[id] !== NONE) picked.set(row, held, heads[id]);
    }
  });
}
