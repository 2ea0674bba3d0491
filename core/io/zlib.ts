import type { Gunzip, ZlibOptions } from "node:zlib";

const CHUNK_BYTES = 256 * 1024;

/**
 * Passes chunks through a stream of `node:zlib`. Not DecompressionStream, which stops at the first member of a file that
 * `cat` or bgzip joined. zlib's own streams stop too, without a word, at padding; what follows that goes to a new one.
 */
export async function* throughZlib(
  chunks: AsyncGenerator<Uint8Array, void>,
  create: (options: ZlibOptions) => Gunzip,
  damaged: (reason: string) => Error,
): AsyncGenerator<Uint8Array, void> {
  let untaken: Uint8Array | undefined, inputFailure: unknown;

  async function feed(stream: Gunzip, closed: Promise<unknown>): Promise<void> {
    try {
      for (let chunk; !stream.destroyed && (chunk = untaken ?? (await chunks.next()).value);) {
        const before = stream.bytesWritten, bytes = chunk;
        await Promise.race([closed, new Promise((resolve) => stream.write(bytes, resolve))]);
        const taken = stream.bytesWritten - before;
        untaken = taken < chunk.length ? chunk.subarray(taken) : undefined;
        if (untaken) break;
      }
      stream.end();
    } catch (error) {
      stream.destroy((inputFailure = error) as Error);
    }
  }

  async function skipPadding(): Promise<void> {
    for (; untaken; untaken = (await chunks.next()).value ?? undefined) {
      const start = untaken.findIndex((byte) => byte !== 0);
      if (start >= 0) return void (untaken = untaken.subarray(start));
    }
  }

  try {
    do {
      const stream = create({ chunkSize: CHUNK_BYTES });
      const fed = feed(stream, new Promise((resolve) => stream.once("close", resolve)));
      try {
        yield* stream;
      } catch (error) {
        throw inputFailure ?? damaged((error as Error).message);
      }
      await fed;
      if (inputFailure) throw inputFailure;
      if (untaken && stream.bytesWritten === 0) throw damaged("it has bytes that belong to no member");
      await skipPadding();
    } while (untaken);
  } finally {
    // Not awaited: a source that is waiting for input ends only when that comes.
    chunks.return().catch(() => {});
  }
}
