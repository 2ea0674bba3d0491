// AssemblyScript. These write up to 8 bytes past what they give as the end.

/** Eight digits as text, the first in the lowest byte. */
export function eightDigits(value: u32): u64 {
  const halves = u64(value / 10000) | u64(value % 10000) << 32;
  const hundreds = (halves * 10486 >> 20) & 0x7f0000007f;
  const pairs = hundreds | (halves - hundreds * 100) << 16;
  const tens = (pairs * 103 >> 10) & 0x000f000f000f000f;
  return (tens | (pairs - tens * 10) << 8) | 0x3030303030303030;
}

export function writeSmallInteger(to: usize, value: u32): usize {
  const digits = inline.always(eightDigits(value));
  const zeros = min(u32(ctz(digits ^ 0x3030303030303030)) >> 3, 7);
  store<u64>(to, digits >> u64(zeros * 8));
  return to + 8 - zeros;
}
