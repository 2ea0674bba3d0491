// HOT PATH, once per value. AssemblyScript. The plain twins are `parseIsoTime` and `formatIsoTime` in core/values/time.ts,
// whose calendar this follows.
import { eightDigits } from "./_digits.ts";

const DAYS_PER_ERA: u32 = 146097, DAYS_BEFORE_1970 = 719468;
/** The years 1 to 9999. */
const FIRST_MICROS: i64 = -62135596800000000, MICROS_SPAN: u64 = 315537897600000000, DAYS_BEFORE_YEAR_1: u32 = 306;
/** A bit for each place of `2024-03-01T08:15` that has a digit. */
const DATE_DIGITS = 0x36f, CLOCK_DIGITS = 0xd800;

/** 100 or more unless both are digits. */
function twoDigits(at: usize): u32 {
  const tens = u32(load<u8>(at)) - 48, ones = u32(load<u8>(at, 1)) - 48;
  return select<u32>(tens * 10 + ones, 100, max(tens, ones) <= 9);
}

/** The two digits in the low bytes of `digits`, from which 48 has been taken. */
function pairOf(digits: u64): u32 {
  return u32(digits & 15) * 10 + u32(digits >> 8 & 15);
}

/** The seconds that `+01`, `+0130` or `+01:30` is ahead of UTC. NaN if it is none of these. */
function offsetOf(at: usize, length: usize): f64 {
  const sign = load<u8>(at), hours = twoDigits(at + 1), minutes = length == 3 ? 0 : twoDigits(at + length - 2);
  const isShaped = length == 3 || length == 5 || length == 6 && load<u8>(at, 3) == 58;
  if (!isShaped || sign != 43 && sign != 45 || hours > 23 || minutes > 59) return NaN;
  return f64((44 - i32(sign)) * i32(hours * 3600 + minutes * 60));
}

/**
 * Reads `2024-03-01` and `2024-03-01T08:15:00.5+01:00`, in years in which a float holds every microsecond. `walls` gets what
 * each clock shows, or NaN for all that is less usual, and `offsets` the seconds ahead of UTC, or NaN where it does not
 * say. Gives whether any is ahead or behind.
 */
export function parseTimes(bytes: usize, starts: usize, ends: usize, count: u32, walls: usize, offsets: usize): bool {
  const none = i8x16.splat(i8(count >> 31)), zeros = v128.or(none, i8x16.splat(48));
  const nines = v128.or(none, i8x16.splat(9));
  let hasOffsets = false;
  for (let row: u32 = 0; row < count; row++) {
    const start = bytes + load<u32>(starts + row * 4), end = bytes + load<u32>(ends + row * 4), length = end - start;
    store<f64>(walls + row * 8, NaN);
    store<f64>(offsets + row * 8, NaN);
    const head = load<u64>(start), tail = load<u64>(start, 8), values = i8x16.sub(v128.load(start), zeros);
    const digits = i8x16.bitmask(i8x16.eq(i8x16.min_u(values, nines), values));
    if (length < 10 || (digits & DATE_DIGITS) != DATE_DIGITS || (head >> 32 & 0xff0000ff) != 0x2d00002d) continue;
    const year = inline.always(pairOf(head)) * 100 + inline.always(pairOf(head >> 16));
    const month = inline.always(pairOf(head >> 40)), day = inline.always(pairOf(tail));
    // Two bits for each month: its days past 28.
    const pastFourWeeks = 0x3bbeecc >> 2 * month & 3;
    if (year - 1700 > 550 || month - 1 > 11) continue;
    if (day - 1 >= 28 + pastFourWeeks) {
      if (month != 2 || day != 29 || year % 4 != 0 || year % 100 == 0 && year != 2000) continue;
    }
    const isEarly = u32(month <= 2), marchYear = year - isEarly, centuries = marchYear / 100;
    const days = i32(marchYear * 365 + (marchYear >> 2) - centuries + (centuries >> 2)) +
      i32((153 * (month + 12 * isEarly - 3) + 2) / 5 + day) - 1 - DAYS_BEFORE_1970;
    let wall = f64(days) * 86400e6;
    if (length > 10) {
      const between = u8(tail >> 16), second = inline.always(twoDigits(start + 17));
      const hour = inline.always(pairOf(tail >> 24)), minute = inline.always(pairOf(tail >> 48));
      if (length < 19 || (digits & CLOCK_DIGITS) != CLOCK_DIGITS || between != 84 && between != 32) continue;
      if (u8(tail >> 40) != 58 || load<u8>(start, 16) != 58 || hour > 23 || minute > 59 || second > 59) continue;
      wall += f64(hour * 3600 + minute * 60 + second) * 1e6;
      let at = start + 19;
      if (at < end && load<u8>(at) == 46) {
        let micros: u32 = 0, worth: u32 = 1000000;
        for (at++; at < end && worth > 1 && u32(load<u8>(at)) - 48 <= 9; at++) {
          micros += (u32(load<u8>(at)) - 48) * (worth /= 10);
        }
        if (worth == 1000000) continue;
        wall += f64(micros);
      }
      if (at < end) {
        const offset = at + 1 == end && load<u8>(at) == 90 ? 0 : offsetOf(at, end - at);
        if (offset != offset) continue;
        store<f64>(offsets + row * 8, offset);
        if (offset != 0) hasOffsets = true;
      }
    }
    store<f64>(walls + row * 8, wall);
  }
  return hasOffsets;
}

/** Writes times back to back at `text`, and where each ends at `ends`. One left to the twin gets no text. Gives how many. */
export function formatTimes(values: usize, count: u32, text: usize, ends: usize): u32 {
  let to = text, left: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const micros = u64(load<i64>(values + row * 8) - FIRST_MICROS);
    if (micros < MICROS_SPAN) {
      const seconds = micros / 1000000, fraction = u32(micros - seconds * 1000000);
      const whole = seconds / 86400, ofDay = u32(seconds - whole * 86400), days = u32(whole) + DAYS_BEFORE_YEAR_1;
      const quarters = 4 * days + 3, ofCentury = quarters % DAYS_PER_ERA | 3, ofYear = ofCentury % 1461 >> 2;
      const marchMonth = (5 * ofYear + 2) / 153, isEarly = u32(marchMonth >= 10);
      const year = quarters / DAYS_PER_ERA * 100 + ofCentury / 1461 + isEarly;
      const day = ofYear - (153 * marchMonth + 2) / 5 + 1, hour = ofDay / 3600, minutes = ofDay / 60;
      const date = inline.always(eightDigits(year * 10000 + (marchMonth + 3 - 12 * isEarly) * 100 + day));
      const clock = inline.always(eightDigits(ofDay + minutes * 40 + hour * 4000));
      store<u64>(to, date & 0xffffffff | (date >> 32 & 0xffff) << 40 | 0x2d00002d00000000);
      store<u64>(to, date >> 48 | (clock >> 16 & 0xffff) << 24 | (clock >> 32 & 0xffff) << 48 | 0x3a0000540000, 8);
      store<u32>(to, u32(clock >> 48) << 8 | 0x5a00003a, 16);
      to += 20;
      if (fraction) {
        store<u64>(to - 1, inline.always(eightDigits(fraction)) >> 16 << 8 | 0x5a0000000000002e);
        to += 7;
      }
    } else left++;
    store<u32>(ends + row * 4, u32(to - text));
  }
  return left;
}
