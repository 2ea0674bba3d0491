import { grown } from "./cells.ts";

const LARGEST_STEP_BYTES = 256 << 20;

/**
 * `items`, or a copy with room for `length` and far more. For arrays that are filled from the start: what is not yet
 * written costs nothing, while every copy has the system map its pages anew.
 */
export function withRoomFor<Items extends Int32Array | Uint32Array | Float64Array | Uint8Array>(
  items: Items,
  length: number,
): Items {
  if (length <= items.length) return items;
  return grown(items, length + Math.min(7 * length, LARGEST_STEP_BYTES / items.BYTES_PER_ELEMENT));
}

/** Fills `offsets` after `first` with where items of these lengths end. */
export function addOffsets(offsets: Int32Array, first: number, lengths: Int32Array): void {
  for (let i = 0, end = offsets[first]; i < lengths.length; i++) offsets[first + i + 1] = end += lengths[i];
}
