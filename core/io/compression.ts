import { InputError } from "../base/errors.ts";
import { asBytes, type ByteSource, bytesSource, type Chunks, fromStart, readChunks } from "./bytes.ts";
import { startingWith } from "./peek.ts";
import { throughZlib } from "./zlib.ts";

export type Codec = "gzip" | "zstd" | "br" | "deflate";
/** Of a whole file. */
export type Compression = "gzip" | "zstd" | "none";

const ZSTD_CHECKSUM_FLAG = 201;
const GZIP = "\x1f\x8b\x08";
/** A frame of data, or one of the sixteen kinds that a reader skips. */
const ZSTD = ["\x28\xb5\x2f\xfd", ...Array.from("PQRSTUVWXYZ[\\]^_", (first) => `${first}\x2a\x4d\x18`)];

/** What a source's first bytes say, and the source from its start. */
export async function findCompression(unread: ByteSource): Promise<{ codec: Compression; source: ByteSource }> {
  const { signature, source } = await startingWith(unread, [GZIP, ...ZSTD]);
  return { codec: signature === undefined ? "none" : signature === GZIP ? "gzip" : "zstd", source };
}

/**
 * Undoes gzip and zstd, which are known by their first bytes and not by a name. Given the source's `path`, another thread
 * does the work.
 */
export async function decompressed(compressed: ByteSource, path?: string): Promise<ByteSource> {
  const { codec, source } = await findCompression(compressed), { live, charset } = compressed;
  if (codec === "none") return live ? { ...source, live } : source;
  const aside = path === undefined ? undefined : await import("./inflate-aside.ts");
  const undone = (from: ByteSource): ByteSource => {
    const inPlace = (): AsyncIterable<Uint8Array> => inflate(from, codec);
    const plain = bytesSource(aside?.inflateAside({ path: path!, codec }, inPlace) ?? inPlace(), from.name);
    return { ...plain, close: async () => void (await plain.close(), await from.close()) };
  };
  return { ...undone(source), live, charset, again: source.readAt && (() => undone(fromStart(source)!)) };
}

/** All that a source holds: every member or frame, each checked against any checksum that it has. */
export async function* inflate(source: ByteSource, codec: Codec): AsyncGenerator<Uint8Array> {
  const damaged = (reason: string): Error =>
    new InputError(`Cannot undo ${codec}: ${reason.replace(/^Zstd decompress error: /, "")}`, {
      at: { source: source.name },
      hint: "The file is damaged or cut short",
    });
  const zlib = await import("node:zlib"), chunks = readChunks(source);
  if (codec !== "zstd") {
    const create = { gzip: zlib.createGunzip, br: zlib.createBrotliDecompress, deflate: zlib.createInflate }[codec];
    return yield* throughZlib(chunks, create, damaged);
  }
  const { ZSTD_OPTIONS, ZstdFrames } = await import("./zstd.ts"), frames = new ZstdFrames(damaged);
  async function* pieces(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunks) for (const { bytes } of frames.cut(chunk)) yield bytes;
    frames.end();
  }
  yield* throughZlib(pieces(), (options) => zlib.createZstdDecompress({ ...options, ...ZSTD_OPTIONS }), damaged);
}

/** The compression that a file's name asks for. */
export function compressionOf(name: string): Compression {
  return /\.gz$/i.test(name) ? "gzip" : /\.zst$/i.test(name) ? "zstd" : "none";
}

export async function* compress(chunks: Chunks, codec: "gzip" | "zstd"): AsyncGenerator<Uint8Array> {
  async function* pieces(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunks) yield asBytes(chunk);
  }
  const zlib = await import("node:zlib"), params = { [ZSTD_CHECKSUM_FLAG]: 1 };
  yield* throughZlib(
    pieces(),
    (options) => codec === "gzip" ? zlib.createGzip(options) : zlib.createZstdCompress({ ...options, params }),
    (reason) => new Error(reason),
  );
}
