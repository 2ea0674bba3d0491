import lz4 from "lz4js";
import xxh32 from "lz4js/xxh32.js";
import { viewOf } from "tk/internal";

const MAGIC = 0x184d2204;
const FLAGS = { blockChecksums: 0x10, contentSize: 0x08, contentChecksum: 0x04 };
const IS_STORED = 2 ** 31;

/** One LZ4 frame. The library's own reader of frames verifies no checksum, and misplaces those of blocks. */
export function inflateFrame(frame: Uint8Array, size: number): Uint8Array {
  const view = viewOf(frame), flags = frame[4], into = new Uint8Array(size);
  const hashOf = (bytes: Uint8Array): number => xxh32.hash(0, bytes, 0, bytes.length);
  if (view.getUint32(0, true) !== MAGIC) throw new Error("a buffer is not LZ4");
  let at = flags & FLAGS.contentSize ? 15 : 7, done = 0;
  let isSound = (hashOf(frame.subarray(4, at - 1)) >> 8 & 0xff) === frame[at - 1];
  for (let word; isSound && (word = view.getUint32(at, true)) !== 0;) {
    const block = frame.subarray(at + 4, at += 4 + word % IS_STORED);
    if (flags & FLAGS.blockChecksums) isSound = hashOf(block) === view.getUint32((at += 4) - 4, true);
    if (word >= IS_STORED) into.set(block, done);
    done = word >= IS_STORED ? done + block.length : lz4.decompressBlock(block, into, 0, block.length, done);
  }
  if (isSound && flags & FLAGS.contentChecksum) isSound = hashOf(into) === view.getUint32(at + 4, true);
  if (!isSound) throw new Error("a buffer does not match its checksum");
  if (done !== size) throw new Error("a buffer is not of the length that it declares");
  return into;
}
