import { type Cells, encodeText } from "../base/cells.ts";
import type { ColumnFormat } from "./column-format.ts";
import { announce } from "./reading-log.ts";
import type { TypedData } from "./types.ts";

const USUAL_MARKER = /^(?:#?n\/?a|n\.a\.|<na>|nat|\(?null\)?|none|nil|\\N|-{1,3}|[–—…?]|\.{1,3}|\*{1,7})$/i;
/** In bytes, with a little room for spaces. */
export const LONGEST_USUAL_MARKER = 10;

export function isUsualMarker(text: string): boolean {
  return text.length <= LONGEST_USUAL_MARKER && USUAL_MARKER.test(text.trim());
}

/** Whether a cell that is being read as a number or a date stands for none. */
export function isMissing(text: string, format: ColumnFormat): boolean {
  if (format.nulls) return format.nulls.includes(text.trim());
  if (format.isPlain || !isUsualMarker(text)) return false;
  announce(format, "missing", text.trim());
  return true;
}

/** The same stored numbers, null where they are one of `markers`. */
export function withMarkedNumbers(data: TypedData, markers: readonly number[]): TypedData {
  const { values } = data;
  let nulls: Uint8Array | undefined;
  for (const marker of markers) {
    const wanted = values instanceof Float32Array ? Math.fround(marker) : marker;
    for (let row = 0; row < values.length; row++) {
      // Loose, so that a bigint is compared by its value.
      if (values[row] == wanted) (nulls ??= data.nulls?.slice() ?? new Uint8Array(values.length))[row] = 1;
    }
  }
  return nulls ? { values, nulls } : data;
}

/** The same cells, null where they are one of `markers`. They keep their text, so that it is written back. */
export function withMarkedNulls(cells: Cells, markers: readonly string[]): Cells {
  const { bytes, starts, ends } = cells;
  let nulls: Uint8Array | undefined;
  for (const marker of markers.map(encodeText)) {
    for (let row = 0; row < starts.length; row++) {
      let start = starts[row], end = ends[row], same = 0;
      while (start < end && bytes[start] === 32) start++;
      while (start < end && bytes[end - 1] === 32) end--;
      if (end - start !== marker.length) continue;
      while (same < marker.length && bytes[start + same] === marker[same]) same++;
      if (same === marker.length) (nulls ??= cells.nulls?.slice() ?? new Uint8Array(starts.length))[row] = 1;
    }
  }
  return nulls ? { ...cells, nulls } : cells;
}
