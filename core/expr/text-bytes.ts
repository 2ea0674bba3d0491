/** HOT PATH, once per row: work on text as its UTF-8 bytes, whose order is that of code points. No string is made. */

import type { Cells } from "../base/cells.ts";

/** Gives 1 or 0 for each row. */
export type TextTest = (text: Cells, part: Cells) => Uint8Array;

function sameBytes(a: Uint8Array, aStart: number, b: Uint8Array, bStart: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (a[aStart + i] !== b[bStart + i]) return false;
  return true;
}

export function equalCells({ bytes, starts, ends }: Cells, other: Cells): Uint8Array {
  const flags = new Uint8Array(starts.length), { bytes: otherBytes, starts: otherStarts, ends: otherEnds } = other;
  for (let row = 0; row < flags.length; row++) {
    const length = otherEnds[row] - otherStarts[row];
    if (ends[row] - starts[row] === length && sameBytes(bytes, starts[row], otherBytes, otherStarts[row], length)) {
      flags[row] = 1;
    }
  }
  return flags;
}

export function cellsStartWith(text: Cells, part: Cells): Uint8Array {
  const ends = new Int32Array(text.ends.length);
  for (let row = 0; row < ends.length; row++) {
    ends[row] = Math.min(text.ends[row], text.starts[row] + part.ends[row] - part.starts[row]);
  }
  return equalCells({ ...text, ends }, part);
}

export function cellsEndWith(text: Cells, part: Cells): Uint8Array {
  const starts = new Int32Array(text.starts.length);
  for (let row = 0; row < starts.length; row++) {
    starts[row] = Math.max(text.starts[row], text.ends[row] - part.ends[row] + part.starts[row]);
  }
  return equalCells({ ...text, starts }, part);
}

/**
 * 0 for each cell that surely lacks the ASCII `part` in any mix of cases. A cell that is not ASCII may always have it, since
 * the Kelvin sign is a `k`.
 */
export function cellsMayContainCaseless({ bytes, starts, ends }: Cells, part: Uint8Array): Uint8Array {
  const flags = new Uint8Array(starts.length), lower = part.map((byte) => byte | 32), { 0: first, length } = lower;
  for (let row = 0; row < flags.length; row++) {
    const end = ends[row];
    let at = end - starts[row] < length ? end : starts[row];
    for (; at < end && bytes[at] < 128; at++) {
      if ((bytes[at] | 32) !== first || at + length > end) continue;
      let same = 1;
      while (same < length && (bytes[at + same] | 32) === lower[same]) same++;
      if (same === length) break;
    }
    flags[row] = +(at < end);
  }
  return flags;
}

const [QUOTE, BACKSLASH, COMMA, SPACE, OPEN, CLOSE] = Array.from('"\\, []', (character) => character.charCodeAt(0));

/** Each cell's pieces as a JSON array. Undefined if any needs an escape, or if they could pass `mostBytes`. */
export function splitToJson(
  { bytes, starts, ends }: Cells,
  separator: Uint8Array,
  mostBytes: number,
): Cells | undefined {
  const offsets = new Int32Array(starts.length + 1), { 0: first, length } = separator;
  let room = 0, to = 0;
  // At worst each byte is a separator, and becomes three.
  for (let row = 0; row < starts.length; row++) room += 3 * (ends[row] - starts[row]) + 4;
  if (room > mostBytes) return undefined;
  const json = new Uint8Array(room);
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row], end = ends[row];
    json[to++] = OPEN;
    if (start < end) json[to++] = QUOTE;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === first && at + length <= end && sameBytes(bytes, at, separator, 0, length)) {
        json[to++] = QUOTE;
        json[to++] = COMMA;
        json[to++] = QUOTE;
        at += length - 1;
      } else if (byte < SPACE || byte === QUOTE || byte === BACKSLASH) return undefined;
      else json[to++] = byte;
    }
    if (start < end) json[to++] = QUOTE;
    json[to++] = CLOSE;
    offsets[row + 1] = to;
  }
  return { bytes: json.subarray(0, to), starts: offsets.subarray(0, -1), ends: offsets.subarray(1) };
}

/** Negative if the row's cell in `a` comes before that in `b`, and 0 if they are the same. */
export function orderOfCells(a: Cells, b: Cells, row: number): number {
  const aStart = a.starts[row], bStart = b.starts[row], aLength = a.ends[row] - aStart, bLength = b.ends[row] - bStart;
  for (let i = 0; i < aLength && i < bLength; i++) {
    const difference = a.bytes[aStart + i] - b.bytes[bStart + i];
    if (difference !== 0) return difference;
  }
  return aLength - bLength;
}
