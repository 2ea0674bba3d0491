import { decodeText } from "../../base/cells.ts";
import { InputError, quoted } from "../../base/errors.ts";
import { Kind, LimitError } from "./keys.ts";

export const QUOTE = 34, COMMA = 44, COLON = 58, BACKSLASH = 92, LF = 10;
export const OPEN_ARRAY = 91, CLOSE_ARRAY = 93, OPEN_OBJECT = 123, CLOSE_OBJECT = 125;
const SPACE = 32, TAB = 9, CR = 13, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48, NINE = 57;
const LOWER_E = 101, LOWER_F = 102, LOWER_N = 110, LOWER_T = 116, LOWER_U = 117;
const ESCAPE_LETTERS = '"\\/bfnrt', ESCAPED = '"\\/\b\f\n\r\t';
/** An integer of this many digits fits an int64 whatever they are. */
const SAFE_DIGITS = 18;

/** Thrown when the bytes end inside a record. */
export const NEEDS_MORE = Symbol("needs more");

/**
 * Reads JSON values from bytes, and checks them against RFC 8259.
 * HOT PATH: a zero byte follows the input, so that no loop checks for the end.
 */
export class Tokens {
  bytes: Uint8Array = new Uint8Array(1);
  length = 0;
  /** Text that differs from its spelling is written this far after it. */
  shadow = 0;
  at = 0;
  line = 1;
  /** Where the text of the last value lies. */
  start = 0;
  end = 0;
  /** Whether a string had half of a surrogate pair, which UTF-8 cannot hold. */
  sawLoneSurrogate = false;
  #skippedSpace = false;

  constructor(private readonly maxNesting: number) {}

  /** Moves past white space, and gives the byte there. */
  peek(): number {
    const byte = this.bytes[this.at];
    return byte > SPACE ? byte : this.#skipSpace();
  }

  expect(byte: number, expected: string): void {
    if (this.peek() !== byte) throw this.unexpected(expected);
    this.at++;
  }

  /** Moves past the comma or bracket after an item, and says whether another item follows. */
  continues(closer: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== closer) throw this.unexpected(`"," or "${String.fromCharCode(closer)}"`);
    this.at++;
    return byte === COMMA;
  }

  /** Moves into an object or array that is `depth` deep, and says whether it has any item. */
  enters(closer: number, depth: number): boolean {
    if (depth > this.maxNesting) {
      throw new LimitError(`This record is nested more than ${this.maxNesting} deep`, {
        hint: "Raise the limit with --max-nesting",
      });
    }
    this.at++;
    if (this.peek() !== closer) return true;
    this.at++;
    return false;
  }

  /** Moves past `spelling` if that is what comes next. */
  skips(format: Uint8Array): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < format.length; i++) if (bytes[at + i] !== format[i]) return false;
    this.at += format.length;
    return true;
  }

  key(): string {
    this.#key();
    return decodeText(this.bytes, this.start, this.end);
  }

  /** Reads any value inside something `depth` deep, and gives its `Kind`. An array or object loses its white space. */
  value(depth: number): number {
    const byte = this.peek(), start = this.at;
    if (byte === QUOTE) return this.#string();
    if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) return this.#scalar(byte);
    this.#skippedSpace = false;
    const { sawLoneSurrogate } = this;
    this.#skipValue(depth);
    this.sawLoneSurrogate = sawLoneSurrogate;
    this.start = start;
    this.end = this.at;
    if (this.#skippedSpace) this.#compact();
    return Kind.compound;
  }

  unexpected(expected: string, at: number = this.at): InputError | typeof NEEDS_MORE {
    if (at >= this.length) return NEEDS_MORE;
    const found = decodeText(this.bytes, at, Math.min(this.length, at + 20)).replace(/(?<=.)[\r\n].*/s, "");
    return new InputError(`Expected ${expected}, found ${quoted(found)}`);
  }

  #skipSpace(): number {
    for (;; this.at++, this.#skippedSpace = true) {
      const byte = this.bytes[this.at];
      if (byte === LF) this.line++;
      else if (byte !== SPACE && byte !== TAB && byte !== CR) return byte;
    }
  }

  #key(): void {
    if (this.peek() !== QUOTE) throw this.unexpected("a key in double quotes");
    this.#string();
  }

  #skipValue(depth: number): void {
    const byte = this.peek();
    if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) return void this.value(depth);
    const closer = byte === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
    if (!this.enters(closer, depth + 1)) return;
    do {
      if (byte === OPEN_OBJECT) {
        this.#key();
        this.expect(COLON, '":"');
      }
      this.#skipValue(depth + 1);
    } while (this.continues(closer));
  }

  #compact(): void {
    const { bytes, start, end } = this;
    let to = this.start = start + this.shadow;
    for (let at = start, inString = false; at < end; at++) {
      const byte = bytes[at];
      if (inString || byte > SPACE) bytes[to++] = byte;
      if (byte === BACKSLASH) bytes[to++] = bytes[++at];
      else if (byte === QUOTE) inString = !inString;
    }
    this.end = to;
  }

  #scalar(byte: number): number {
    this.start = this.at;
    const kind = byte === LOWER_N
      ? this.#word("null", Kind.null)
      : byte === LOWER_T || byte === LOWER_F
      ? this.#word(byte === LOWER_T ? "true" : "false", Kind.bool)
      : this.#number();
    this.end = kind === Kind.null ? this.start : this.at;
    return kind;
  }

  #word(word: string, kind: number): number {
    for (let i = 1; i < word.length; i++) {
      if (this.bytes[this.at + i] === word.charCodeAt(i)) continue;
      throw this.at + i >= this.length ? NEEDS_MORE : this.unexpected("a value");
    }
    this.at += word.length;
    return kind;
  }

  #number(): number {
    const { bytes, start } = this, negative = bytes[start] === MINUS, digitsAt = negative ? start + 1 : start;
    const integerEnd = bytes[digitsAt] === ZERO ? digitsAt + 1 : this.#digits(digitsAt, "a value");
    let at = integerEnd;
    if (bytes[at] === POINT) at = this.#digits(at + 1, "a digit");
    if ((bytes[at] | 32) === LOWER_E) {
      at = this.#digits(bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1, "a digit");
    }
    this.at = at;
    if (at !== integerEnd || at - digitsAt > SAFE_DIGITS + 2) return Kind.decimal;
    if (at - digitsAt <= SAFE_DIGITS) return negative ? Kind.negative : Kind.natural;
    const value = BigInt(decodeText(bytes, start, at));
    if (BigInt.asIntN(64, value) === value) return negative ? Kind.negative : Kind.natural;
    return BigInt.asUintN(64, value) === value ? Kind.unsigned : Kind.decimal;
  }

  #digits(from: number, expected: string): number {
    const { bytes } = this;
    let at = from;
    while (bytes[at] >= ZERO && bytes[at] <= NINE) at++;
    if (at === from) throw this.unexpected(expected, at);
    return at;
  }

  #string(): number {
    const { bytes } = this;
    let at = this.start = this.at + 1, byte = bytes[at];
    while (byte > BACKSLASH || (byte !== QUOTE && byte !== BACKSLASH && byte >= SPACE)) byte = bytes[++at];
    this.end = at;
    this.at = (byte === QUOTE ? at : this.#unescape()) + 1;
    return Kind.string;
  }

  /** Writes a string's text to the shadow, and gives where its closing quote is. */
  #unescape(): number {
    const { bytes } = this;
    let at = this.start, to = this.start += this.shadow;
    for (let byte; (byte = bytes[at]) !== QUOTE;) {
      if (byte < SPACE) throw this.unexpected("a closing quote or an escape such as \\n", at);
      if (byte !== BACKSLASH) {
        bytes[to++] = bytes[at++];
      } else if (bytes[at + 1] !== LOWER_U) {
        const escape = ESCAPE_LETTERS.indexOf(String.fromCharCode(bytes[at + 1]));
        if (escape < 0) throw this.unexpected('one of " \\ / b f n r t u after a backslash', at + 1);
        bytes[to++] = ESCAPED.charCodeAt(escape);
        at += 2;
      } else {
        const point = this.#escapedPoint(at);
        to = writeUtf8(point, bytes, to);
        at += point > 0xffff ? 12 : 6;
      }
    }
    this.end = to;
    return at;
  }

  #escapedPoint(at: number): number {
    const unit = this.#hex(at + 2);
    if (unit < 0xd800 || unit > 0xdfff) return unit;
    if (at + 7 >= this.length && this.bytes[at + 6] !== QUOTE) throw NEEDS_MORE;
    const low = this.bytes[at + 6] === BACKSLASH && this.bytes[at + 7] === LOWER_U ? this.#hex(at + 8) : 0;
    if (unit < 0xdc00 && low >= 0xdc00 && low <= 0xdfff) return 0x10000 + ((unit - 0xd800) << 10) + low - 0xdc00;
    this.sawLoneSurrogate = true;
    return 0xfffd;
  }

  #hex(from: number): number {
    let unit = 0;
    for (let at = from; at < from + 4; at++) {
      const byte = this.bytes[at], letter = (byte | 32) - 97;
      const digit = byte >= ZERO && byte <= NINE ? byte - ZERO : letter >= 0 && letter < 6 ? letter + 10 : -1;
      if (digit < 0) throw this.unexpected("four hexadecimal digits after \\u", at);
      unit = unit * 16 + digit;
    }
    return unit;
  }
}

function writeUtf8(point: number, bytes: Uint8Array, to: number): number {
  const following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  bytes[to++] = following === 0 ? point : 0xff80 >> following | point >> 6 * following;
  for (let left = following - 1; left >= 0; left--) bytes[to++] = 0x80 | point >> 6 * left & 0x3f;
  return to;
}

/** Follows a record that is still arriving, so that it is not parsed again for every chunk. */
export class OpenRecord {
  #seen = 0;
  #depth = 0;
  #inString = false;

  /** Whether the record that starts `bytes` has closed. Each call is given the same bytes and more. */
  hasClosed(bytes: Uint8Array): boolean {
    while (this.#seen < bytes.length) {
      const byte = bytes[this.#seen++];
      if (byte === BACKSLASH) this.#seen++;
      else if (byte === QUOTE) this.#inString = !this.#inString;
      else if (this.#inString) continue;
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.#depth++;
      else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --this.#depth === 0) return true;
    }
    return false;
  }
}
