// HOT PATH, once per cell. AssemblyScript. The plain twin is `readNumberCell` in core/record/numbers.ts.

const INTEGER: u8 = 0;
const DECIMAL: u8 = 1;
const EMPTY: u8 = 2;
const TEXT: u8 = 3;
/** Left to the twin: unusual spellings, and the few values that cannot be rounded here with certainty. */
const UNSURE: u8 = 4;

const LARGEST_EXACT_POWER = 22;
const MOST_DIGITS = 19;

/** Whether a cell that is no plain number has only characters that some spelling of a number uses. */
function mayBeNumber(start: usize, end: usize): bool {
  const signed = load<u8>(start) == 45 || load<u8>(start) == 43;
  const letters = load<u16>(start + usize(signed)) | 0x2020;
  if (end - start <= 9 && (letters == 0x6e69 || letters == 0x616e)) return true; // "in", "na"
  let previous: u32 = 32;
  for (let at = start; at < end; at++) {
    const byte = u32(load<u8>(at));
    if (byte == 45) {
      if (previous - 48 <= 9) return false;
    } else if (byte - 48 > 9 && byte != 43 && byte != 44 && byte != 46 && byte != 39 && byte != 32 && byte != 9) {
      if ((byte | 32) != 101 && byte < 128) return false;
    }
    previous = byte;
  }
  return true;
}

/** `digits / power`, correctly rounded, or NaN where the quotient is too near a tie to tell. */
function divideWide(digits: u64, power: f64): f64 {
  const high = f64(digits & ~u64(0x7ff)), low = f64(digits & 0x7ff);
  const quotient = high / power;
  // Dekker's product gives quotient * power exactly, as product + error.
  const splitQuotient = quotient * 134217729.0, splitPower = power * 134217729.0;
  const quotientHigh = splitQuotient - (splitQuotient - quotient), quotientLow = quotient - quotientHigh;
  const powerHigh = splitPower - (splitPower - power), powerLow = power - powerHigh;
  const product = quotient * power;
  const error = quotientHigh * powerHigh - product + quotientHigh * powerLow + quotientLow * powerHigh +
    quotientLow * powerLow;
  const correction = (high - product - error + low) / power;
  const doubt = quotient * 1e-25;
  const above = quotient + (correction + doubt);
  return above == quotient + (correction - doubt) ? above : NaN;
}

/** The value of up to 16 digits, which are the first `count` bytes of `digits` but for any at `point`. */
function joinDigits(digits: v128, count: u32, point: u32): i64 {
  const lanes = i8x16(-16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1);
  // Negative places pick 0, which pads on the left.
  const places = i8x16.add(lanes, i8x16.splat(i8(count)));
  const aligned = i8x16.swizzle(digits, i8x16.sub(places, i8x16.ge_s(places, i8x16.splat(i8(point)))));
  const twos = i16x8.shr_u(i16x8.mul(aligned, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(twos, i32x4.splat(0x00010064));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x00012710));
  const halves = i64x2.extract_lane(eights, 0);
  return (halves & 0xffffffff) * 100000000 + (halves >> 32);
}

/** Fills `values` and `kinds`, and returns a bit for each kind seen. `powers` is room for 23 floats. */
export function parseNumbers(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: usize,
  decimalMark: u32,
  powers: usize,
  values: usize,
  kinds: usize,
): u32 {
  for (let i = 0, power = 1.0; i <= LARGEST_EXACT_POWER; i++, power *= 10) store<f64>(powers + i * 8, power);
  let seen: u32 = 0;
  for (let row: usize = 0; row < count; row++) {
    const start = bytes + load<u32>(starts + row * 4), end = bytes + load<u32>(ends + row * 4);
    // The usual number, of digits and perhaps a mark, is read with no branch that depends on its length or sign.
    const negative = load<u8>(start) == 45, length = u32(end - start) - u32(negative);
    if (length - 1 < 16) {
      const text = v128.load(start + usize(negative)), digits = i8x16.sub(text, i8x16.splat(48));
      const inCell = (1 << length) - 1;
      const others = ~i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9))) & inCell;
      const marks = i8x16.bitmask(i8x16.eq(text, i8x16.splat(i8(decimalMark)))) & inCell;
      const hasMark = u32(marks != 0), digitCount = length - hasMark;
      if (((others ^ marks) | (marks & (marks - 1))) == 0 && digitCount > 0) {
        const point = u32(ctz(marks | 1 << length));
        const size = f64(inline.always(joinDigits(digits, digitCount, point))) /
          load<f64>(powers + (digitCount - point) * 8);
        store<u64>(values + row * 8, reinterpret<u64>(size) | u64(negative) << 63);
        store<u8>(kinds + row, hasMark ? DECIMAL : INTEGER);
        seen |= 1 << hasMark;
        continue;
      }
    }
    let kind = EMPTY, value: f64 = NaN;
    if (start != end) {
      const first = load<u8>(start);
      const digitsStart = start + usize(first == 45) + usize(first == 43);
      let at = digitsStart, digits: u64 = 0, exponent = 0;
      for (; at < end && u32(load<u8>(at)) - 48 <= 9; at++) digits = digits * 10 + (u32(load<u8>(at)) - 48);
      let digitCount = i32(at - digitsStart);
      kind = INTEGER;
      if (at < end && u32(load<u8>(at)) == decimalMark) {
        const fractionStart = ++at;
        for (; at < end && u32(load<u8>(at)) - 48 <= 9; at++) digits = digits * 10 + (u32(load<u8>(at)) - 48);
        exponent = -i32(at - fractionStart);
        digitCount -= exponent;
        kind = DECIMAL;
      }
      if (at + 1 < end && (load<u8>(at) | 32) == 101) {
        const sign = load<u8>(at + 1);
        const exponentStart = at + 1 + usize(sign == 45) + usize(sign == 43);
        let written = 0, next = exponentStart;
        for (; next < end && written < 1000 && u32(load<u8>(next)) - 48 <= 9; next++) {
          written = written * 10 + (i32(load<u8>(next)) - 48);
        }
        if (next > exponentStart) at = next;
        exponent += sign == 45 ? -written : written;
        kind = DECIMAL;
      }
      if (at != end || digitCount == 0) {
        kind = mayBeNumber(start, end) ? UNSURE : TEXT;
      } else if (digitCount > MOST_DIGITS || abs(exponent) > LARGEST_EXACT_POWER) {
        kind = UNSURE;
      } else {
        const power = load<f64>(powers + abs(exponent) * 8);
        // With both operands exact, one IEEE operation rounds correctly.
        if (digits <= u64(1) << 53) value = exponent < 0 ? f64(i64(digits)) / power : f64(i64(digits)) * power;
        else if (exponent == 0) value = f64(digits);
        else if (exponent < 0) value = divideWide(digits, power);
        if (value != value) kind = UNSURE;
        value = select<f64>(-value, value, first == 45);
      }
    }
    store<f64>(values + row * 8, value);
    store<u8>(kinds + row, kind);
    seen |= 1 << u32(kind);
  }
  return seen;
}
