import { type Cells, CellsBuilder, cellText } from "tk";
import type { SchemaField } from "../table-schema/schema.ts";
import { MOST_RANKED_DIGITS } from "../types/numbers.ts";

export const Lack = { none: 0, missing: 1, unreadable: 2 } as const;

/** A column with one spelling for each value, so that values compare as bytes. */
export interface Values {
  /** Empty where there is no value. */
  readonly cells: Cells;
  /** The `Lack` of each cell, if any lacks a value. */
  readonly lacks?: Uint8Array;
}

/** Dates and flags repeat, and are slow to respell. */
const MOST_REMEMBERED = 10_000, LONGEST_REMEMBERED = 40;
const MINUS = 45, ZERO = 48;

/** Whether the bytes are an integer that is its own key: with no plus, space or leading zero, and not vast. */
function isTidyInteger(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (first === end || bytes[first] === ZERO) return end - start === 1 && first === start;
  if (end - first > MOST_RANKED_DIGITS) return false;
  for (let at = first; at < end; at++) if ((bytes[at] - ZERO) >>> 0 > 9) return false;
  return true;
}

/** Gives a field's values. The cells themselves serve wherever they are already spelled as the keys are. */
export function valueReader({ type, missingValues }: SchemaField): (cells: Cells) => Values {
  const markers = missingValues.map((text) => new TextEncoder().encode(text));
  const isText = type.plain === "text", isNumber = type.plain === "integer" || type.plain === "number";

  const remembered = new Map<string, string | undefined>();

  function keyOf(text: string): string | undefined {
    const key = remembered.get(text) ?? type.read(text)?.key;
    if (remembered.size < MOST_REMEMBERED && text.length <= LONGEST_REMEMBERED) remembered.set(text, key);
    return key;
  }

  function isMarker(bytes: Uint8Array, start: number, end: number): boolean {
    for (let index = 0; index < markers.length; index++) {
      const marker = markers[index];
      if (marker.length !== end - start) continue;
      let same = 0;
      while (same < marker.length && marker[same] === bytes[start + same]) same++;
      if (same === marker.length) return true;
    }
    return false;
  }

  return (cells) => {
    const { bytes, starts, ends, nulls } = cells, count = starts.length;
    let lacks: Uint8Array | undefined, respelled: CellsBuilder | undefined;
    for (let row = 0; row < count; row++) {
      const start = starts[row], end = ends[row];
      let key: string | undefined;
      if (nulls?.[row] || isMarker(bytes, start, end)) {
        (lacks ??= new Uint8Array(count))[row] = Lack.missing;
        if (end > start) key = "";
      } else if (!isText && !(isNumber && isTidyInteger(bytes, start, end))) {
        key = keyOf(cellText(cells, row));
        if (key === undefined) (lacks ??= new Uint8Array(count))[row] = Lack.unreadable;
        key ??= "";
      }
      if (key === undefined) {
        respelled?.pushBytes(bytes, start, end);
        continue;
      }
      respelled ??= new CellsBuilder(count);
      for (let done = respelled.length; done < row; done++) respelled.pushBytes(bytes, starts[done], ends[done]);
      respelled.pushText(key);
    }
    return { cells: respelled?.finish() ?? cells, lacks };
  };
}
