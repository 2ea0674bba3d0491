// HOT PATH, once per value. AssemblyScript. Tests compare it with a DataView.

/** Copies a field of 1, 2, 4 or 8 bytes out of `count` packed records. `picks` chooses the records, or is 0 for all. */
export function pickField(field: usize, stride: u32, size: u32, picks: usize, count: u32, values: usize): void {
  // Eight bytes move whatever the size; the next value overwrites the excess.
  for (let i: u32 = 0; i < count; i++) {
    store<u64>(values + i * size, load<u64>(field + (picks ? load<u32>(picks + i * 4) : i) * stride));
  }
}
