/** What the plain parser does with quotes and escapes, away from its hot loop. */

import { BACKSLASH, type Dialect, Role, SPACE } from "./dialect.ts";

const SEPARATOR = Role.delimiter | Role.lineEnd;

/** The quote that ends a cell which holds quotes that were not escaped. */
export interface Closer {
  readonly at: number;
  /** Whether the quotes before it pair up, as they do where a writer escapes none. */
  readonly balanced: boolean;
}

/** Judges quotes by what stands around them. The line that is asked about must be whole in `bytes`. */
export class QuoteJudge {
  constructor(private readonly roles: Uint8Array, private readonly dialect: Dialect) {}

  /** Where the cell ends if the quote at `at` closes it, which it can with only spaces after it; or else -1. */
  cellEndAfter(bytes: Uint8Array, at: number): number {
    at++;
    while (this.roles[bytes[at]] === Role.padding) at++;
    return this.roles[bytes[at]] & SEPARATOR ? at : -1;
  }

  /** Whether the quote at `at` stands where a cell would start. */
  couldOpen(bytes: Uint8Array, at: number): boolean {
    at--;
    while (this.dialect.trim && this.roles[bytes[at]] === Role.padding) at--;
    return (this.roles[bytes[at]] & SEPARATOR) !== 0;
  }

  /** The likeliest closing quote from `from` to the line's end, short of the next quoted cell. */
  findCloser(bytes: Uint8Array, from: number, lineEnd: number): Closer | undefined {
    let unbalanced: Closer | undefined, inner = 0, lastInner = from;
    for (let at = from; at < lineEnd; at++) {
      const role = this.roles[bytes[at]];
      if (role === Role.escape) at++;
      if (role !== Role.quote) continue;
      const couldClose = this.cellEndAfter(bytes, at) >= 0;
      if (this.couldOpen(bytes, at) && (unbalanced || !couldClose)) break;
      if (couldClose && inner % 2 === 0) {
        // In `"Big" and "Small"` the first and last quotes belong to the words.
        const quotesWords = inner > 0 && endsWord(bytes, from) && startsWord(bytes, lastInner);
        return quotesWords ? undefined : { at, balanced: true };
      }
      if (couldClose) unbalanced ??= { at, balanced: false };
      inner++;
      lastInner = at;
    }
    return unbalanced;
  }
}

function startsWord(bytes: Uint8Array, at: number): boolean {
  return bytes[at - 1] === SPACE && bytes[at + 1] !== SPACE;
}

function endsWord(bytes: Uint8Array, at: number): boolean {
  return bytes[at - 1] !== SPACE && bytes[at + 1] === SPACE;
}

const CONTROL_LETTERS = "0btnvfr", CONTROL_CODES = [0, 8, 9, 10, 11, 12, 13];

/** What a backslash and `byte` stand for, or -1 if they are no escape and both are data, as in `\d`. */
function escaped(byte: number, roles: Uint8Array): number {
  if (roles[byte] !== 0 || byte === 34 || byte === 39 || byte === 44) return byte;
  return CONTROL_CODES[CONTROL_LETTERS.indexOf(String.fromCharCode(byte))] ?? -1;
}

/** Undoes backslashes, if `roles` has them, and doubling of `quote`, unless it is -1. In place; gives the new end. */
export function unescape(bytes: Uint8Array, start: number, end: number, quote: number, roles: Uint8Array): number {
  const backslash = roles[BACKSLASH] === Role.escape ? BACKSLASH : -1;
  let to = start;
  for (let at = start; at < end; at++) {
    let byte = bytes[at];
    if (byte === quote && at + 1 < end && bytes[at + 1] === quote) at++;
    else if (byte === backslash && at + 1 < end && escaped(bytes[at + 1], roles) >= 0) {
      byte = escaped(bytes[++at], roles);
    }
    bytes[to++] = byte;
  }
  return to;
}
