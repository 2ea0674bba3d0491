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
