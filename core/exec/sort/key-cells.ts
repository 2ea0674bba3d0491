import { bytesOf, viewOf } from "../../base/cells.ts";
import type { SortKey } from "../../plan/fragment.ts";
import type { Batch } from "../../vector/batch.ts";
import type { RawCells } from "../../vector/raw-cells.ts";
import { EMPTY_MARK, SortKeys } from "./sort-keys.ts";

/** Sort keys as cells, so that they can be held as any other. */
export type KeyCells = RawCells & { readonly view: DataView };

export function keyCells(batch: Batch, keys: readonly SortKey[]): KeyCells {
  const encoded = new SortKeys(keys);
  encoded.add(batch);
  const bytes = bytesOf(encoded.words), offsets = encoded.offsets.slice(0, batch.length + 1);
  for (let row = 0; row < offsets.length; row++) offsets[row] *= 4;
  return { bytes, view: viewOf(bytes), starts: offsets.subarray(0, -1), ends: offsets.subarray(1) };
}

export function isNullKey({ view, starts }: KeyCells, row: number): boolean {
  return view.getInt32(starts[row], true) === EMPTY_MARK;
}

/** Negative if the first comes first. No key is the start of another. */
export function compareKeys(left: KeyCells, leftRow: number, right: KeyCells, rightRow: number): number {
  const { view } = left, rightView = right.view, end = left.ends[leftRow];
  for (let at = left.starts[leftRow], rightAt = right.starts[rightRow]; at < end; at += 4, rightAt += 4) {
    const difference = view.getInt32(at, true) - rightView.getInt32(rightAt, true);
    if (difference !== 0) return difference;
  }
  return 0;
}
