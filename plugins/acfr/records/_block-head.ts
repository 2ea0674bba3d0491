import { type Batch, type ByteSource, type Context, InputError, parseBinaryFormat, type RecordStream } from "tk";
import { type Layout, openRecords } from "../conventions/records.ts";
import { withKeys } from "./_keys.ts";

const LF = 10;
/** `EX_NOINPUT` of sysexits.h, which ends a shell's `while` loop. */
const NO_INPUT = 66;

export interface Until {
  /** The value of the `index` column that ends a block. */
  readonly index: number;
  readonly blocks: number;
  /** What an input that ends too soon means: nothing, exit status 66, or that too but an error inside a block. */
  readonly early: "fine" | "status" | "strict";
}

/** The first blocks of standard input. What follows them is left unread, for the next program to take. */
export async function firstBlocks(
  context: Pick<Context, "open" | "upstream" | "reading" | "setStatus">,
  layout: Layout,
  { index, blocks, early }: Until,
): Promise<RecordStream> {
  const size = layout.binary === undefined ? undefined : parseBinaryFormat(layout.binary, context.reading).recordBytes;
  // In binary, as in comma, an index that counts down to 0 is believed, so that the rest of its block is read at once.
  const trustsIndex = size !== undefined && early !== "fine" && !context.upstream;
  let seen = 0, allowed = 1;
  async function open(address: string): Promise<ByteSource> {
    const source = await context.open(address, { decompress: false });
    return size === undefined ? lineByLine(source) : limited(source, () => allowed * size);
  }
  const records = await openRecords({ open, upstream: context.upstream, reading: context.reading }, layout);
  const position = records.require("index");

  async function* batches(): AsyncGenerator<Batch, void> {
    let last = index;
    for await (const { batch, keys } of withKeys(records, [{ position, type: "uint32" }])) {
      const indexes = keys.numbers(0), end = indexes.findIndex((value) => value === index && --blocks === 0);
      // Should the index have been wrong, what was read because of it is written rather than lost.
      yield end < 0 || trustsIndex ? batch : batch.slice(0, end + 1);
      if (end >= 0) return;
      last = indexes.at(-1)!;
      seen += batch.length;
      allowed = Math.max(allowed, seen + (trustsIndex ? Math.max(last, 1) : 1));
    }
    if (early === "strict" && last !== index) {
      throw new InputError(`The input ends inside a block, at index ${last}`, { at: { source: "stdin" } });
    }
    // comma counts a cut-off block of binary records as read.
    if (early !== "fine" && (last === index || !records.isBinary || blocks > 1)) context.setStatus(NO_INPUT);
  }
  return records.stream.derive(records.stream.schema, batches());
}

/** A source that is not read past `limit` bytes, which must have grown by the time they are used up. */
function limited(source: ByteSource, limit: () => number): ByteSource {
  let done = 0;
  async function read(into: Uint8Array): Promise<number> {
    const part = into.subarray(0, limit() - done), count = source.readBlocking?.(part) ?? await source.read(part);
    done += count;
    return count;
  }
  return { name: source.name, read, close: () => source.close() };
}

/** A source whose reads never pass the end of a line. */
function lineByLine(source: ByteSource): ByteSource {
  const byte = new Uint8Array(1);
  async function read(into: Uint8Array): Promise<number> {
    let length = 0;
    while (length < into.length && (source.readBlocking?.(byte) ?? await source.read(byte)) > 0) {
      if ((into[length++] = byte[0]) === LF) break;
    }
    return length;
  }
  return { name: source.name, read, close: () => source.close() };
}
