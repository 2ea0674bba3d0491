import lz4 from "lz4js";
import { viewOf } from "../shared/bytes.ts";

const MAGIC = 0x184d2204;
const FLAGS = { blockChecksums: 0x10, contentSize: 0x08 };
const IS_STORED = 2 ** 31;

/** Fills `into` from one LZ4 frame. The library's own reader of frames misplaces the checksums of blocks. */
export function inflateFrame(frame: Uint8Array, into: Uint8Array): void {
  const view = viewOf(frame), flags = frame[4];
  if (view.getUint32(0, true) !== MAGIC) throw new Error("a buffer is not LZ4");
  let at = flags & FLAGS.contentSize ? 15 : 7, done = 0;
  for (let word; (word = view.getUint32(at, true)) !== 0;) {
    const block = frame.subarray(at + 4, at += 4 + word % IS_STORED);
    if (word >= IS_STORED) into.set(block, done);
    done = word >= IS_STORED ? done + block.length : lz4.decompressBlock(block, into, 0, block.length, done);
    if (flags & FLAGS.blockChecksums) at += 4;
  }
  if (done !== into.length) throw new Error("a buffer is not of the length that it declares");
}
