// Bytes cut into whole lines, packets or messages, which are never looked into.
import { type ByteSource, InputError, limitsOf, type Message, type ReadOptions, UsageError } from "tk";
import { concatenate } from "../conventions/bytes.ts";

const READ_BYTES = 256 * 1024;
const LINE_FEED = 10;

/** Whole records, end to end. */
export class Framed {
  #ends?: readonly number[];

  /** `layout` is the size of every record, or where each ends. Without it they are lines. */
  constructor(
    readonly bytes: Uint8Array,
    private readonly layout?: number | readonly number[],
    /** Whether what follows them is at hand too. */
    readonly isFromFile = false,
  ) {}

  static of(messages: readonly Pick<Message, "bytes">[]): Framed {
    let length = 0;
    const ends = messages.map(({ bytes }) => length += bytes.length);
    return new Framed(
      messages.length === 1 ? messages[0].bytes : concatenate(messages.map(({ bytes }) => bytes)),
      ends,
    );
  }

  /** The offset past each record. Found only when asked for. */
  get ends(): readonly number[] {
    const { bytes, layout } = this;
    if (typeof layout === "object") return layout;
    if (this.#ends) return this.#ends;
    const ends: number[] = [];
    for (let end = 0; end < bytes.length; ends.push(end)) {
      end = layout ? end + layout : bytes.indexOf(LINE_FEED, end) + 1 || bytes.length;
    }
    return this.#ends = ends;
  }
}

export interface Framing {
  /** Of a packet. Without it, records are lines. */
  readonly size?: number;
  readonly limits: ReadOptions;
  /** Whether a last line with no line feed is given one. Otherwise it is left over. */
  readonly endsLastLine: boolean;
  /** Told how many bytes were left over, when the source ends or fails within a record. */
  leftOver(bytes: number): void;
}

/** A source's records as they arrive, each lot valid until the next is asked for. Closes the source. */
export async function* readFramed(source: ByteSource, framing: Framing): AsyncGenerator<Framed, void> {
  try {
    if (!source.receive) return yield* cutUp(source, framing);
    for (let messages; (messages = await source.receive()).length > 0;) yield Framed.of(messages);
  } finally {
    await source.close();
  }
}

async function* cutUp(source: ByteSource, framing: Framing): AsyncGenerator<Framed, void> {
  const { size, endsLastLine } = framing, { maxRecordBytes } = limitsOf(framing.limits);
  const tooLong = { at: { source: source.name }, hint: "Give --size for binary records, or raise --max-record-bytes" };
  if (size !== undefined && size > maxRecordBytes) {
    throw new UsageError(`A packet of ${size} bytes is over the limit`, { hint: "Raise --max-record-bytes" });
  }
  let buffer = new Uint8Array(READ_BYTES + (size ?? 0)), length = 0;
  while (true) {
    let count;
    try {
      count = await source.read(buffer.subarray(length));
    } catch (error) {
      if (length > 0) framing.leftOver(length);
      throw error;
    }
    if (count === 0) break;
    const lastEnd = size ? 0 : buffer.subarray(length, length + count).lastIndexOf(LINE_FEED) + 1;
    const whole = size ? length + count - (length + count) % size : lastEnd && length + lastEnd;
    length += count;
    if (whole > 0) {
      yield new Framed(buffer.subarray(0, whole), size, source.size !== undefined);
      buffer.copyWithin(0, whole, length);
      length -= whole;
    }
    if (length > maxRecordBytes) throw new InputError(`A line is longer than ${maxRecordBytes} bytes`, tooLong);
    if (length < buffer.length) continue;
    const larger = new Uint8Array(Math.min(2 * length, maxRecordBytes + 1));
    larger.set(buffer);
    buffer = larger;
  }
  if (length === 0) return;
  if (size || !endsLastLine) return framing.leftOver(length);
  buffer[length++] = LINE_FEED;
  yield new Framed(buffer.subarray(0, length));
}

export function describeLeftOver(bytes: number, size?: number): string {
  return size
    ? `The last packet is cut short and is dropped: it has ${bytes} of ${size} bytes`
    : `The last line is cut short and is dropped: it has ${bytes} bytes and no line feed`;
}
