// HOT PATH, once per value. AssemblyScript. The plain twin is `formatValue` in core/values/to-text.ts.
//
// A value is scaled, exactly, to 17 digits. The shortest decimal that is nearer to it than to any other float is then
// found by rounding to ever finer units. Whatever is too large, too small or too near a tie is left to the twin.

import { eightDigits, writeSmallInteger } from "./_digits.ts";

const LARGEST_EXACT_POWER = 22;

function writeInteger(to: usize, value: u64): usize {
  if (value < 100000000) return writeSmallInteger(to, u32(value));
  to = writeInteger(to, value / 100000000);
  store<u64>(to, eightDigits(u32(value % 100000000)));
  return to + 8;
}

/** As `formatNumbers`, for integers of 64 bits. None is left. */
export function formatIntegers(values: usize, count: u32, isSigned: bool, text: usize, ends: usize): u32 {
  for (let row: u32 = 0, to = text; row < count; row++) {
    const value = load<i64>(values + row * 8),
      isNegative = isSigned && value < 0,
      size = u64(isNegative ? -value : value);
    store<u8>(to, 45);
    to += usize(isNegative);
    to = size < 100000000 ? inline.always(writeSmallInteger(to, u32(size))) : writeInteger(to, size);
    store<u32>(ends + row * 4, u32(to - text));
  }
  return 0;
}

/**
 * Writes a value that has two decimals at most, as most that people write do. Gives 0 for any other. `value` is below a
 * million.
 */
function writeHundredths(to: usize, value: f64): usize {
  const hundredths = nearest(value * 100);
  if (hundredths / 100 != value) return 0;
  const digits = inline.always(eightDigits(u32(i32(hundredths)))), figures = digits ^ 0x3030303030303030;
  const zeros = min(u32(ctz(figures)) >> 3, 5), trailing = min(u32(clz(figures)) >> 3, 2);
  store<u64>(to, digits >> u64(zeros * 8));
  to += 6 - zeros;
  store<u32>(to, u32(digits >> 48) << 8 | 46);
  return to + 3 - trailing - (trailing >> 1);
}

/** The shortest digits of `value`, scaled by `power` to 17, or 0 if unsure. `gap` is the way to the next float. */
function shortestDigits(value: f64, power: f64, gap: f64, unit: i64): i64 {
  // Dekker's product gives value * power exactly, as product + error.
  const splitValue = value * 134217729.0, splitPower = power * 134217729.0;
  const valueHigh = splitValue - (splitValue - value), valueLow = value - valueHigh;
  const powerHigh = splitPower - (splitPower - power), powerLow = power - powerHigh;
  const product = value * power;
  const error = valueHigh * powerHigh - product + valueHigh * powerLow + valueLow * powerHigh + valueLow * powerLow;
  const whole = i64(product), reach = gap * power / 2;
  // Below a power of two the floats lie twice as close.
  const sureReach = reinterpret<u64>(value) << 12 ? reach : reach / 2;
  for (; unit > 0; unit /= 10) {
    const remainder = whole % unit, exact = f64(remainder) + error;
    const steps = nearest(exact / f64(unit)), distance = abs(steps * f64(unit) - exact);
    if (distance > reach * 1.000001) continue;
    const sure = distance < sureReach * 0.999999 && distance < f64(unit) * 0.499999;
    return sure ? whole - remainder + i64(steps) * unit : 0;
  }
  return 0;
}

/** Writes 17 `digits` of which `before` stand before the point, and no trailing zeros after it. */
function writeDecimal(to: usize, digits: i64, before: i32): usize {
  if (before <= 0) {
    store<u64>(to, 0x3030303030302e30); // "0.000000"
    to += 2 - before;
  }
  const rest = digits % 10000000000000000;
  store<u8>(to, u8(digits / 10000000000000000) + 48);
  store<u64>(to, eightDigits(u32(rest / 100000000)), 1);
  store<u64>(to, eightDigits(u32(rest % 100000000)), 9);
  const significant = ~i8x16.bitmask(i8x16.eq(v128.load(to, 1), i8x16.splat(48))) & 0xffff;
  const length = 33 - clz(significant);
  if (before <= 0) return to + length;
  if (length <= before) return to + before;
  v128.store(to + before, v128.load(to + before), 1);
  store<u8>(to + before, 46);
  return to + length + 1;
}

/**
 * Writes floats back to back at `text`, and where each ends at `ends`. One left to the twin gets no text.
 * With `single` they are float32 values, widened. `powers` is room for 23 floats. Returns how many were left.
 */
export function formatNumbers(values: usize, count: u32, single: bool, powers: usize, text: usize, ends: usize): u32 {
  for (let i = 0, power = 1.0; i <= LARGEST_EXACT_POWER; i++, power *= 10) store<f64>(powers + i * 8, power);
  const smallIntegers: f64 = single ? 1e6 : 1e8;
  let to = text, left: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const bits = load<u64>(values + row * 8), value = abs(reinterpret<f64>(bits));
    const start = to;
    store<u8>(to, 45);
    to += usize(bits >> 63);
    const shortEnd = !single && value < 1e6 ? inline.always(writeHundredths(to, value)) : 0;
    if (shortEnd) {
      to = shortEnd;
    } else if (value < smallIntegers && value == floor(value)) {
      to = writeSmallInteger(to, u32(value));
    } else {
      let digits: i64 = 0, before = 0;
      if (value >= 1e-5 && value < 1e16) {
        const exponent = i32(bits >> 52 & 0x7ff) - 1023;
        before = (exponent * 1233 >> 12) + 1;
        if (value * load<f64>(powers + (17 - before) * 8) >= 1e17) before++;
        const gap = reinterpret<f64>(u64(exponent + 1023 - (single ? 23 : 52)) << 52);
        // Most values are decimals of up to 15 digits, and no two of those have the same float.
        const power = load<f64>(powers + max(15 - before, 0) * 8), short = nearest(value * power);
        digits = !single && before <= 15 && short / power == value
          ? i64(short) * 100
          : shortestDigits(value, load<f64>(powers + (17 - before) * 8), gap, single ? 100000000000 : 100);
      }
      const written = digits >= 10000000000000000 && digits < 100000000000000000;
      to = written ? writeDecimal(to, digits, before) : start;
      left += u32(!written);
    }
    store<u32>(ends + row * 4, u32(to - text));
  }
  return left;
}
