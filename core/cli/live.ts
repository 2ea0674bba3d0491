// What the host does differently when an address is a socket or a growing file.
import type { Output } from "../api/command.ts";
import { RecordStream } from "../api/record-stream.ts";
import { parseBinaryFormat } from "../formats/binary/layout.ts";
import { outputLayout } from "../formats/binary/writer.ts";
import { type ByteSink, type ByteSource, bytesSource } from "../io/bytes.ts";
import type { ReadOptions, WriteOptions } from "../io/options.ts";
import type { Batch } from "../vector/batch.ts";
import type { Lifetime } from "./lifetime.ts";

const LINE_FEED = 10;

/** Thrown by a read, since at a plain end a reader would take half a line for the last record. */
class Interrupted extends Error {}

/** The same source, closed when the run is interrupted or ends. */
export function untilInterrupted(source: ByteSource, lifetime: Lifetime): ByteSource {
  const { signal } = lifetime;
  function close(): void | Promise<void> {
    signal.removeEventListener("abort", close);
    return source.close();
  }
  lifetime.expectInterrupt();
  signal.addEventListener("abort", close);
  if (signal.aborted) close();
  async function read(into: Uint8Array): Promise<number> {
    const count = await source.read(into);
    // Messages are whole, so their end cuts nothing.
    if (count === 0 && signal.aborted && !source.receive) throw new Interrupted();
    return count;
  }
  return { name: source.name, live: true, read, receive: source.receive?.bind(source), close };
}

/** The records of a live source. An interrupt ends them after the last that is whole. */
export async function readLive(
  source: ByteSource,
  options: ReadOptions,
  decode: (source: ByteSource) => Promise<RecordStream>,
): Promise<RecordStream> {
  const isLines = options.binary === undefined && /^([ct]sv|jsonl?|ndjson)$/.test(options.from ?? "csv");
  if (source.receive && (isLines || options.binary !== undefined)) {
    source = { ...bytesSource(wholeMessages(source, options), source.name), close: source.close };
  } else if (isLines) source = reportingCut(source, options);
  const records = await decode(source);
  async function* batches(): AsyncGenerator<Batch, void> {
    try {
      yield* records;
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    }
  }
  return records.derive(records.schema, batches());
}

/** No record spans two messages: a message of text ends its line, and one of binary must hold whole records. */
async function* wholeMessages(source: ByteSource, options: ReadOptions): AsyncGenerator<Uint8Array, void> {
  const recordBytes = options.binary === undefined ? 0 : parseBinaryFormat(options.binary, options).recordBytes;
  const warn = (message: string): void => options.warn?.(message, { source: source.name });
  let skipped = 0;
  for (let messages; (messages = await source.receive!()).length > 0;) {
    const joined = new Uint8Array(messages.reduce((sum, { bytes }) => sum + bytes.length + 1, 0));
    let length = 0;
    for (const { bytes } of messages) {
      if (recordBytes > 0 && bytes.length % recordBytes !== 0) {
        if (skipped++ === 0) warn(`Skipped a message of ${bytes.length} bytes, as a record has ${recordBytes}`);
        continue;
      }
      joined.set(bytes, length);
      length += bytes.length;
      if (recordBytes === 0 && bytes.length > 0 && bytes.at(-1) !== LINE_FEED) joined[length++] = LINE_FEED;
    }
    yield joined.subarray(0, length);
  }
  if (skipped > 1) warn(`Skipped ${skipped} messages that did not hold whole records`);
}

/** A peer that is killed looks like one that has finished, except that its last line has no end. */
function reportingCut(source: ByteSource, { warn }: ReadOptions): ByteSource {
  let isMidLine = false;
  async function read(into: Uint8Array): Promise<number> {
    const count = await source.read(into);
    if (count === 0 && isMidLine) {
      warn?.("The connection closed within a line, so the last record may be cut short", { source: source.name });
    }
    isMidLine = count > 0 && !"\n\r]}".includes(String.fromCharCode(into[count - 1]));
    return count;
  }
  return { ...source, read };
}

/** A sink for `-o` that has a client, and is told where records end. */
export async function recordSink(sink: ByteSink, output: Output, writing: WriteOptions): Promise<ByteSink> {
  await sink.awaitClients?.(1);
  if (!sink.send) return sink;
  const records = output instanceof RecordStream && output.schema.length > 0 ? output : undefined;
  const { to, outBinary } = { ...records?.hints.writing, ...writing };
  const isBinary = records && (to === "binary" || outBinary !== undefined);
  const recordBytes = isBinary ? outputLayout(records.schema, outBinary).recordBytes : undefined;
  function write(chunk: Uint8Array): void | Promise<void> {
    const ends: number[] = [];
    for (let end = 0; end < chunk.length; ends.push(end)) {
      end = recordBytes ? Math.min(end + recordBytes, chunk.length) : chunk.indexOf(LINE_FEED, end) + 1 || chunk.length;
    }
    return sink.send!(chunk, ends, false);
  }
  return { write, close: () => sink.close(), abort: () => sink.abort() };
}
