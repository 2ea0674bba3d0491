import { InputError } from "../errors.ts";
import { asBytes, type ByteSource, bytesSource, type Chunks, fromStart, readChunks } from "./bytes.ts";
import { startingWith } from "./peek.ts";

const GZIP = "\x1f\x8b\x08";
/** The second is the frame that pzstd puts first. */
const ZSTD = ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"];

/** Undoes gzip and zstd, which are known by their first bytes and not by a name. */
export async function decompressed(compressed: ByteSource): Promise<ByteSource> {
  const { signature, source } = await startingWith(compressed, [GZIP, ...ZSTD]);
  const { live } = compressed;
  if (signature === undefined) return live ? { ...source, live } : source;
  const undo = signature === GZIP ? gunzip : (await import("./zstd.ts")).unzstd;
  const undone = (from: ByteSource): ByteSource => bytesSource(undo(from), from.name);
  return { ...undone(source), live, again: source.readAt && (() => undone(fromStart(source)!)) };
}

async function* gunzip(source: ByteSource): AsyncGenerator<Uint8Array> {
  try {
    yield* throughZlib(readChunks(source), "createGunzip");
  } catch (error) {
    if (!String((error as { code?: string }).code).startsWith("Z_")) throw error;
    throw new InputError(`Cannot undo gzip: ${(error as Error).message}`, {
      at: { source: source.name },
      hint: "The file is damaged or cut short",
    });
  }
}

export function gzip(chunks: Chunks): Chunks {
  return throughZlib(chunks, "createGzip");
}

/** Not DecompressionStream, which stops at the first member of a file that `cat` or bgzip joined. */
async function* throughZlib(chunks: Chunks, codec: "createGzip" | "createGunzip"): AsyncGenerator<Uint8Array> {
  const stream = (await import("node:zlib"))[codec]({ chunkSize: 256 * 1024 });
  async function feed(): Promise<void> {
    for await (const chunk of chunks) {
      await new Promise((resolve) => stream.write(asBytes(chunk), resolve));
      if (stream.destroyed) return;
    }
    stream.end();
  }
  feed().catch((error) => stream.destroy(error));
  yield* stream;
}
