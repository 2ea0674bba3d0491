import { type ByteSource, bytesSource, type Limits, readChunks } from "tk";
import { checkInflatedSize, type RandomAccess, randomAccess, viewOf } from "../shared/reading.ts";
import { decodeBlocks, decodeMessage, decodeSchema, MAGIC, MessageHeader, Version } from "./library.ts";
import { readInt16, readInt64, readObject } from "./library.ts";

export type Message = Pick<NonNullable<ReturnType<typeof decodeMessage>>, "type" | "content">;

const CONTINUATION = -1;
/** Where fields lie in the tables of Arrow's Message.fbs and File.fbs. */
const MESSAGE = { bodyLength: 10 };
const FOOTER = { version: 4, schema: 6, dictionaries: 8, recordBatches: 10 };

/** The messages of an IPC file or stream, whichever the source is: the schema first, dictionaries before their use. */
export async function* messagesOf(source: ByteSource, limits: Limits): AsyncGenerator<Message> {
  const start = await readUpTo(source, 4);
  if (!start.every((byte, index) => byte === MAGIC[index])) return yield* streamMessages(source, start, limits);
  async function* fromStart(): AsyncGenerator<Uint8Array> {
    yield start;
    yield* readChunks(source);
  }
  yield* fileMessages(await randomAccess(source.readAt ? source : bytesSource(fromStart(), source.name)), limits);
}

/** By its footer, since not every writer puts a well-formed stream before that. */
async function* fileMessages(file: RandomAccess, limits: Limits): AsyncGenerator<Message> {
  const footerEnd = file.size - 4 - MAGIC.length, trailer = await file.slice(Math.max(0, footerEnd), file.size);
  if (!MAGIC.every((byte, index) => byte === trailer[4 + index])) throw new Error("it does not end with ARROW1");
  const get = readObject(await file.slice(footerEnd - viewOf(trailer).getInt32(0, true), footerEnd), 0);
  const version = get(FOOTER.version, readInt16, Version.V1) as typeof Version.V5;
  yield { type: MessageHeader.Schema, content: get(FOOTER.schema, (bytes, at) => decodeSchema(bytes, at, version)) };
  for (const blocks of [FOOTER.dictionaries, FOOTER.recordBatches]) {
    for (const { offset, metadataLength, bodyLength } of get(blocks, decodeBlocks, [])) {
      checkInflatedSize("A record batch", bodyLength, limits);
      yield decodeMessage(await file.slice(offset, offset + metadataLength + bodyLength), 0)!;
    }
  }
}

async function* streamMessages(source: ByteSource, word: Uint8Array, limits: Limits): AsyncGenerator<Message> {
  if (word.length < 4 || viewOf(word).getInt32(0, true) !== CONTINUATION) throw new Error("it starts with no message");
  for (; word.length > 0; word = await readUpTo(source, 4)) {
    if (word.length < 4 || viewOf(word).getInt32(0, true) !== CONTINUATION) throw new Error("a message is damaged");
    const length = viewOf(await fill(source, new Uint8Array(4))).getUint32(0, true);
    if (length === 0) break;
    checkInflatedSize("A message", length, limits);
    const metadata = await fill(source, new Uint8Array(length));
    const bodyLength = readObject(metadata, 0)(MESSAGE.bodyLength, readInt64, 0);
    checkInflatedSize("A record batch", bodyLength, limits);
    const message = new Uint8Array(8 + length + bodyLength);
    message.set(new Uint8Array(Int32Array.of(CONTINUATION, length).buffer));
    message.set(metadata, 8);
    await fill(source, message.subarray(8 + length));
    yield decodeMessage(message, 0)!;
  }
  if ((await readUpTo(source, 1)).length > 0) throw new Error("more bytes follow the end of its stream");
}

async function readInto(source: ByteSource, bytes: Uint8Array): Promise<number> {
  let done = 0;
  for (let count; done < bytes.length && (count = await source.read(bytes.subarray(done))) > 0;) done += count;
  return done;
}

async function readUpTo(source: ByteSource, count: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(count);
  return bytes.subarray(0, await readInto(source, bytes));
}

async function fill(source: ByteSource, bytes: Uint8Array): Promise<Uint8Array> {
  if (await readInto(source, bytes) < bytes.length) throw new Error("it ends in the middle of a message");
  return bytes;
}
