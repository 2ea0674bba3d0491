import { Arena, Kernel, scratchFor } from "../wasm/arena.ts";
import snappy from "../wasm/built/snappy.ts";

const kernel = new Kernel<{ compress(start: number, end: number, to: number, table: number): number }>(snappy);
/** A copy reaches no further back than this. */
const FRAGMENT_BYTES = 1 << 16;
const TABLE = scratchFor(FRAGMENT_BYTES), OUTPUT = TABLE + (1 << 14);
let arena: Arena | undefined;

/** The most bytes that Snappy makes of so many. */
export function snappyBound(byteLength: number): number {
  return 32 + byteLength + Math.ceil(byteLength / 6);
}

/** Compresses one block in Snappy's raw format, and gives its length. `into` must hold `snappyBound` bytes. */
export function snappyInto(bytes: Uint8Array, into: Uint8Array): number {
  arena ??= new Arena(OUTPUT + scratchFor(snappyBound(FRAGMENT_BYTES)), 0);
  const { compress } = arena.kernel(kernel);
  let length = 0, size = bytes.length;
  for (; size > 127; size >>>= 7) into[length++] = size | 128;
  into[length++] = size;
  for (let at = 0; at < bytes.length; at += FRAGMENT_BYTES) {
    const fragment = bytes.subarray(at, at + FRAGMENT_BYTES);
    arena.bytes.set(fragment);
    const end = compress(0, fragment.length, OUTPUT, TABLE);
    into.set(arena.bytes.subarray(OUTPUT, end), length);
    length += end - OUTPUT;
  }
  return length;
}
