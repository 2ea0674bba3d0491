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
