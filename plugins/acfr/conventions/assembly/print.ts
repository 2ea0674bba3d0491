// HOT PATH, once per value. AssemblyScript. The plain twins are `formatFloat` in ../float.ts, `formatTime` in
// ../time.ts, and `String`. Text moves in whole words; what spills past its end is overwritten by what comes next.

const FLOAT = 0;
const WHOLE_FLOAT = 1;
const INT64 = 2;
const UINT64 = 3;

// The first kilobyte of memory is the kernel's own.
const POWERS_OF_5: usize = 0;
const POWERS_OF_10: usize = 256;
const DIGITS: usize = 448;
const DIGITS_END: usize = DIGITS + 24;
const LIMBS: usize = 512;
const LARGEST_WORD_POWER_OF_5 = 27;
const LARGEST_LIMB_POWER_OF_5 = 13;

// A long natural number, in 32-bit limbs from the lowest, and whether dividing it has ever left a remainder.
let limbCount: usize = 0;
let inexact = false;

function multiplyLimbs(factor: u64): void {
  let carry: u64 = 0;
  for (let at = LIMBS; at < LIMBS + limbCount * 4; at += 4, carry >>= 32) {
    carry += u64(load<u32>(at)) * factor;
    store<u32>(at, u32(carry));
  }
  if (carry) store<u32>(LIMBS + limbCount++ * 4, u32(carry));
}

function divideLimbs(divisor: u64): void {
  let rest: u64 = 0;
  for (let at = LIMBS + limbCount * 4 - 4; at >= LIMBS; at -= 4) {
    rest = rest << 32 | u64(load<u32>(at));
    const quotient = rest / divisor;
    store<u32>(at, u32(quotient));
    rest -= quotient * divisor;
  }
  if (rest) inexact = true;
  if (load<u32>(LIMBS + limbCount * 4 - 4) == 0) limbCount--;
}

function powerOf5(exponent: i32): u64 {
  return load<u64>(POWERS_OF_5 + exponent * 8);
}

/** `scale` for exponents of any size. */
function scaleByLimbs(mantissa: u64, twos: i32, fives: i32): u64 {
  store<u64>(LIMBS, mantissa);
  limbCount = 2;
  inexact = false;
  for (let left = fives; left > 0; left -= LARGEST_LIMB_POWER_OF_5) {
    multiplyLimbs(powerOf5(min(left, LARGEST_LIMB_POWER_OF_5)));
  }
  for (let left = twos; left > 0; left -= 31) multiplyLimbs(u64(1) << u64(min(left, 31)));
  for (let left = -twos; left > 0; left -= 31) divideLimbs(u64(1) << u64(min(left, 31)));
  for (let left = -fives; left > 0; left -= LARGEST_LIMB_POWER_OF_5) {
    divideLimbs(powerOf5(min(left, LARGEST_LIMB_POWER_OF_5)));
  }
  return load<u64>(LIMBS) << 1 | u64(inexact);
}

/** The whole part of mantissa * 2^twos * 5^fives, which must fit 63 bits, then one bit that says if there was more. */
function scale(mantissa: u64, twos: i32, fives: i32): u64 {
  if (u32(fives) > u32(LARGEST_WORD_POWER_OF_5)) return scaleByLimbs(mantissa, twos, fives);
  const power = powerOf5(fives), low = mantissa * power;
  if (twos >= 0) return low << u64(twos + 1);
  const a = mantissa >> 32, b = mantissa & 0xffffffff, c = power >> 32, d = power & 0xffffffff;
  const middle = a * d + (b * d >> 32), high = a * c + (middle >> 32) + ((b * c + (middle & 0xffffffff)) >> 32);
  const shift = u64(-twos);
  if (shift < 64) return (high << (64 - shift) | low >> shift) << 1 | u64(low << (64 - shift) != 0);
  return high >> (shift - 64) << 1 | u64((low | high & ((u64(1) << (shift - 64)) - 1)) != 0);
}

/** A number below 10^8 as eight characters, by halving it in each lane three times. */
function eightDigits(value: u32): u64 {
  const fours = u64(value / 10000) | u64(value % 10000) << 32;
  const hundreds = fours * 10486 >> 20 & 0x7f0000007f, twos = hundreds | (fours - hundreds * 100) << 16;
  const tens = twos * 103 >> 10 & 0x000f000f000f000f;
  return (tens | (twos - tens * 10) << 8) + u64(0x30303030) * 0x100000001;
}

/** Leaves a number's digits before DIGITS_END. */
function spell(value: u64): void {
  const upper = value / 100000000, top = upper / 100000000;
  store<u64>(DIGITS, inline.always(eightDigits(u32(top))));
  store<u64>(DIGITS + 8, inline.always(eightDigits(u32(upper - top * 100000000))));
  store<u64>(DIGITS + 16, inline.always(eightDigits(u32(value - upper * 100000000))));
}

function copyDigits(to: usize, from: usize, count: i32): usize {
  v128.store(to, v128.load(from));
  store<u64>(to, load<u64>(from, 16), 16);
  return to + count;
}

/** Writes at least `least` digits. */
function writeNatural(to: usize, value: u64, least: i32): usize {
  const guess = (64 - i32(clz(value))) * 1233 >> 12;
  const count = max(least, guess + i32(value >= load<u64>(POWERS_OF_10 + guess * 8)));
  if (count <= 8) {
    store<u64>(to, inline.always(eightDigits(u32(value))) >> u64(64 - count * 8));
    return to + count;
  }
  spell(value);
  return copyDigits(to, DIGITS_END - count, count);
}

function writeInteger(to: usize, value: i64, least: i32): usize {
  store<u8>(to, 45);
  return writeNatural(to + usize(value < 0), u64(value < 0 ? -value : value), least);
}

function writeFloat(to: usize, bits: u64, precision: i32): usize {
  const biased = i32(bits >> 52) & 0x7ff;
  let mantissa = bits & (u64(1) << 52) - 1;
  if (biased == 0x7ff && mantissa != 0) {
    store<u32>(to, 0x6e616e); // "nan"
    return to + 3;
  }
  store<u8>(to, 45);
  to += usize(bits >> 63);
  if (biased == 0x7ff || bits << 1 == 0) {
    store<u32>(to, biased ? 0x666e69 : 48); // "inf" or "0"
    return to + (biased ? 3 : 1);
  }
  if (biased) mantissa |= u64(1) << 52;
  const twos = max(biased, 1) - 1075, limit = load<u64>(POWERS_OF_10 + precision * 8);
  // The decimal exponent, from the binary one times log10(2): right, or one too low.
  let exponent = (twos + 63 - i32(clz(mantissa))) * 315653 >> 20;
  const tens = precision - 1 - exponent;
  // The digits, then a bit for half of the last one, then a bit for anything less.
  let scaled = inline.always(scale(mantissa, twos + tens + 1, tens));
  if (scaled >> 2 >= limit) {
    const halves = (scaled >> 1) / 10;
    scaled = halves << 1 | u64(scaled != halves * 20);
    exponent++;
  }
  let digits = (scaled + 1 + (scaled >> 2 & 1)) >> 2;
  if (digits == limit) {
    digits /= 10;
    exponent++;
  }
  inline.always(spell(digits));
  const first = DIGITS_END - precision;
  let count = precision;
  while (load<u8>(first + count - 1) == 48) count--;

  const isScientific = exponent < -4 || exponent >= precision;
  if (exponent < 0 && !isScientific) {
    store<u64>(to, 0x303030302e30); // "0.0000"
    return copyDigits(to + 1 - exponent, first, count);
  }
  const whole = isScientific ? 1 : exponent + 1;
  to = inline.always(copyDigits(to, first, whole));
  if (count > whole) {
    store<u8>(to, 46);
    to = inline.always(copyDigits(to + 1, first + whole, count - whole));
  }
  if (!isScientific) return to;
  store<u16>(to, exponent < 0 ? 0x2d65 : 0x2b65); // "e-" or "e+"
  return writeNatural(to + 2, u64(abs(exponent)), 2);
}

function floorDivide(value: i64, divisor: i64): i64 {
  return value / divisor - i64(value % divisor < 0);
}

function writeTime(to: usize, time: i64): usize {
  if (time == i64.MIN_VALUE) {
    store<u64>(to, u64(0x61642d61) << 32 | 0x2d746f6e); // "not-a-da"
    store<u64>(to, u64(0x656d69) << 32 | 0x742d6574, 8); // "te-time"
    return to + 15;
  }
  if (time == i64.MIN_VALUE + 1 || time == i64.MAX_VALUE) {
    store<u8>(to, time < 0 ? 45 : 43);
    store<u64>(to, u64(0x7974696e) << 32 | 0x69666e69, 1); // "infinity"
    return to + 9;
  }
  const seconds = inline.always(floorDivide(time, 1000000)), days = inline.always(floorDivide(seconds, 86400));
  // In 400-year eras of years that start in March, which puts the leap day last.
  const era = inline.always(floorDivide(days + 719468, 146097)), ofEra = u32(days + 719468 - era * 146097);
  const year = (ofEra - ofEra / 1460 + ofEra / 36524 - ofEra / 146096) / 365;
  const ofYear = ofEra - (year * 365 + year / 4 - year / 100), month = (5 * ofYear + 2) / 153;
  to = writeInteger(to, era * 400 + year + i64(month >= 10), 4);
  to = writeNatural(to, ((month + 2) % 12 + 1) * 100 + ofYear - (153 * month + 2) / 5 + 1, 4);
  store<u8>(to, 84);
  const ofDay = u32(seconds - days * 86400), micros = u64(time - seconds * 1000000);
  to = writeNatural(to + 1, ofDay / 3600 * 10000 + ofDay / 60 % 60 * 100 + ofDay % 60, 6);
  store<u8>(to, 46);
  return micros ? writeNatural(to + 1, micros, 6) : to;
}

/** Writes `count` 8-byte values at `text`, back to back, and where each ends at `ends`. `precision` is 1 to 17. */
export function print(kind: i32, values: usize, count: u32, precision: i32, text: usize, ends: usize): void {
  for (let i = 0, fives: u64 = 1; i <= LARGEST_WORD_POWER_OF_5; i++, fives *= 5) {
    store<u64>(POWERS_OF_5 + i * 8, fives);
    if (i < 20) store<u64>(POWERS_OF_10 + i * 8, fives << u64(i));
  }
  for (let row: u32 = 0, to = text; row < count; row++) {
    const value = load<i64>(values + row * 8);
    if (kind == FLOAT) to = inline.always(writeFloat(to, value, precision));
    else if (kind == WHOLE_FLOAT) to = writeInteger(to, i64(reinterpret<f64>(value)), 1);
    else if (kind == INT64) to = writeInteger(to, value, 1);
    else if (kind == UINT64) to = writeNatural(to, value, 1);
    else to = writeTime(to, value);
    store<u32>(ends + row * 4, u32(to - text));
  }
}
