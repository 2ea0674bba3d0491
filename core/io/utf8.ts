import type { Cells } from "../base/cells.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../wasm/arena.ts";
import utf8Check from "../wasm/built/utf8-check.ts";
import { StagedCells } from "../wasm/stage-cells.ts";

const kernel = new Kernel<Record<"validEnd" | "firstInvalid", (...words: number[]) => number>>(utf8Check);

/** The first row whose cell is not well-formed UTF-8, or -1. */
export function firstNonUtf8(cells: Cells): number {
  const staged = new StagedCells(cells);
  const arena = workspace(arenaHolding(cells.bytes), (candidate) => staged.scratchNeeded(candidate));
  const { bytes, starts, ends } = staged.addressesIn(arena);
  return arena.kernel(kernel).firstInvalid(bytes, starts, ends, cells.starts.length);
}

/** Gives a function that says where the well-formed UTF-8 from an offset ends. It holds until any other kernel runs. */
export function utf8Checker(bytes: Uint8Array): (from: number) => number {
  const arena = arenaHolding(bytes) ?? workspace(undefined, () => scratchFor(bytes.length));
  const start = arena.stage(bytes), { validEnd } = arena.kernel(kernel);
  return (from) => validEnd(start + from, start + bytes.length) - start;
}

/** Whether the bytes from `at` to the end are a character's start, which more bytes could complete. */
export function isCutCharacter(bytes: Uint8Array, at: number): boolean {
  const first = bytes[at], length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (first < 0xc2 || first > 0xf4 || bytes.length - at >= length) return false;
  return bytes.subarray(at + 1).every((byte) => (byte & 0xc0) === 0x80);
}
