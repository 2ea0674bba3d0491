import { CellsBuilder, decodeText, encodeText } from "../base/cells.ts";
import { InputError } from "../base/errors.ts";
import type { ByteSource } from "./bytes.ts";
import { type Encoding, findEncoding, type FoundEncoding } from "./encoding.ts";
import type { ReadOptions } from "./options.ts";
import { isCutCharacter, utf8Checker } from "./utf8.ts";

/**
 * A byte that UTF-8 never has. With two hex digits after it, it stands for a byte that the encoding does not allow, so
 * that a reader can say which row and cell held it. The three take the room of U+FFFD.
 */
export const BAD_BYTE = 0xff;

const CHUNK_BYTES = 64 * 1024;
const NOTHING: Uint8Array = new Uint8Array(0);
/** Windows-1252 from 0x80 to 0x9F. The rest is Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Text in any encoding, as UTF-8. Text that already is, is checked where the reader has it put, and never copied. */
export class DecodedSource implements ByteSource {
  readonly name: string;
  readonly size: number | undefined;
  /** Whether it has given a `BAD_BYTE`. */
  hasBadBytes = false;

  readonly #transcode: ((chunk: Uint8Array, isLast: boolean) => Uint8Array) | undefined;
  #decoded = NOTHING;
  #cutCharacter = NOTHING;
  #buffer: Uint8Array | undefined;
  #offset: number;
  #ended = false;
  #warned = false;

  /** `source` starts after any byte-order mark. */
  constructor(private readonly source: ByteSource, readonly encoding: Encoding, private readonly options: ReadOptions) {
    this.name = source.name;
    this.size = source.size;
    this.#offset = encoding.bomBytes;
    if (encoding.name !== "utf-8") this.#transcode = this.#transcoder();
  }

  async read(into: Uint8Array): Promise<number> {
    while (this.#decoded.length === 0) {
      if (this.#ended) return 0;
      const inPlace = !this.#transcode && into.length > 4;
      const buffer = inPlace ? into : this.#buffer ??= new Uint8Array(CHUNK_BYTES);
      buffer.set(this.#cutCharacter);
      const count = await this.source.read(buffer.subarray(this.#cutCharacter.length));
      const chunk = buffer.subarray(0, this.#cutCharacter.length + count);
      this.#ended = count === 0;
      const decoded = this.#transcode?.(chunk, this.#ended) ?? this.#check(chunk);
      if (decoded.buffer !== into.buffer) this.#decoded = decoded;
      else if (decoded.length > 0) return decoded.length;
    }
    const count = Math.min(into.length, this.#decoded.length);
    into.set(this.#decoded.subarray(0, count));
    this.#decoded = this.#decoded.subarray(count);
    return count;
  }

  close(): void | Promise<void> {
    return this.source.close();
  }

  /** The whole characters of `chunk`: itself, unless it has to be mended. */
  #check(chunk: Uint8Array): Uint8Array {
    const validEnd = utf8Checker(chunk);
    let mended: CellsBuilder | undefined, from = 0, end;
    while ((end = validEnd(from)) < chunk.length && (this.#ended || !isCutCharacter(chunk, end))) {
      (mended ??= new CellsBuilder()).pushBytes(chunk, from, end);
      if (this.encoding.isExact) mended.pushBytes(this.#mark(chunk[end]));
      else mended.pushText(this.#asWindows1252(chunk[end], this.#offset + end));
      from = end + 1;
    }
    mended?.pushBytes(chunk, from, end);
    this.#cutCharacter = chunk.slice(end);
    this.#offset += end;
    return mended?.finish().bytes ?? chunk.subarray(0, end);
  }

  #asWindows1252(byte: number, offset: number): string {
    const character = WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
    if (this.#warned) return character;
    this.#warned = true;
    this.options.warn?.(
      `Byte 0x${hex(byte)} is not UTF-8; it and any like it are read as Windows-1252 (${character}). See --encoding`,
      { source: this.name, byte: offset },
    );
    return character;
  }

  #mark(byte?: number): Uint8Array {
    this.hasBadBytes = true;
    return Uint8Array.of(BAD_BYTE, ...encodeText(byte === undefined ? "??" : hex(byte)));
  }

  #transcoder(): (chunk: Uint8Array, isLast: boolean) => Uint8Array {
    const { name } = this.encoding, decoder = new TextDecoder(name, { ignoreBOM: true });
    // In an encoding that can spell U+FFFD, finding one proves nothing.
    let witness = /^(utf|gb)/.test(name) ? new TextDecoder(name, { fatal: true }) : undefined;
    return (chunk, isLast) => {
      const text = decoder.decode(chunk, { stream: !isLast });
      try {
        witness?.decode(chunk, { stream: !isLast });
      } catch {
        witness = undefined;
      }
      const bytes = encodeText(text);
      if (witness || !text.includes("\ufffd")) return bytes;
      const mark = this.#mark();
      for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
        if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) bytes.set(mark, at);
      }
      return bytes;
    };
  }
}

function hex(byte: number): string {
  return byte.toString(16).toUpperCase();
}

/** What to say of the `BAD_BYTE` at `at`. */
export function describeBadByte(bytes: Uint8Array, at: number, encoding: Encoding): { message: string; hint: string } {
  const digits = decodeText(bytes, at + 1, at + 3), name = encoding.name.toUpperCase();
  return {
    message: digits === "??" ? `A byte here is not valid ${name}` : `Byte 0x${digits} is not valid ${name}`,
    hint: "Name the right encoding with --encoding, such as windows-1252",
  };
}

/** Text for people, with each `BAD_BYTE` shown as `\xE9`. */
export function showBadBytes(bytes: Uint8Array): string {
  let text = "", from = 0;
  for (let at; (at = bytes.indexOf(BAD_BYTE, from)) >= 0; from = at + 1) text += `${decodeText(bytes, from, at)}\\x`;
  return text + decodeText(bytes, from);
}

export function replaceBadBytes(bytes: Uint8Array): void {
  for (let at = 0; (at = bytes.indexOf(BAD_BYTE, at)) >= 0;) bytes.set([0xef, 0xbf, 0xbd], at);
}

/** Finds a source's encoding, and gives it as UTF-8 with `BAD_BYTE` marks. */
export async function openText(
  source: ByteSource,
  options: ReadOptions,
): Promise<Omit<FoundEncoding, "source"> & { source: DecodedSource }> {
  const found = await findEncoding(source, options);
  return { ...found, source: new DecodedSource(found.source, found.encoding, options) };
}

/**
 * A source's text as UTF-8 with no byte-order mark, from `options.encoding` or else the encoding that it seems to have.
 * Input that is not text, and a byte that a given encoding does not allow, are located errors.
 */
export async function textSource(source: ByteSource, options: ReadOptions = {}): Promise<ByteSource> {
  const { source: text, encoding } = await openText(source, options);
  if (encoding.name === "utf-8" && !encoding.isExact) return text;
  let line = 1, failure: InputError | undefined;
  async function read(into: Uint8Array): Promise<number> {
    if (failure) throw failure;
    const chunk = into.subarray(0, await text.read(into));
    const bad = text.hasBadBytes ? chunk.indexOf(BAD_BYTE) : -1, good = bad < 0 ? chunk : chunk.subarray(0, bad);
    for (let at = 0; (at = good.indexOf(10, at) + 1) > 0;) line++;
    if (bad < 0) return chunk.length;
    const { message, hint } = describeBadByte(
      bad + 3 > chunk.length ? encodeText(" ??") : chunk.subarray(bad),
      0,
      encoding,
    );
    failure = new InputError(message, { at: { source: source.name, line }, hint });
    return bad > 0 ? bad : read(into);
  }
  return { name: text.name, size: text.size, read, close: () => text.close() };
}
