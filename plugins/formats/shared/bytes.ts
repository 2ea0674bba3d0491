/** A bit for each flag, lowest first, set where the flag is `wanted`. */
export function packBits(flags: Uint8Array, wanted: 0 | 1): Uint8Array {
  const bits = new Uint8Array((flags.length + 7) >> 3);
  for (let i = 0; i < flags.length; i++) if ((flags[i] ? 1 : 0) === wanted) bits[i >> 3] |= 1 << (i & 7);
  return bits;
}

export function countSet(flags: Uint8Array | undefined): number {
  let count = 0;
  for (let i = 0; flags && i < flags.length; i++) if (flags[i]) count++;
  return count;
}
