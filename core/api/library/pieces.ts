import { encodeText } from "../../base/cells.ts";
import { CR, LF } from "../../formats/csv/dialect.ts";
import { isCutCharacter, utf8Checker } from "../../io/utf8.ts";
import type { CsvChunk } from "./options.ts";

/** One fits in a buffer beside an unfinished record, and as a string is still small enough for an engine to allocate cheaply. */
const PIECE_BYTES = 56 * 1024;
const MOST_BYTES_PER_UNIT = 3;

/** Cuts chunks into pieces of whole UTF-8 characters, less any byte-order mark and the lines to skip. */
export class Pieces {
  /** Whether a byte that is not UTF-8 has ended the pieces. */
  isBroken = false;
  #cutBytes: Uint8Array = new Uint8Array(0);
  #cutSurrogate = "";
  #started = false;
  #afterCr = false;
  #encoded = new Uint8Array(0);

  constructor(private linesToSkip: number) {}

  /** Each piece is valid until the next is asked for. With no chunk, the input has ended. */
  *of(chunk: CsvChunk | undefined): Generator<Uint8Array, void> {
    for (let piece of typeof chunk === "string" ? this.#ofText(chunk) : chunk ? this.#ofBytes(chunk) : this.#last()) {
      if (!this.#started && piece[0] === 0xef && piece[1] === 0xbb && piece[2] === 0xbf) piece = piece.subarray(3);
      else if (piece.length === 0) continue;
      this.#started = true;
      yield piece.subarray(this.#skipLines(piece));
    }
  }

  /** How many of the piece's bytes are in the lines to skip. */
  #skipLines(piece: Uint8Array): number {
    let at = 0;
    for (; at < piece.length && (this.linesToSkip > 0 || this.#afterCr); at++) {
      const endsCrLf = this.#afterCr && piece[at] === LF;
      this.#afterCr = this.linesToSkip > 0 && piece[at] === CR;
      if (endsCrLf) continue;
      if (this.linesToSkip === 0) break;
      if (piece[at] === LF || piece[at] === CR) this.linesToSkip--;
    }
    return at;
  }

  *#ofText(text: string): Generator<Uint8Array, void> {
    const step = Math.floor(PIECE_BYTES / MOST_BYTES_PER_UNIT) - 1, encoder = new TextEncoder();
    const room = MOST_BYTES_PER_UNIT * (Math.min(step, text.length) + 1);
    if (this.#encoded.length < room) this.#encoded = new Uint8Array(room);
    for (let at = 0; at < text.length; at += step) {
      const part = this.#cutSurrogate + text.slice(at, at + step);
      const isCut = (part.charCodeAt(part.length - 1) & 0xfc00) === 0xd800;
      this.#cutSurrogate = isCut ? part.slice(-1) : "";
      yield this.#encoded.subarray(0, encoder.encodeInto(isCut ? part.slice(0, -1) : part, this.#encoded).written);
    }
  }

  *#ofBytes(bytes: Uint8Array): Generator<Uint8Array, void> {
    const step = PIECE_BYTES - MOST_BYTES_PER_UNIT;
    for (let at = 0; at < bytes.length && !this.isBroken; at += step) {
      let part = bytes.subarray(at, at + step);
      if (this.#cutBytes.length > 0) {
        const joined = new Uint8Array(this.#cutBytes.length + part.length);
        joined.set(this.#cutBytes);
        joined.set(part, this.#cutBytes.length);
        part = joined;
      }
      const end = utf8Checker(part)(0);
      this.isBroken = end < part.length && !isCutCharacter(part, end);
      // Not `slice`, which makes no copy of a Node Buffer.
      this.#cutBytes = new Uint8Array(part.subarray(end));
      yield part.subarray(0, end);
    }
  }

  #last(): Uint8Array[] {
    this.isBroken = this.#cutBytes.length > 0;
    return [encodeText(this.#cutSurrogate)];
  }
}
