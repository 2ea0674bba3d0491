/** Lines of aligned text. They stay bytes, so that a byte which the encoding refuses is still known to the reader. */

import { joinBytes } from "../../../base/cells.ts";
import { CR, LF, SPACE } from "../dialect.ts";

/** A stretch of a line, from 0 and without `to`, in characters. */
export interface Span {
  from: number;
  to: number;
}

/** A run of characters other than spaces. `start` and `end` count bytes. */
export interface Word extends Span {
  start: number;
  end: number;
}

const TAB = 9, TAB_STOP = 8;

export function startsCharacter(byte: number): boolean {
  return (byte & 0xc0) !== 0x80;
}

export function wordsOf(line: Uint8Array): Word[] {
  const words: Word[] = [];
  let word: Word | undefined;
  for (let at = 0, column = 0; at < line.length; at++) {
    if (line[at] === SPACE || line[at] === TAB) {
      column += line[at] === TAB ? TAB_STOP - column % TAB_STOP : 1;
      word = undefined;
      continue;
    }
    if (!word) words.push(word = { from: column, to: column, start: at, end: at });
    if (startsCharacter(line[at])) column++;
    word.to = column;
    word.end = at + 1;
  }
  return words;
}

/** The words, with those that are only one space apart made one. */
export function phrasesOf(words: readonly Word[]): Word[] {
  const phrases: Word[] = [];
  for (const word of words) {
    const last = phrases.at(-1);
    if (last && word.from === last.to + 1) Object.assign(last, { to: word.to, end: word.end });
    else phrases.push({ ...word });
  }
  return phrases;
}

/** Splits chunks at LF, CR or the two together. */
export class LineSplitter {
  #unfinished: Uint8Array[] = [];
  #otherHalf = -1;
  /** The bytes of the line that has not ended. */
  pendingBytes = 0;

  /** The lines that `chunk` ends, each valid as long as it is. */
  *lines(chunk: Uint8Array): Generator<Uint8Array, void> {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte !== LF && byte !== CR) continue;
      const endsLine = at > start || this.pendingBytes > 0 || byte !== this.#otherHalf;
      this.#otherHalf = endsLine ? LF + CR - byte : -1;
      if (endsLine) yield this.#finish(chunk.subarray(start, at));
      start = at + 1;
    }
    if (start < chunk.length) this.#unfinished.push(chunk.slice(start));
    this.pendingBytes += chunk.length - start;
  }

  *end(): Generator<Uint8Array, void> {
    if (this.pendingBytes > 0) yield this.#finish(new Uint8Array(0));
  }

  #finish(last: Uint8Array): Uint8Array {
    if (this.pendingBytes === 0) return last;
    this.pendingBytes = 0;
    return joinBytes([...this.#unfinished.splice(0), last]);
  }
}

export function trimmed(bytes: Uint8Array): Uint8Array {
  const isText = (byte: number): boolean => byte !== SPACE && byte !== TAB;
  return bytes.subarray(Math.max(0, bytes.findIndex(isText)), bytes.findLastIndex(isText) + 1);
}
