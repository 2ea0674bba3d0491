import { type ByteSource, bytesSource } from "tk";
import { readChunks } from "tk/internal";

const MOST_WAITING_BYTES = 64 << 20;

/**
 * A live source that goes on being read while nobody asks. One program often feeds both inputs of a join, and would
 * stall on the one that is not needed yet.
 */
export function readingAhead(source: ByteSource): ByteSource {
  if (source.size !== undefined) return source;
  const chunks = readChunks(source);
  const queue = new ReadableStream<Uint8Array | { failure: unknown }>({
    async pull(controller): Promise<void> {
      const next = await chunks.next().catch((failure) => ({ failure }));
      // A failure takes its turn, since failing the stream would drop what waits in it.
      if ("failure" in next) controller.enqueue(next);
      else if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  }, { highWaterMark: MOST_WAITING_BYTES, size: (chunk) => "failure" in chunk ? 0 : chunk.length });
  async function* queued(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of queue) {
      if ("failure" in chunk) throw chunk.failure;
      yield chunk;
    }
  }
  return { ...bytesSource(queued(), source.name), close: () => source.close() };
}
