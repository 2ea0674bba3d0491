// HOT PATH, once per cell. AssemblyScript. The plain twins are the accumulators in core/exec/aggregate/.
// `values` is NaN for each cell that is empty or text. After an odd count of them comes one more NaN.

const DECIMAL: u8 = 1, EMPTY: u8 = 2, TEXT: u8 = 3;

function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** What rounding took from `sum`, which is `a + b` (Knuth). */
function sumError(a: v128, b: v128, sum: v128): v128 {
  const fromB = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, fromB)), f64x2.sub(b, fromB));
}

/** Stores the two lanes of a compensated sum as one. */
function storeWide(to: usize, high: v128, low: v128): void {
  const other = f64x2.shuffle(high, high, 1, 0), sum = f64x2.add(high, other);
  store<f64>(to, f64x2.extract_lane(sum, 0));
  store<f64>(to + 8, f64x2.extract_lane(sumError(high, other, sum), 0) + total(low));
}

function countOf(kind: u8, kinds: usize, count: usize): f64 {
  const wanted = i8x16.splat(kind);
  let found = 0, at: usize = 0;
  for (; at + 16 <= count; at += 16) found += popcnt(i8x16.bitmask(i8x16.eq(v128.load(kinds + at), wanted)));
  for (; at < count; at++) found += i32(load<u8>(kinds + at) == kind);
  return found;
}

/** Stores six floats: how many cells are decimals, empty and text; how many values are NaN; the least and greatest. */
export function survey(values: usize, kinds: usize, count: usize, result: usize): void {
  let least = f64x2.splat(Infinity), greatest = f64x2.splat(-Infinity), missing = i64x2.splat(0);
  for (let at: usize = 0; at < count * 8; at += 16) {
    const pair = v128.load(values + at);
    least = f64x2.pmin(least, pair);
    greatest = f64x2.pmax(greatest, pair);
    missing = i64x2.sub(missing, f64x2.ne(pair, pair));
  }
  store<f64>(result, countOf(DECIMAL, kinds, count));
  store<f64>(result + 8, countOf(EMPTY, kinds, count));
  store<f64>(result + 16, countOf(TEXT, kinds, count));
  store<f64>(result + 24, f64(i64x2.extract_lane(missing, 0) + i64x2.extract_lane(missing, 1) - (count & 1)));
  store<f64>(result + 32, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(result + 40, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)));
}

/** Stores the sum as two floats. */
export function sum(values: usize, count: usize, result: usize): void {
  let high = f64x2.splat(0), low = f64x2.splat(0);
  for (const end = values + count * 8; values < end; values += 16) {
    const pair = v128.load(values), known = v128.and(pair, f64x2.eq(pair, pair)), next = f64x2.add(high, known);
    low = f64x2.add(low, inline.always(sumError(high, known, next)));
    high = next;
  }
  storeWide(result, high, low);
}

/** Stores the sum of the distances from `origin`, and that of their squares, as two floats each. */
export function sumDistances(values: usize, count: usize, origin: f64, splitter: f64, result: usize): void {
  const away = f64x2.splat(-origin), splitters = f64x2.splat(splitter), origins = f64x2.splat(origin);
  let high = f64x2.splat(0), low = high, squares = high, squaresLow = high;
  for (const end = values + count * 8; values < end; values += 16) {
    const pair = v128.load(values), known = v128.bitselect(pair, origins, f64x2.eq(pair, pair));
    const distance = f64x2.add(known, away), rest = inline.always(sumError(known, away, distance));
    const next = f64x2.add(high, distance);
    low = f64x2.add(low, f64x2.add(inline.always(sumError(high, distance, next)), rest));
    high = next;
    // Dekker's product: the distance is split into halves whose products are exact.
    const split = f64x2.mul(distance, splitters), upper = f64x2.sub(split, f64x2.sub(split, distance));
    const lower = f64x2.sub(distance, upper), square = f64x2.mul(distance, distance);
    const cross = f64x2.mul(upper, lower), restCross = f64x2.mul(distance, rest);
    const upperError = f64x2.add(f64x2.sub(f64x2.mul(upper, upper), square), f64x2.add(cross, cross));
    const squareRest = f64x2.add(f64x2.add(upperError, f64x2.mul(lower, lower)), f64x2.add(restCross, restCross));
    const nextSquares = f64x2.add(squares, square);
    squaresLow = f64x2.add(squaresLow, f64x2.add(inline.always(sumError(squares, square, nextSquares)), squareRest));
    squares = nextSquares;
  }
  storeWide(result, high, low);
  storeWide(result + 16, squares, squaresLow);
}

/**
 * Adds each cell from `row` on, times `power`, to its group's two floats: a sum of integers and a count. Returns the first
 * row that it cannot add exactly, or that would take a sum to `most`.
 */
export function sumScaled(
  values: usize,
  kinds: usize,
  addresses: usize,
  row: usize,
  count: usize,
  offset: usize,
  power: f64,
  most: f64,
): usize {
  for (; row < count; row++) {
    const at = load<u32>(addresses + row * 4) + offset, isFilled = u64(load<u8>(kinds + row) != EMPTY);
    const value = reinterpret<f64>(load<u64>(values + row * 8) & -isFilled), scaled = nearest(value * power);
    const sum = load<f64>(at) + scaled;
    if (!(u32(scaled / power == value) & u32(abs(scaled) < 1e15) & u32(abs(sum) < most))) break;
    store<f64>(at, sum);
    store<f64>(at, load<f64>(at, 8) + f64(i32(isFilled)), 8);
  }
  return row;
}

function isBefore(start: usize, length: u32, otherStart: usize, otherLength: u32): bool {
  const shared = min(length, otherLength);
  for (let at: u32 = 0; at < shared; at += 16) {
    const same = u32(ctz(i8x16.bitmask(i8x16.ne(v128.load(start + at), v128.load(otherStart + at))) | 0x10000));
    if (same < 16 && at + same < shared) return load<u8>(start + at + same) < load<u8>(otherStart + at + same);
  }
  return length < otherLength;
}

/** Stores the first row of the least text, and of the greatest, as two words. Some cell must be text. */
export function findExtremeTexts(
  bytes: usize,
  starts: usize,
  ends: usize,
  kinds: usize,
  count: usize,
  result: usize,
): void {
  // A key is a cell's first 15 bytes and then its length, up to 16, as two numbers. Only keys of 16 can tie in vain.
  const backwards = v128.or(i8x16.splat(i8(count >> 31)), i8x16(7, 6, 5, 4, 3, 2, 1, 0, 16, 14, 13, 12, 11, 10, 9, 8));
  let leastHigh = u64.MAX_VALUE, leastLow = u64.MAX_VALUE, greatestHigh: u64 = 0, greatestLow: u64 = 0;
  store<i64>(result, -1);
  for (let row: usize = 0; row < count; row++) {
    const start = load<u32>(starts + row * 4), length = load<u32>(ends + row * 4) - start, short = min(length, 16);
    const key = v128.and(
      i8x16.swizzle(v128.load(bytes + start), backwards),
      i8x16.gt_s(i8x16.splat(i8(short)), backwards),
    );
    const high = u64(i64x2.extract_lane(key, 0)), low = u64(i64x2.extract_lane(key, 1)) | short;
    const mayBeLeast = u32(high < leastHigh) | u32(high == leastHigh) & u32(low < leastLow);
    const mayBeGreatest = u32(high > greatestHigh) | u32(high == greatestHigh) & u32(low > greatestLow);
    if (!((mayBeLeast | mayBeGreatest) & u32(load<u8>(kinds + row) == TEXT))) continue;
    if (mayBeLeast && beats(bytes, starts, ends, row, load<i32>(result), true)) {
      store<u32>(result, u32(row));
      leastHigh = high;
      leastLow = low + (short >> 4);
    }
    if (mayBeGreatest && beats(bytes, starts, ends, row, load<i32>(result + 4), false)) {
      store<u32>(result + 4, u32(row));
      greatestHigh = high;
      greatestLow = low - (short >> 4);
    }
  }
}

function beats(bytes: usize, starts: usize, ends: usize, row: usize, held: i32, byLess: bool): bool {
  if (held < 0) return true;
  const first = byLess ? row * 4 : usize(held) * 4, second = byLess ? usize(held) * 4 : row * 4;
  const start = load<u32>(starts + first), otherStart = load<u32>(starts + second);
  const length = load<u32>(ends + first) - start, otherLength = load<u32>(ends + second) - otherStart;
  return isBefore(bytes + start, length, bytes + otherStart, otherLength);
}
