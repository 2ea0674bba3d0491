/**
 * Fills `into` from runs of one repeated value and runs of packed ones, each value `bits` wide. That is how levels and
 * dictionary indices are stored. The library's decoder believes any length that a run claims.
 */
export function readHybrid(bytes: Uint8Array, bits: number, into: Uint8Array | Uint32Array): void {
  if (bits > 32) throw new Error("a page is damaged");
  if (bits === 0) return void into.fill(0);
  for (let at = 0, done = 0; done < into.length;) {
    let header = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) header += ((byte = bytes[at++]) & 127) * scale;
    const isPacked = header % 2 === 1, length = Math.floor(header / 2);
    const count = Math.min(isPacked ? 8 * length : length, into.length - done);
    if (!(at + Math.ceil((isPacked ? count : 1) * bits / 8) <= bytes.length)) throw new Error("a page is too short");
    if (isPacked) unpack(bytes, at, bits, into, done, done + count);
    else into.fill(bitsAt(bytes, at, 0, bits), done, done + count);
    at += isPacked ? length * bits : Math.ceil(bits / 8);
    done += count;
  }
}

function unpack(
  bytes: Uint8Array,
  at: number,
  bits: number,
  into: Uint8Array | Uint32Array,
  from: number,
  to: number,
): void {
  for (let next = from, shift = 0; next < to; next++) {
    into[next] = bitsAt(bytes, at, shift, bits);
    at += (shift += bits) >> 3;
    shift &= 7;
  }
}

/** A byte past the end reads as 0. */
function bitsAt(bytes: Uint8Array, at: number, shift: number, bits: number): number {
  let word = bytes[at] >>> shift;
  for (let have = 8 - shift; have < bits; have += 8) word |= bytes[++at] << have;
  return (word & -1 >>> 32 - bits) >>> 0;
}

/** So many equal values in a row are written as a run. It is a multiple of 8, as packed runs must be. */
const BLOCK = 64;

/** The reverse of `readHybrid`, for values of up to 24 bits. */
export function writeHybrid(values: Uint8Array | Int32Array, bits: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / BLOCK) * (BLOCK / 8 * bits + 8));
  let to = 0;
  function header(number: number): void {
    for (; number > 127; number >>>= 7) bytes[to++] = number | 128;
    bytes[to++] = number;
  }
  for (let start = 0, end; start < values.length; start = end) {
    // Of two values, the runtime finds the other faster.
    end = bits === 1 ? (values.indexOf(values[start] ^ 1, start) + 1 || values.length + 1) - 1 : runEnd(values, start);
    if (end - start >= BLOCK || end === values.length) {
      header(2 * (end - start));
      for (let shift = 0; shift < bits; shift += 8) bytes[to++] = values[start] >> shift;
      continue;
    }
    for (end = start + BLOCK; end < values.length && runEnd(values, end) - end < BLOCK;) end += BLOCK;
    const groups = Math.ceil(((end = Math.min(end, values.length)) - start) / 8);
    header(2 * groups + 1);
    pack(values, start, end, bits, bytes, to);
    to += groups * bits;
  }
  return bytes.subarray(0, to);
}

function runEnd(values: Uint8Array | Int32Array, start: number): number {
  let end = start + 1;
  while (end < values.length && values[end] === values[start]) end++;
  return end;
}

function pack(
  values: Uint8Array | Int32Array,
  start: number,
  end: number,
  bits: number,
  bytes: Uint8Array,
  to: number,
): void {
  let word = 0, held = 0;
  for (let at = start; at < end; at++) {
    word |= values[at] << held;
    for (held += bits; held >= 8; held -= 8, word >>>= 8) bytes[to++] = word;
  }
  if (held > 0) bytes[to] = word;
}
