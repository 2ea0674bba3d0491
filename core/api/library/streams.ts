/**
 * The readers and writers as programs get them. Inside tk a chunk is valid only until the next is asked for, which a
 * program that passes chunks on cannot keep to; here each is its own. And any usual kind of input is a source.
 */

import { compactCells } from "../../base/cells.ts";
import { writeBinary as writePacked } from "../../formats/binary/writer.ts";
import type { CsvDescription } from "../../formats/csv/detect/describe.ts";
import * as csv from "../../formats/csv/reader.ts";
import { writeCsv as writeDelimited } from "../../formats/csv/writer.ts";
import * as json from "../../formats/json/mod.ts";
import * as lines from "../../formats/lines/mod.ts";
import type { RecordPacking } from "../../formats/lines/mod.ts";
import * as io from "../../io/bytes.ts";
import type { ByteSource, Chunks } from "../../io/bytes.ts";
import { textSource as decodedSource } from "../../io/decode.ts";
import type { ReadOptions, WriteOptions } from "../../io/options.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import * as readers from "../readers.ts";
import type { LineFormat } from "../readers.ts";
import type { RecordStream } from "../record-stream.ts";

/** A source, or what `bytesSource` makes one of, such as a Node or Web stream. */
type Input = ByteSource | string | Uint8Array | Chunks;

function sourceOf(input: Input): ByteSource {
  // A Node stream and a Deno file have a `read` too, of another kind.
  const given = Object(input), chunks = given.readable?.getReader ? given.readable : given.stream?.() ?? input;
  if (Symbol.asyncIterator in Object(chunks) || Symbol.iterator in Object(chunks)) return io.bytesSource(chunks);
  if (typeof given.read !== "function") throw new TypeError("Expected a ByteSource, a stream, text or bytes");
  async function read(into: Uint8Array): Promise<number> {
    const count = await given.read(into);
    if (Number.isInteger(count) || count === null) return count ?? 0;
    throw new TypeError("A ByteSource's read must give the number of bytes read, and 0 at the end");
  }
  const { name = "input", size, live, readAt, again, close } = input as ByteSource;
  return {
    name,
    size,
    live,
    read,
    readAt: readAt?.bind(input),
    again: again?.bind(input),
    close: () => close?.call(input),
  };
}

async function* copies<Chunk extends Uint8Array | string>(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk, void> {
  for await (const chunk of chunks) yield chunk.slice() as Chunk;
}

/** Reads delimited text, detecting what `options` leave open. It resolves once the header has arrived. */
export async function readCsv(source: Input, options?: ReadOptions): Promise<RecordStream> {
  return await readers.readCsv(sourceOf(source), options);
}

/** Says how `readCsv` would read a source, from its start alone. Closes the source. */
export async function sniffCsv(source: Input, options?: ReadOptions): Promise<CsvDescription> {
  return await csv.sniffCsv(sourceOf(source), options);
}

/** Reads JSON Lines or, with `asArray`, JSON. Nested keys become columns such as `pos.x`. */
export async function readJson(source: Input, options?: ReadOptions & { asArray?: boolean }): Promise<RecordStream> {
  return await readers.readJson(sourceOf(source), options);
}

/** Reads fixed-width records laid out by `options.binary`, and named by `options.fields`. */
export function readBinary(source: Input, options: ReadOptions): RecordStream {
  return readers.readBinary(sourceOf(source), options);
}

/**
 * A source's text as UTF-8 with no byte-order mark, from `options.encoding` or else the encoding that it seems to have.
 * Input that is not text, and a byte that a given encoding does not allow, are located errors.
 */
export async function textSource(source: Input, options?: ReadOptions): Promise<ByteSource> {
  return await decodedSource(sourceOf(source), options);
}

/** A source's bytes as they arrive. Closes the source. */
export function readChunks(source: Input): AsyncGenerator<Uint8Array, void> {
  return copies(io.readChunks(sourceOf(source)));
}

/** All of a source, for formats that cannot be read in pieces. Closes the source. */
export async function readAll(source: Input, maxBytes?: number): Promise<Uint8Array> {
  return await io.readAll(sourceOf(source), maxBytes);
}

/** Writes delimited text: UTF-8, commas, LF and quotes only where needed, unless `options` say otherwise. */
export function writeCsv(records: RecordStream, options?: WriteOptions): AsyncGenerator<Uint8Array, void> {
  return copies(writeDelimited(records, options));
}

/** Writes one object a line: as JSON Lines, or with `asArray` as the items of one JSON array. */
export function writeJson(
  records: RecordStream,
  options?: WriteOptions & { asArray?: boolean },
): AsyncGenerator<Uint8Array | string, void> {
  return copies(json.writeJson(records, options));
}

/** Writes fixed-width records laid out by `options.outBinary`, or else by the fields' own types. */
export function writeBinary(records: RecordStream, options?: WriteOptions): AsyncGenerator<Uint8Array, void> {
  return copies(writePacked(records, options));
}

/** Reads and writes lines that are split at every `delimiter`, with no quoting. */
export async function createLineFormat(delimiter?: string): Promise<LineFormat> {
  const format = await readers.createLineFormat(delimiter), borrowing = await readers.createLineFormat(delimiter);
  return Object.assign(format, {
    read: (source: ByteSource, options?: ReadOptions) => borrowing.read(sourceOf(source), options),
    write: (batch: Batch) => Array.from(borrowing.write(batch), (piece) => piece.slice()),
    join: (batch: Batch) => compactCells(borrowing.join(batch)),
  });
}

/** Every field of `schema` must have a fixed width. */
export async function createRecordPacking(schema: Schema): Promise<RecordPacking> {
  const packing = await lines.createRecordPacking(schema), join = packing.join.bind(packing);
  return Object.assign(packing, { join: (batch: Batch) => compactCells(join(batch)) });
}
