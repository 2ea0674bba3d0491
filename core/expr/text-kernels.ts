/** Functions of text that work on its UTF-8 bytes. Each gives undefined for cells that it must leave to its plain twin. */

import { type Cells, cellText, encodeText } from "../base/cells.ts";
import { firstNonUtf8 } from "../io/utf8.ts";
import { type Arena, arenaHolding, Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import text from "../wasm/built/text.ts";
import { StagedCells } from "../wasm/stage-cells.ts";

const kernel = new Kernel<Record<"contain" | "findPieces" | "changeCase", (...words: number[]) => number>>(text);

/** A search costs the text's length times the part's at worst, so it is for short parts. */
export const LONGEST_SEARCH = 32;
/** Text that is longer than this on average is as quickly changed as strings. */
const USUAL_CELL_BYTES = 256;

/** The arena for a call with `resultBytes` of scratch, and the call's first arguments. */
function prepare(
  cells: Cells,
  resultBytes: number,
): { arena: Arena; at: number; words: number[]; staged: StagedCells } {
  const staged = new StagedCells(cells), own = scratchFor(resultBytes) + scratchFor(4 * LONGEST_SEARCH);
  const arena = workspace(arenaHolding(cells.bytes), (candidate) => staged.scratchNeeded(candidate) + own);
  const { bytes, starts, ends } = staged.addressesIn(arena);
  return { arena, at: arena.allocate(resultBytes), words: [bytes, starts, ends, cells.starts.length], staged };
}

/** 1 for each cell that has `part`, of up to `LONGEST_SEARCH` characters. */
export function cellsContain(cells: Cells, part: string): Uint8Array {
  const count = cells.starts.length, bytes = encodeText(part);
  if (part === "") return new Uint8Array(count).fill(1);
  const { arena, at, words } = prepare(cells, count);
  arena.kernel(kernel).contain(...words, arena.stage(bytes), bytes.length, at);
  return arena.bytes.slice(at, at + count);
}

/** No text is copied. */
export function splitCells(cells: Cells, separator: string, place: number): Cells | undefined {
  const isUsual = separator !== "" && separator.length <= LONGEST_SEARCH && separator.isWellFormed();
  if (!isUsual || place === 0 || (place | 0) !== place || firstNonUtf8(cells) >= 0) return undefined;
  const count = cells.starts.length,
    bytes = encodeText(separator),
    { arena, at, words, staged } = prepare(cells, 8 * count);
  arena.kernel(kernel).findPieces(...words, arena.stage(bytes), bytes.length, place, at);
  const offsets = arena.words.slice(at / 4, at / 4 + 2 * count);
  return { bytes: staged.bytes, starts: offsets.subarray(0, count), ends: offsets.subarray(count) };
}

/** `first` is the first of the letters to change. */
export function changeCase(cells: Cells, first: "a" | "A"): Cells | undefined {
  const count = cells.starts.length, textAt = 4 * count + 4, most = textAt + USUAL_CELL_BYTES * count;
  const { arena, at, words } = prepare(cells, most);
  arena.words[at / 4] = 0;
  if (!arena.kernel(kernel).changeCase(...words, first.charCodeAt(0), at + textAt, at + most, at + 4)) return undefined;
  const { buffer } = arena.bytes.slice(at, at + textAt + arena.words[at / 4 + count]);
  const [starts, ends] = [new Int32Array(buffer, 0, count), new Int32Array(buffer, 4, count)];
  return { bytes: new Uint8Array(buffer, textAt), starts, ends };
}

function isSpace(byte: number): boolean {
  return byte === 32 || byte >= 9 && byte <= 13;
}

export function trimCells(cells: Cells, atStart: boolean, atEnd: boolean): Cells | undefined {
  if (firstNonUtf8(cells) >= 0) return undefined;
  const { bytes } = cells, starts = cells.starts.slice(), ends = cells.ends.slice(), trimmed = { bytes, starts, ends };
  for (let row = 0; row < starts.length; row++) {
    let start = starts[row], end = ends[row];
    while (atStart && start < end && isSpace(bytes[start])) start++;
    while (atEnd && start < end && isSpace(bytes[end - 1])) end--;
    starts[row] = start;
    ends[row] = end;
    // Unicode has more spaces.
    if (start < end && (bytes[start] | bytes[end - 1]) > 127 && /^\s|\s$/.test(cellText(trimmed, row))) {
      return undefined;
    }
  }
  return trimmed;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** The `length` characters from `start`, which counts from 1, or from the end if negative. */
export function sliceCells(cells: Cells, start: number, length: number): Cells | undefined {
  if (start === 0 || firstNonUtf8(cells) >= 0) return undefined;
  const { bytes } = cells, starts = new Int32Array(cells.starts.length), ends = new Int32Array(starts.length);
  function forward(at: number, end: number, count: number): number {
    for (; count > 0 && at < end; count--) do at++; while (at < end && isContinuation(bytes[at]));
    return at;
  }
  for (let row = 0; row < starts.length; row++) {
    const first = cells.starts[row], end = cells.ends[row];
    let at = start > 0 ? forward(first, end, start - 1) : end;
    for (let count = start; count < 0 && at > first; count++) do at--; while (isContinuation(bytes[at]));
    starts[row] = at;
    ends[row] = length >= end - at ? end : forward(at, end, length);
  }
  return { bytes, starts, ends };
}

export function countCharacters(cells: Cells): Float64Array | undefined {
  if (firstNonUtf8(cells) >= 0) return undefined;
  const { bytes, starts, ends } = cells, counts = new Float64Array(starts.length);
  for (let row = 0; row < counts.length; row++) {
    let count = 0;
    for (let at = starts[row], end = ends[row]; at < end; at++) count += +!isContinuation(bytes[at]);
    counts[row] = count;
  }
  return counts;
}
