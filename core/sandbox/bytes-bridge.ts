// Sources, sinks and chunks across a channel, in either direction.
import { asBytes, type ByteSink, type ByteSource, type Chunks } from "../io/bytes.ts";
import type { Channel, Unchecked } from "./channel.ts";
import { ensure, isOwnArray } from "./validate.ts";

const LONGEST_READ_BYTES = 256 * 1024;

/** A message carries the whole buffer behind a view, and so whatever else lies in it. */
function alone<Items extends ArrayBufferView & { slice(): Items }>(items: Items): Items {
  return items.byteLength === items.buffer.byteLength && items.buffer instanceof ArrayBuffer ? items : items.slice();
}

function checkedBytes(bytes: unknown): Uint8Array {
  ensure(isOwnArray(bytes, Uint8Array), "a chunk must be a string or a Uint8Array");
  return bytes;
}

export function offerSource(channel: Channel, source: ByteSource): unknown {
  const target = channel.offer({
    async read(most): Promise<Uint8Array> {
      const into = new Uint8Array(Math.min(most, LONGEST_READ_BYTES));
      return alone(into.subarray(0, await source.read(into)));
    },
    close: async () => void await source.close(),
  });
  return { target, name: source.name, size: source.size };
}

export function remoteSource(channel: Channel, { target, name, size }: Unchecked): ByteSource {
  return {
    name: String(name),
    size: Number.isSafeInteger(size) && size >= 0 ? size : undefined,
    async read(into): Promise<number> {
      const bytes = checkedBytes(await channel.call(target, "read", into.length));
      ensure(bytes.length <= into.length, "a read gave more than was asked for");
      into.set(bytes);
      return bytes.length;
    },
    close: () => closeRemote(channel, target),
  };
}

export function offerSink(channel: Channel, sink: ByteSink): number {
  return channel.offer({
    write: async (chunk) => void await sink.write(checkedBytes(chunk)),
    finish: async () => void await sink.close(),
    close: async () => void await sink.abort(),
  });
}

export function remoteSink(channel: Channel, target: number): ByteSink {
  return {
    write: (chunk) => channel.call(target, "write", alone(asBytes(chunk))),
    close: () => channel.call(target, "finish"),
    abort: () => closeRemote(channel, target),
  };
}

export function offerChunks(channel: Channel, chunks: Chunks): number {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  return channel.offer({
    async next(): Promise<unknown> {
      const { done, value } = await iterator.next();
      return done ? undefined : value instanceof Uint8Array || typeof value === "string" ? alone(asBytes(value)) : null;
    },
    close: async () => void await iterator.return?.(),
  });
}

export async function* remoteChunks(channel: Channel, target: number): AsyncGenerator<Uint8Array> {
  try {
    for (let chunk; (chunk = await channel.call(target, "next")) !== undefined;) yield checkedBytes(chunk);
  } finally {
    await closeRemote(channel, target);
  }
}

const CLOSING_MS = 1000;

/** Closing must neither hide why a run ended nor wait for ever on a side that is stuck. */
export async function closeRemote(channel: Channel, target: number): Promise<void> {
  let timer;
  const patience = new Promise((resolve) => timer = setTimeout(resolve, CLOSING_MS));
  await Promise.race([channel.call(target, "close").catch(() => {}), patience]);
  clearTimeout(timer);
}
