/** A column as UTF-8 text, with no quoting or escaping: cell `row` is `bytes[starts[row] .. ends[row])`. */
export interface Cells {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** 1 where a format that can tell said "missing" rather than "empty". Such a cell has no text. */
  readonly nulls?: Uint8Array;
  /** A `Literal` for each JSON value of another kind than its column's, and 0 for the rest. */
  readonly literals?: Uint8Array;
}

/** What a cell's text is: JSON as it stands, such as `7` or `[1,2]`, or the text of a string. */
export const Literal = { json: 1, string: 2 } as const;

const encoder = new TextEncoder();
// A byte-order mark inside a cell is data.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** Below this length a loop beats a call into the runtime. */
const SHORT_BYTES = 24;

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

export function decodeText(bytes: Uint8Array, start = 0, end: number = bytes.length): string {
  if (end - start > SHORT_BYTES / 2) return decoder.decode(bytes.subarray(start, end));
  let text = "";
  for (let at = start; at < end; at++) {
    if (bytes[at] > 127) return decoder.decode(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

export function cellText({ bytes, starts, ends }: Cells, row: number): string {
  return decodeText(bytes, starts[row], ends[row]);
}

/** All cells as strings. They are decoded in one call and sliced, so each may keep the others' text alive. */
export function cellStrings(cells: Cells): string[] {
  const { bytes, starts, ends } = compactCells(cells);
  const text = decoder.decode(bytes);
  const offsetsHold = text.length === bytes.length;
  const strings = new Array<string>(starts.length);
  for (let row = 0; row < starts.length; row++) {
    strings[row] = offsetsHold ? text.slice(starts[row], ends[row]) : decodeText(bytes, starts[row], ends[row]);
  }
  return strings;
}

/** Copies a range of bytes, and returns where the copy ends. */
export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): number {
  if (end - start > 2 * SHORT_BYTES) to.set(from.subarray(start, end), at);
  else for (let i = start, j = at; i < end; i++, j++) to[j] = from[i];
  return at + end - start;
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => copyBytes(piece, 0, piece.length, bytes, at), 0);
  return bytes;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** As `copyBytes`, but by words, for a caller that copies many ranges and so can afford a view of each side. */
export function copyWords(from: DataView, start: number, end: number, to: DataView, at: number): number {
  const length = end - start;
  if (length < 4) {
    for (let i = 0; i < length; i++) to.setUint8(at + i, from.getUint8(start + i));
  } else if (length > 8 * SHORT_BYTES) {
    new Uint8Array(to.buffer, to.byteOffset + at).set(new Uint8Array(from.buffer, from.byteOffset + start, length));
  } else {
    for (let i = 0; i < length - 4; i += 4) to.setInt32(at + i, from.getInt32(start + i, true), true);
    to.setInt32(at + length - 4, from.getInt32(end - 4, true), true);
  }
  return at + length;
}

/** A copy that owns its memory, with the cells back to back. */
export function compactCells({ bytes, starts, ends, nulls, literals }: Cells): Cells {
  const offsets = new Int32Array(starts.length + 1);
  for (let row = 0; row < starts.length; row++) offsets[row + 1] = offsets[row] + ends[row] - starts[row];
  const copy = new Uint8Array(offsets[starts.length]);
  const from = viewOf(bytes), to = viewOf(copy);
  for (let row = 0; row < starts.length; row++) copyWords(from, starts[row], ends[row], to, offsets[row]);
  return {
    bytes: copy,
    starts: offsets.subarray(0, -1),
    ends: offsets.subarray(1),
    nulls: nulls?.slice(),
    literals: literals?.slice(),
  };
}

export function emptyCells(count: number): Cells {
  const offsets = new Int32Array(count);
  return { bytes: new Uint8Array(0), starts: offsets, ends: offsets };
}

const offsetsByWidth = new Map<number, Int32Array>();

/** Bytes as cells of one width. Their offsets are shared between calls. */
export function evenCells(bytes: Uint8Array, width: number): Cells {
  const count = bytes.length / width;
  let offsets = offsetsByWidth.get(width);
  if (!offsets || offsets.length <= count) {
    offsetsByWidth.set(width, offsets = new Int32Array(count + (count >> 2) + 1));
    for (let row = 0; row < offsets.length; row++) offsets[row] = row * width;
  }
  return { bytes, starts: offsets.subarray(0, count), ends: offsets.subarray(1, count + 1) };
}

/** Builds a column of text, one cell at a time. */
export class CellsBuilder {
  #bytes = new Uint8Array(256);
  #offsets: Int32Array;
  #nullRows: number[] = [];
  length = 0;

  constructor(expectedCells = 16) {
    this.#offsets = new Int32Array(expectedCells + 1);
  }

  get byteLength(): number {
    return this.#offsets[this.length];
  }

  pushBytes(bytes: Uint8Array, start = 0, end: number = bytes.length): void {
    this.#reserve(end - start);
    this.#end(copyBytes(bytes, start, end, this.#bytes, this.byteLength));
  }

  pushText(text: string): void {
    this.#reserve(text.length * 3);
    const bytes = this.#bytes, start = this.byteLength;
    let copied = 0;
    if (text.length <= 2 * SHORT_BYTES) {
      for (let code; copied < text.length && (code = text.charCodeAt(copied)) < 128; copied++) {
        bytes[start + copied] = code;
      }
    }
    this.#end(start + (copied === text.length ? copied : encoder.encodeInto(text, bytes.subarray(start)).written));
  }

  pushNull(): void {
    this.#nullRows.push(this.length);
    this.#end(this.byteLength);
  }

  finish(): Cells {
    const nulls = this.#nullRows.length > 0 ? new Uint8Array(this.length) : undefined;
    for (const row of this.#nullRows) nulls![row] = 1;
    return {
      bytes: this.#bytes.subarray(0, this.byteLength),
      starts: this.#offsets.subarray(0, this.length),
      ends: this.#offsets.subarray(1, this.length + 1),
      nulls,
    };
  }

  #reserve(byteLength: number): void {
    if (this.byteLength + byteLength > this.#bytes.length) {
      this.#bytes = grown(this.#bytes, this.byteLength + byteLength);
    }
  }

  #end(offset: number): void {
    if (this.length + 1 === this.#offsets.length) this.#offsets = grown(this.#offsets, this.length + 2);
    this.#offsets[++this.length] = offset;
  }
}

/** A longer copy of a typed array, at least doubled so that appending stays linear. */
export function grown<Items extends { length: number; set(items: Items): void }>(items: Items, length: number): Items {
  const longer = new (items.constructor as new (length: number) => Items)(Math.max(length, items.length * 2));
  longer.set(items);
  return longer;
}

/** Written as two words each, so that no bigint is made. `into` may be the buffer of `integers` itself. */
export function asInt64(
  integers: Float64Array,
  into: ArrayBufferLike = new ArrayBuffer(integers.byteLength),
): BigInt64Array {
  const words = new Int32Array(into);
  for (let at = 0; at < integers.length; at++) {
    const integer = integers[at];
    words[2 * at] = integer;
    words[2 * at + 1] = Math.floor(integer / 2 ** 32);
  }
  return new BigInt64Array(into);
}
