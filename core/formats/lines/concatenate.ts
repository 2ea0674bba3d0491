import { type Cells, copyBytes } from "../../base/cells.ts";
import { joinCells, type RecordPart } from "../../io/join-cells.ts";

/** Verbatim parts, the first with no prefix, as one cell for each of `count` records. A single part is not copied. */
export function concatenateCells(parts: readonly RecordPart[], count: number): Cells {
  if (parts.length === 1) return parts[0].cells;
  const offsets = new Int32Array(count + 1);
  for (const { prefix, cells: { starts, ends } } of parts) {
    for (let row = 0; row < count; row++) offsets[row + 1] += prefix.length + ends[row] - starts[row];
  }
  for (let row = 0; row < count; row++) offsets[row + 1] += offsets[row];
  const bytes = new Uint8Array(offsets[count]);
  let at = 0;
  for (const piece of joinCells({ parts, suffix: new Uint8Array(0) }, count)) {
    at = copyBytes(piece, 0, piece.length, bytes, at);
  }
  return { bytes, starts: offsets.subarray(0, -1), ends: offsets.subarray(1) };
}
