import { type Cells, compactCells, decodeText } from "../record/cells.ts";

/** For each byte of UTF-8, and the end, how many UTF-16 units come before it. */
function unitOffsets(bytes: Uint8Array): Int32Array {
  const offsets = new Int32Array(bytes.length + 1);
  for (let at = 0, units = 0; at < bytes.length; offsets[++at] = units) {
    const byte = bytes[at];
    if (byte < 0x80 || byte >= 0xc0) units += byte >= 0xf0 ? 2 : 1;
  }
  return offsets;
}

/**
 * Gives a function that turns cells into strings, by slicing one decoding of `bytes`: well-formed UTF-8 at the start of
 * the cells' own bytes. Cells that lie beyond it are decoded together.
 */
export function cellTexts(bytes: Uint8Array): (cells: Cells) => string[] {
  let text: string | undefined, offsets: Int32Array | undefined;
  return (cells) => {
    if (text === undefined) {
      text = decodeText(bytes);
      if (text.length !== bytes.length) offsets = unitOffsets(bytes);
    }
    const beyond: number[] = [], strings = sliceCells(text, offsets, bytes.length, cells, beyond);
    if (beyond.length === 0) return strings;
    const pick = (bounds: Int32Array): Int32Array => new Int32Array(beyond.map((row) => bounds[row]));
    const others = compactCells({ bytes: cells.bytes, starts: pick(cells.starts), ends: pick(cells.ends) });
    cellTexts(others.bytes)(others).forEach((string, index) => strings[beyond[index]] = string);
    return strings;
  };
}

// HOT PATH, once per cell. The plain twin is `ParsedRow.text`.
function sliceCells(
  text: string,
  offsets: Int32Array | undefined,
  byteLength: number,
  { starts, ends }: Cells,
  beyond: number[],
): string[] {
  const strings = new Array<string>(starts.length);
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row], end = ends[row];
    if (end > byteLength) beyond.push(row);
    else strings[row] = offsets ? text.substring(offsets[start], offsets[end]) : text.substring(start, end);
  }
  return strings;
}
