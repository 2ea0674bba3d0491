import { encodeText, grown } from "../base/cells.ts";
import { UsageError } from "../base/errors.ts";
import type { Scheduler } from "./splittable.ts";

/** Bytes to read, from a file, a pipe or a socket. The reader brings the memory, so nothing is copied twice. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  /** The length in bytes, known only where all of it is at hand and a read never waits. */
  readonly size?: number;
  /** Puts what has arrived at the start of `into`, waiting for one byte at least. Gives 0 only at the end. */
  read(into: Uint8Array): number | Promise<number>;
  /** As `read`, but from a given byte. Only a file has it, and once it is used `read` must not be. */
  readAt?(into: Uint8Array, position: number): number | Promise<number>;
  /** @internal As `readAt`, but it never waits. */
  readAtBlocking?(into: Uint8Array, position: number): number;
  /** @internal Where a server turns out to send any part of it: a way to ask. Once that is given `read` must not be used. */
  byRanges?(): Promise<RangeReader | undefined>;
  /** The same bytes from their start, which a compressed file can give. Once it is used `read` must not be. */
  again?(): ByteSource;
  /** As `read`, but holds up the whole process while it waits. Much cheaper where a byte is read at a time. */
  readBlocking?(into: Uint8Array): number;
  /** Says that it has no end of its own, as a socket has none. The host then takes an interrupt for its end. */
  readonly live?: boolean;
  /**
   * Where bytes come as datagrams or messages: all that have arrived, waiting for one at least. Gives none only at the
   * end, which after `close` follows those that had arrived. Use either this or `read`.
   */
  receive?(): Promise<readonly Message[]>;
  /** @internal The encoding that its text was sent as. */
  readonly charset?: string;
  /** @internal The path of the file that holds these very bytes. */
  readonly file?: string;
  /** @internal */
  readonly scheduler?: Scheduler;
  /** May be called more than once, and while a read waits. */
  close(): void | Promise<void>;
}

/** @internal */
export interface RangeReader {
  readonly size: number;
  read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
}

export interface Message {
  readonly bytes: Uint8Array;
  /** When it arrived, in microseconds since 1970. */
  readonly time: number;
}

export interface ByteSink {
  /** Writes all of `chunk`, whose memory the caller may reuse once this has settled. */
  write(chunk: Uint8Array): void | Promise<void>;
  /**
   * As `write`, where it matters which bytes make a record: each ends at the next offset in `ends`. With `mayDrop`, a
   * slow client loses whole records rather than hold up the writer.
   */
  send?(records: Uint8Array, ends: readonly number[], mayDrop: boolean): void | Promise<void>;
  /** Where it serves clients: settles once this many are connected. */
  awaitClients?(count: number): Promise<void>;
  /** Ends a successful run. A file is put in place only now. */
  close(): void | Promise<void>;
  /** Ends a failed run, and leaves behind nothing half-written that can be taken back. */
  abort(): void | Promise<void>;
}

/** Output in pieces. tk is done with a piece by the time that it asks for the next. */
export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

const CHUNK_BYTES = 256 * 1024;

export function asBytes(chunk: Uint8Array | string): Uint8Array {
  return typeof chunk === "string" ? encodeText(chunk) : chunk;
}

/** A source that gives text, bytes, or chunks of either, such as a Web Stream's. */
export function bytesSource(content: string | Uint8Array | Chunks, name = "input"): ByteSource {
  const whole = typeof content === "string" || content instanceof Uint8Array ? asBytes(content) : undefined;
  const chunks = whole ? [whole] : content as Chunks;
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  let pending: Uint8Array = new Uint8Array(0);
  let waiting = false;
  return {
    name,
    size: whole?.length,
    async read(into): Promise<number> {
      while (pending.length === 0) {
        waiting = true;
        const next = await iterator.next();
        waiting = false;
        if (next.done) return 0;
        pending = asBytes(next.value);
      }
      const count = Math.min(pending.length, into.length);
      into.set(pending.subarray(0, count));
      pending = pending.subarray(count);
      return count;
    },
    async close(): Promise<void> {
      const ended = Promise.resolve(iterator.return?.());
      // A generator that is waiting for input ends only when that input comes.
      if (waiting) ended.catch(() => {});
      else await ended;
    },
  };
}

/** A new reader of a file from its start, which lasts until `source` closes. Undefined for what is read only once. */
export function fromStart(source: ByteSource): ByteSource | undefined {
  return source.readAt ? byteRange(source, 0) : source.again?.();
}

/** Some of a source that has `readAt`. Closing it leaves that source open. */
export function byteRange(source: ByteSource, from: number, to = Infinity): ByteSource {
  let position = from;
  async function read(into: Uint8Array): Promise<number> {
    const count = position < to ? await source.readAt!(into.subarray(0, to - position), position) : 0;
    position += count;
    return count;
  }
  return { name: source.name, size: Math.min(to, source.size!) - from, read, close() {} };
}

/** Reads until `into` is full or the source ends, and gives how many bytes that was. */
export async function fill(source: ByteSource, into: Uint8Array): Promise<number> {
  let length = 0;
  for (let count; length < into.length && (count = await source.read(into.subarray(length))) > 0;) length += count;
  return length;
}

/** A source's bytes as they arrive. Each chunk is valid until the next is asked for. Closes the source. */
export async function* readChunks(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  try {
    for (let count; (count = await source.read(buffer)) > 0;) yield buffer.subarray(0, count);
  } finally {
    await source.close();
  }
}

/** All of a source, for formats that cannot be read in pieces. Closes the source. */
export async function readAll(source: ByteSource, maxBytes: number = 2 ** 31 - 1): Promise<Uint8Array> {
  const refuse = (): UsageError =>
    new UsageError(`This input is read whole, and it has more than ${maxBytes} bytes`, { at: { source: source.name } });
  if (source.size !== undefined && source.size > maxBytes) throw refuse();
  let bytes = new Uint8Array(source.size ?? 0), length = 0;
  for await (const chunk of readChunks(source)) {
    if (length + chunk.length > maxBytes) throw refuse();
    if (length + chunk.length > bytes.length) bytes = grown(bytes, length + chunk.length);
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}
