// HOT PATH, once per cell. AssemblyScript. The plain twin is `readNumberCell` in core/values/number-cell.ts.

const INTEGER: u8 = 0;
const DECIMAL: u8 = 1;
const EMPTY: u8 = 2;
const TEXT: u8 = 3;
/** Left to the twin: unusual spellings, and the few values that cannot be rounded here with certainty. */
const UNSURE: u8 = 4;

/** A bit of the result: some cell has more digits than every float keeps. */
const LONG: u32 = 1 << 5, FLOAT_DIGITS: usize = 15;
/** Another: some cell may have three digits after its mark. */
const THREE_DECIMALS: u32 = 1 << 6;

/** Those bits so far. */
let notes: u32 = 0;

const LARGEST_EXACT_POWER = 22;
const MOST_DIGITS = 19;

/** Cells are read this many at a time, in three short loops: one long loop would wait on its own results. */
const RUN: usize = 256;
// The room for tables and for one run. A divisor is chosen by the digits after the mark, the sign, and emptiness.
const POWERS: usize = 0, LAST_LANES: usize = 192, DIVISORS: usize = 224, DIVISORS_STRIDE: usize = 136;
const DIGITS: usize = 768, UNUSUAL_ROWS: usize = DIGITS + 16 * RUN;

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

/** Reads any cell that is not empty, stores its value at `to`, and returns its kind. */
function parseCell(start: usize, end: usize, decimalMark: u32, powers: usize, to: usize): u8 {
  let kind: u8, value: f64 = NaN;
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
  store<f64>(to, value);
  return kind;
}

/** Whether a cell surely is no number, judged by its last bytes: `tail`, which is 0 in lanes before the cell. */
function isPlainlyText(tail: v128, digits: u32): bool {
  const lower = v128.or(tail, i8x16.splat(32)), ending = i32x4.extract_lane(lower, 3);
  if (ending >> 8 == 0x6e616e || ending >> 8 == 0x666e69 || ending == 0x7974696e) return false; // nan, inf, nity
  const letters = v128.andnot(i8x16.gt_s(tail, i8x16.splat(57)), i8x16.eq(lower, i8x16.splat(101)));
  const slashes = i8x16.eq(tail, i8x16.splat(47)), dashes = i8x16.bitmask(i8x16.eq(tail, i8x16.splat(45)));
  return (i8x16.bitmask(v128.or(letters, slashes)) | dashes & digits << 1) != 0;
}

/**
 * For each usual cell, of a sign and at most 16 bytes of digits and mark, stores its digits in the room and its divisor in
 * `values`, with no branch that depends on its length or sign. Lists the other cells, and returns where that list ends.
 */
function splitCells(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: usize,
  decimalMark: u32,
  room: usize,
  values: usize,
  kinds: usize,
): usize {
  // Made from a variable, constants stay in registers; the runtime would build a literal anew for each cell.
  const zeros = i8x16.splat(i8(count >> 31));
  const zeroDigits = v128.or(zeros, i8x16.splat(48)), nines = v128.or(zeros, i8x16.splat(9));
  const markVector = i8x16.splat(i8(decimalMark)), markEnabled: u32 = decimalMark < 128 ? 0xffff : 0;
  let unusual = room + UNUSUAL_ROWS, markLanes: u32 = 0;
  for (let row: usize = 0; row < count; row++) {
    const start = load<u32>(starts + row * 4), length = load<u32>(ends + row * 4) - start;
    const end = bytes + start + length;
    let kind = UNSURE;
    if (end >= 16) {
      const tail = v128.and(v128.load(end - 16), v128.load(room + min(length, 16), LAST_LANES));
      const digits = i8x16.sub(tail, zeroDigits), isDigit = i8x16.le_u(digits, nines);
      const digitLanes = u32(i8x16.bitmask(isDigit)), marks = i8x16.bitmask(i8x16.eq(tail, markVector)) & markEnabled;
      const isEmpty = u32(length == 0), negative = u32(load<u8>(bytes + start) == 45) & ~isEmpty;
      const hasMark = u32(marks != 0);
      // Every byte is accounted for, and one is a digit.
      if ((popcnt(digitLanes) + hasMark + negative ^ length | (digitLanes | isEmpty) - 1 >> 31) == 0) {
        const decimals = u32(clz(marks << 16 | 0x8000)), kept = v128.and(digits, isDigit);
        const shifted = i8x16.shuffle(zeros, kept, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
        const divisor = load<u64>(room + (negative + 2 * isEmpty) * DIVISORS_STRIDE + decimals * 8, DIVISORS);
        v128.store(room + row * 16, v128.bitselect(kept, shifted, v128.load(room + decimals, LAST_LANES)), DIGITS);
        store<u64>(values + row * 8, divisor);
        store<u8>(kinds + row, hasMark + 2 * isEmpty);
        markLanes |= marks;
        continue;
      }
      if (inline.always(isPlainlyText(tail, digitLanes))) kind = TEXT;
    } else if (length == 0) kind = EMPTY;
    store<f64>(values + row * 8, NaN);
    store<u8>(kinds + row, kind);
    store<u32>(unusual, u32(row));
    unusual += usize(kind == UNSURE) * 4;
  }
  if (markLanes & 1 << 12) notes |= THREE_DECIMALS;
  return unusual;
}

/** Whether a cell that is not empty starts with a letter, and not as "inf" or "nan" do. No number is spelled so. */
function startsAsWord(start: usize): u32 {
  const lower = u32(load<u16>(start)) | 0x2020;
  return u32((lower & 0xff) - 97 <= 25) & u32(lower != 0x6e69) & u32(lower != 0x616e);
}

/** As `splitCells`, for a run of words and empty cells. Gives up and returns 0 if many are neither. */
function markWords(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: usize,
  room: usize,
  values: usize,
  kinds: usize,
): usize {
  let unusual = room + UNUSUAL_ROWS;
  const tooMany = unusual + count;
  for (let row: usize = 0; row < count; row++) {
    const start = load<u32>(starts + row * 4), isEmpty = u32(load<u32>(ends + row * 4) == start);
    store<u64>(values + row * 8, 0x7ff8000000000000);
    store<u8>(kinds + row, TEXT - isEmpty);
    if (inline.always(startsAsWord(bytes + start)) | isEmpty) continue;
    store<u32>(unusual, u32(row));
    if ((unusual += 4) > tooMany) return 0;
  }
  return unusual;
}

/** Divides each cell's digits by what `values` holds, two cells at a time. Both are exact, so that rounds correctly. */
function divideDigits(digits: usize, count: usize, values: usize): void {
  const zeros = i8x16.splat(i8(count >> 31)), byTen = v128.or(zeros, i16x8.splat(0x0a01));
  const byHundred = v128.or(zeros, i32x4.splat(0x00010064)), byMyriad = v128.or(zeros, i32x4.splat(0x00012710));
  const highWeight = v128.or(zeros, f64x2.splat(1e8));
  for (const end = values + count * 8; values < end; values += 16, digits += 32) {
    const second = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(v128.load(digits, 16), byTen), 8), byHundred);
    const first = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(v128.load(digits), byTen), 8), byHundred);
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(first, second), byMyriad);
    const highs = f64x2.convert_low_i32x4_s(i32x4.shuffle(eights, eights, 0, 2, 0, 2));
    const lows = f64x2.convert_low_i32x4_s(i32x4.shuffle(eights, eights, 1, 3, 1, 3));
    v128.store(values, f64x2.div(f64x2.add(f64x2.mul(highs, highWeight), lows), v128.load(values)));
  }
}

function fillTables(room: usize): void {
  for (let i = 0, power = 1.0; i <= LARGEST_EXACT_POWER; i++, power *= 10) store<f64>(room + i * 8, power, POWERS);
  v128.store(room, i8x16.splat(0), LAST_LANES);
  v128.store(room + 16, i8x16.splat(-1), LAST_LANES);
  for (let at: usize = 0; at < DIVISORS_STRIDE; at += 8) {
    // 16 digits after the mark stands for no mark.
    const power = load<f64>(room + at % 128, POWERS);
    store<f64>(room + at, power, DIVISORS);
    store<f64>(room + at + DIVISORS_STRIDE, -power, DIVISORS);
    store<f64>(room + at + 2 * DIVISORS_STRIDE, NaN, DIVISORS);
  }
}

function kindsSeen(kinds: usize, count: usize): u32 {
  const bits = i8x16(1, 2, 4, 8, 16, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  let lanes = i8x16.splat(0), at: usize = 0;
  for (; at + 16 <= count; at += 16) lanes = v128.or(lanes, i8x16.swizzle(bits, v128.load(kinds + at)));
  let seen = i64x2.extract_lane(lanes, 0) | i64x2.extract_lane(lanes, 1);
  for (; at < count; at++) seen |= 1 << load<u8>(kinds + at);
  seen |= seen >> 32;
  seen |= seen >> 16;
  return u32(seen | seen >> 8) & 0xff;
}

/** Fills `values`, which has room for one more, and `kinds`. Returns a bit for each kind seen. `room` is 6 KiB. */
export function parseNumbers(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: usize,
  decimalMark: u32,
  room: usize,
  values: usize,
  kinds: usize,
): u32 {
  fillTables(room);
  notes = 0;
  for (let first: usize = 0; first < count; first += RUN) {
    const length = min(RUN, count - first), runStarts = starts + first * 4, runEnds = ends + first * 4;
    const runValues = values + first * 8, runKinds = kinds + first;
    let unusualEnd: usize = 0;
    if (startsAsWord(bytes + load<u32>(runStarts))) {
      unusualEnd = markWords(bytes, runStarts, runEnds, length, room, runValues, runKinds);
    }
    if (!unusualEnd) unusualEnd = splitCells(bytes, runStarts, runEnds, length, decimalMark, room, runValues, runKinds);
    if (kindsSeen(runKinds, length) & (1 << INTEGER | 1 << DECIMAL)) divideDigits(room + DIGITS, length, runValues);
    for (let at = room + UNUSUAL_ROWS; at < unusualEnd; at += 4) {
      const row = load<u32>(at),
        start = bytes + load<u32>(runStarts + row * 4),
        end = bytes + load<u32>(runEnds + row * 4);
      const kind = parseCell(start, end, decimalMark, room + POWERS, runValues + row * 8);
      store<u8>(runKinds + row, kind);
      if (kind <= DECIMAL && end - start > FLOAT_DIGITS) notes |= LONG;
      if (kind == DECIMAL) notes |= THREE_DECIMALS;
    }
  }
  return kindsSeen(kinds, count) | notes;
}
