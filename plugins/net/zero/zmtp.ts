// ZMTP 3 with the NULL mechanism: ZeroMQ's RFC 23, and the commands that RFC 37 adds.
import { quoted } from "tk";
import { joined } from "../inbox.ts";
import { hangUp, writeAll } from "../sockets.ts";

const MORE = 1, LONG = 2, COMMAND = 4;
const GREETING_BYTES = 64, READ_BYTES = 128 * 1024;
const HANDSHAKE_MS = 10_000;
const PARTNERS = { PUB: ["SUB", "XSUB"], SUB: ["PUB", "XPUB"] };

/** The peer does not speak the protocol, or goes past a limit. */
export class ProtocolError extends Error {}

/** A message, its parts put end to end, or a command. */
export interface Traffic {
  readonly command?: string;
  readonly body: Uint8Array;
}

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export function headerBytes(bodyBytes: number): number {
  return bodyBytes > 255 ? 9 : 2;
}

/** Gives the offset past the frame. */
export function putFrame(into: Uint8Array, at: number, body: Uint8Array, flags = 0): number {
  const start = at + headerBytes(body.length);
  into[at] = body.length > 255 ? flags | LONG : flags;
  for (let place = start - 1, size = body.length; place > at; place--, size >>>= 8) into[place] = size;
  into.set(body, start);
  return start + body.length;
}

export function frame(body: Uint8Array, flags = 0): Uint8Array {
  const bytes = new Uint8Array(headerBytes(body.length) + body.length);
  putFrame(bytes, 0, body, flags);
  return bytes;
}

function command(name: string, data: Uint8Array): Uint8Array {
  return frame(joined([Uint8Array.of(name.length), ascii(name), data]), COMMAND);
}

/** The answer to a PING, which starts with two bytes of time to live. */
export function pong(ping: Uint8Array): Uint8Array {
  return command("PONG", ping.subarray(2, 18));
}

/** Version 3.0, in which a subscription is a message. Every later peer speaks it too. */
function greeting(): Uint8Array {
  const bytes = new Uint8Array(GREETING_BYTES);
  bytes.set([0xff, 0, 0, 0, 0, 0, 0, 0, 0, 0x7f, 3, 0, ...ascii("NULL")]);
  return bytes;
}

/** One connection's incoming frames. What it gives is never overwritten. */
export class Link {
  #unread: Uint8Array = new Uint8Array(0);
  /** The memory that follows `#unread`. */
  #free = 0;
  /** How many unread bytes the next frame is known to need. */
  #needed = 0;
  #parts: Uint8Array[] = [];
  #partBytes = 0;

  constructor(readonly connection: Deno.Conn, private readonly maxMessageBytes: number) {}

  get isMidMessage(): boolean {
    return this.#unread.length > 0 || this.#parts.length > 0;
  }

  async shakeHands(role: keyof typeof PARTNERS): Promise<void> {
    let isLate = false;
    const timer = setTimeout(() => (isLate = true, hangUp(this.connection)), HANDSHAKE_MS);
    try {
      await writeAll(this.connection, greeting());
      await this.#readGreeting();
      await writeAll(this.connection, command("READY", ascii(`\x0bSocket-Type\0\0\0\x03${role}`)));
      let ready;
      while (!(ready = this.next())) await this.#demandMore();
      if (ready.command === "ERROR") throw new ProtocolError(`refused: ${quoted(textOf(ready.body.subarray(1)))}`);
      const type = ready.command === "READY" ? propertyOf(ready.body, "socket-type") : "";
      if (!PARTNERS[role].includes(type)) {
        throw new ProtocolError(`is a socket of type ${quoted(type)}, not ${PARTNERS[role][0]}`);
      }
    } catch (error) {
      throw isLate ? new ProtocolError(`did not answer as ZeroMQ in ${HANDSHAKE_MS / 1000} s`) : error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Waits for more bytes, and says whether any came. */
  async fill(): Promise<boolean> {
    const { length } = this.#unread;
    if (this.#free === 0) {
      // Doubled, not sized by what the peer announces: memory follows the bytes that really come.
      const larger = new Uint8Array(Math.max(length + READ_BYTES, Math.min(2 * length, this.#needed)));
      larger.set(this.#unread);
      this.#unread = larger.subarray(0, length);
      this.#free = larger.length - length;
    }
    const room = new Uint8Array(this.#unread.buffer, this.#unread.byteOffset, length + this.#free);
    const count = await this.connection.read(room.subarray(length)) ?? 0;
    this.#unread = room.subarray(0, length + count);
    this.#free -= count;
    return count > 0;
  }

  /** The next message or command, if all of it has come. */
  next(): Traffic | undefined {
    for (let bytes; (bytes = this.#unread).length >= 2;) {
      const flags = bytes[0], start = flags & LONG ? 9 : 2;
      if (flags > (MORE | LONG | COMMAND)) throw new ProtocolError("sent a frame that is not ZeroMQ's");
      if (bytes.length < start) return;
      let size = 0;
      for (let at = 1; at < start; at++) size = size * 256 + bytes[at];
      if (this.#partBytes + size > this.maxMessageBytes) {
        throw new ProtocolError(`sent a message of more than ${this.maxMessageBytes} bytes`);
      }
      if (bytes.length < (this.#needed = start + size)) return;
      const body = bytes.subarray(start, start + size);
      this.#unread = bytes.subarray(start + size);
      if (flags & COMMAND) return { command: textOf(body.subarray(1, 1 + body[0])), body: body.subarray(1 + body[0]) };
      if (!(flags & MORE) && this.#parts.length === 0) return { body };
      if (size > 0) this.#parts.push(body);
      this.#partBytes += size;
      if (flags & MORE) continue;
      this.#partBytes = 0;
      return { body: joined(this.#parts.splice(0)) };
    }
  }

  async #readGreeting(): Promise<void> {
    // Checked as it comes, since an older or foreign peer never sends all of it.
    for (let bytes = this.#unread;; await this.#demandMore(), bytes = this.#unread) {
      if ((bytes[0] ?? 0xff) !== 0xff || ((bytes[9] ?? 1) & 1) === 0) throw new ProtocolError("does not speak ZeroMQ");
      if (bytes[10] < 3) throw new ProtocolError("speaks a ZeroMQ older than version 4");
      if (bytes.length >= GREETING_BYTES) break;
    }
    const mechanism = textOf(this.#unread.subarray(12, 32)).replaceAll("\0", "");
    if (mechanism !== "NULL") throw new ProtocolError(`asks for ${quoted(mechanism)} security, which tk does not have`);
    this.#unread = this.#unread.subarray(GREETING_BYTES);
  }

  async #demandMore(): Promise<void> {
    if (!await this.fill()) throw new Deno.errors.UnexpectedEof();
  }
}

/** Each property is a name after one byte of length, then a value after four. */
function propertyOf(metadata: Uint8Array, wanted: string): string {
  for (let at = 0; at < metadata.length;) {
    const name = textOf(metadata.subarray(at + 1, at += 1 + metadata[at]));
    const size = metadata.subarray(at, at += 4).reduce((sum, byte) => sum * 256 + byte, 0);
    const value = metadata.subarray(at, at += size);
    if (name.toLowerCase() === wanted) return textOf(value);
  }
  return "";
}
