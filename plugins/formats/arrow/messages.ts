import { type ByteSource, bytesSource, type Limits } from "tk";
import { fill as fillFrom, readChunks, viewOf } from "tk/internal";
import { type RandomAccess, randomAccess } from "../shared/random-access.ts";
import { checkInflatedSize } from "../shared/reading.ts";
import {
  decodeBlocks,
  decodeDictionaryBatch,
  decodeRecordBatch,
  decodeSchema,
  MAGIC,
  MessageHeader,
} from "./library.ts";
import { readInt16, readInt64, readObject, readOffset, readUint8, Version } from "./library.ts";

export interface Message {
  /** One of `MessageHeader`. */
  readonly type: number;
  readonly content: unknown;
}

const DECODERS = new Map<number, (bytes: Uint8Array, at: number, version: typeof Version.V5) => object>([
  [MessageHeader.Schema, decodeSchema],
  [MessageHeader.DictionaryBatch, decodeDictionaryBatch],
  [MessageHeader.RecordBatch, decodeRecordBatch],
]);
const CONTINUATION = -1;
/** Where fields lie in the tables of Arrow's Message.fbs and File.fbs. */
const MESSAGE = { version: 4, type: 6, header: 8, bodyLength: 10 };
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
  const get = readObject(bounded(await file.slice(footerEnd - viewOf(trailer).getInt32(0, true), footerEnd)), 0);
  const version = get(FOOTER.version, readInt16, Version.V1) as typeof Version.V5;
  yield { type: MessageHeader.Schema, content: get(FOOTER.schema, (bytes, at) => decodeSchema(bytes, at, version)) };
  for (const blocks of [FOOTER.dictionaries, FOOTER.recordBatches]) {
    for (const { offset, metadataLength } of get(blocks, decodeBlocks, [])) {
      const start = offset + metadataLength, framed = await file.slice(offset, start);
      const metadata = framed.subarray(viewOf(framed).getInt32(0, true) === CONTINUATION ? 8 : 4);
      yield await decodeMessage(metadata, (length) => file.slice(start, start + length), limits);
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
    yield await decodeMessage(metadata, (length) => fill(source, new Uint8Array(length)), limits);
  }
  if ((await readUpTo(source, 1)).length > 0) throw new Error("more bytes follow the end of its stream");
}

async function decodeMessage(
  metadata: Uint8Array,
  readBody: (length: number) => Promise<Uint8Array>,
  limits: Limits,
): Promise<Message> {
  const bytes = bounded(metadata), get = readObject(bytes, 0);
  const type = get(MESSAGE.type, readUint8, 0),
    decode = DECODERS.get(type),
    bodyLength = get(MESSAGE.bodyLength, readInt64, 0);
  if (!decode) throw new Error("a message is not part of a table");
  checkInflatedSize("A record batch", bodyLength, limits);
  const version = get(MESSAGE.version, readInt16, Version.V1) as typeof Version.V5;
  const header = decode(bytes, get(MESSAGE.header, readOffset, 0), version);
  return { type, content: { ...header, body: await readBody(bodyLength) } };
}

/** The library reads zeros past the end of metadata, so one damaged length would have it build billions of items. */
function bounded(metadata: Uint8Array): Uint8Array {
  return new Proxy(metadata, {
    get(bytes, key): unknown {
      const value = Reflect.get(bytes, key);
      if (value === undefined) throw new Error("its metadata is damaged");
      return typeof value === "function" ? value.bind(bytes) : value;
    },
  });
}

async function readUpTo(source: ByteSource, count: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(count);
  return bytes.subarray(0, await fillFrom(source, bytes));
}

async function fill(source: ByteSource, bytes: Uint8Array): Promise<Uint8Array> {
  if (await fillFrom(source, bytes) < bytes.length) throw new Error("it ends in the middle of a message");
  return bytes;
}
