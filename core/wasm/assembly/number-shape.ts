// HOT PATH, once per cell. AssemblyScript. Tests compare it with a regular expression.

const LONGEST_CELL: u32 = 32;

function digitBits(text: v128): u32 {
  return i8x16.bitmask(i8x16.lt_u(i8x16.sub(text, i8x16.splat(48)), i8x16.splat(10)));
}

function pointBits(text: v128): u32 {
  return i8x16.bitmask(i8x16.eq(text, i8x16.splat(46)));
}

/** Writes to `rows` each cell that is not a sign and digits, with one point if `allowPoint`. Returns how many. */
export function findUnplain(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: u32,
  allowPoint: bool,
  allowEmpty: bool,
  rows: usize,
): u32 {
  let found: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const offset = load<u32>(starts + row * 4), length = load<u32>(ends + row * 4) - offset, start = bytes + offset;
    const text = v128.load(start), first = load<u8>(start);
    let digits = digitBits(text), points = pointBits(text);
    if (length > 16) {
      const more = v128.load(start, 16);
      digits |= digitBits(more) << 16;
      points |= pointBits(more) << 16;
    }
    const inside = u32((u64(1) << u64(length)) - 1), sign = u32(first == 45) | u32(first == 43);
    const allowed = digits | sign | select<u32>(points & (0 - points), 0, allowPoint);
    const isPlain = u32((inside & ~allowed) == 0) & u32((inside & digits) != 0) & u32(length <= LONGEST_CELL);
    // Stored always and kept by counting, so that no branch depends on the data.
    store<u32>(rows + found * 4, row);
    found += (isPlain | (u32(length == 0) & u32(allowEmpty))) ^ 1;
  }
  return found;
}
