// AssemblyScript. A mask has one bit for each of 64 bytes.

/** The top bit of each byte. */
export function maskOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a)) | u32(i8x16.bitmask(b)) << 16;
  const high = u32(i8x16.bitmask(c)) | u32(i8x16.bitmask(d)) << 16;
  return u64(low) | u64(high) << 32;
}

/** The bytes of the block at `offset` that lie before `length`. */
export function validMask(offset: u32, length: u32): u64 {
  return length - offset >= 64 ? u64.MAX_VALUE : (u64(1) << u64(length - offset)) - 1;
}

/** Stores the positions of the lowest four bits, and garbage where there are fewer. Returns the other bits. */
export function storeFour(at: usize, offset: u32, bits: u64): u64 {
  store<u32>(at, offset + u32(ctz(bits)));
  bits &= bits - 1;
  store<u32>(at, offset + u32(ctz(bits)), 4);
  bits &= bits - 1;
  store<u32>(at, offset + u32(ctz(bits)), 8);
  bits &= bits - 1;
  store<u32>(at, offset + u32(ctz(bits)), 12);
  return bits & (bits - 1);
}
