/** The codecs of pages and buffers. They are the runtime's, which verify a checksum where there is one. */

import { ZSTD_OPTIONS, ZstdFrames } from "tk/internal";

/** Loaded when first needed, since that takes longer than a small job. */
function zlib(): typeof import("node:zlib") {
  // deno-lint-ignore no-process-global
  return process.getBuiltinModule("node:zlib");
}

export function crc32(bytes: Uint8Array): number {
  return zlib().crc32(bytes);
}

/** Not a Node Buffer, whose `slice` makes no copy. */
function plainBytes({ buffer, byteOffset, length }: Uint8Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}

function limitTo(size: number): { maxOutputLength: number; chunkSize: number } {
  return { maxOutputLength: Math.max(1, size), chunkSize: Math.max(64, size + 1) };
}

export function gunzip(bytes: Uint8Array, size: number): Uint8Array {
  return plainBytes(zlib().gunzipSync(bytes, limitTo(size)));
}

export function unbrotli(bytes: Uint8Array, size: number): Uint8Array {
  return plainBytes(zlib().brotliDecompressSync(bytes, limitTo(size)));
}

export function unzstd(bytes: Uint8Array, size: number): Uint8Array {
  const frames = new ZstdFrames((reason) => new Error(reason)), whole = new Uint8Array(size);
  let done = 0;
  for (const frame of frames.cut(bytes)) {
    const part = zlib().zstdDecompressSync(frame.bytes, { ...limitTo(size - done), ...ZSTD_OPTIONS });
    whole.set(part, done);
    done += part.length;
  }
  frames.end();
  if (done !== size) throw new Error("a block is not of the length that it declares");
  return whole;
}
