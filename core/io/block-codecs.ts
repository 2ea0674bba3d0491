export type BlockCodec = "snappy" | "zstd" | "gzip" | "none";

/** Blocks back to back. */
export interface Blocks {
  readonly bytes: Uint8Array;
  readonly ends: readonly number[];
}

/** Compresses each block by itself. The result takes their memory, if it fits there. */
export async function compressBlocks({ bytes, ends }: Blocks, codec: BlockCodec): Promise<Blocks> {
  if (codec === "none") return { bytes, ends };
  const compress = codec === "snappy" ? await snappyCompressor(ends) : await zlibCompressor(codec);
  const blocks = ends.map((end, index) => compress(bytes.subarray(ends[index - 1] ?? 0, end)));
  return joinBlocks(blocks.map((block) => [block]), bytes);
}

/** Blocks that are each made of pieces, in `room` if they fit there. */
export function joinBlocks(blocks: readonly (readonly Uint8Array[])[], room: Uint8Array): Blocks {
  const total = blocks.flat().reduce((sum, piece) => sum + piece.length, 0);
  const bytes = total <= room.length ? room : new Uint8Array(total + (total >> 3));
  let end = 0;
  const ends = blocks.map((pieces) => {
    for (const piece of pieces) bytes.set(piece, (end += piece.length) - piece.length);
    return end;
  });
  return { bytes, ends };
}

type Compress = (bytes: Uint8Array) => Uint8Array;
let snappyRoom = new Uint8Array(0);

async function snappyCompressor(ends: readonly number[]): Promise<Compress> {
  const { snappyBound, snappyInto } = await import("./snappy.ts");
  const most = snappyBound(ends.at(-1) ?? 0) + ends.length * snappyBound(1);
  if (most > snappyRoom.length) snappyRoom = new Uint8Array(most + (most >> 3));
  let end = 0;
  return (bytes) => snappyRoom.subarray(end, end += snappyInto(bytes, snappyRoom.subarray(end)));
}

async function zlibCompressor(codec: "zstd" | "gzip"): Promise<Compress> {
  const zlib = await import("node:zlib"), compress = codec === "zstd" ? zlib.zstdCompressSync : zlib.gzipSync;
  return (bytes) => compress(bytes, { chunkSize: Math.max(1 << 14, bytes.length >> 1) });
}
