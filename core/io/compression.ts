import { InputError } from "../errors.ts";
import { asBytes, type ByteSource, bytesSource, type Chunks, readChunks } from "./bytes.ts";
import { peek } from "./peek.ts";

const GZIP_MAGIC = [0x1f, 0x8b, 0x08];

/** Undoes gzip, which is known by its first bytes and not by a name. */
export async function decompressed(compressed: ByteSource): Promise<ByteSource> {
  // One byte at first, so that live input that is not compressed never waits for a second.
  const first = await peek(compressed, 1, () => false);
  if (first.sample[0] !== GZIP_MAGIC[0]) return first.source;
  const { sample, source } = await peek(first.source, GZIP_MAGIC.length, () => true);
  if (!GZIP_MAGIC.every((byte, index) => sample[index] === byte)) return source;
  return bytesSource(gunzip(source), source.name);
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
