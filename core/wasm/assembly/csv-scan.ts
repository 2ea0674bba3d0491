// HOT PATH, once per 64 bytes. AssemblyScript. The plain twin is `PlainParser` in core/formats/csv/plain-parser.ts.
//
// `classify` makes two masks of each block: where cells end, and where rows do. Then `countRows` or `indexRows` reads the
// masks. Each is a loop of its own, so that its state fits in registers. CR and LF each end a row, so CRLF leaves a blank
// row between them, which is dropped as any other. A scan stops before the first row that it could get wrong: one whose
// quotes are not RFC 4180's, or whose width is not the table's.
import { maskOf, storeFour, validMask } from "./_masks.ts";

// The words of `result`.
const CONSUMED = 0, LINES = 4, REFUSED = 8, QUOTES = 12, END_TO_SWALLOW = 16;
const NO_QUOTES = 0, NEEDED_QUOTES = 1, NEEDLESS_QUOTES = 2;

/** Bit i becomes the XOR of bits 0 to i: set from an opening quote up to its closing one. */
function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ bits << 32;
}

/**
 * Stores at `masks` 16 bytes for each block of the `length` bytes at address 0, which start at a row. `quote` is -1 for
 * none. Returns how many of the bytes may be read as rows. `result` gets the line ends in the blocks that hold those.
 */
export function classify(length: u32, delimiter: u8, quote: i32, lineEnd: u8, masks: usize, result: usize): u32 {
  const delimiters = i8x16.splat(delimiter), quoteVector = i8x16.splat(i8(quote));
  const lineEnds = i8x16.splat(lineEnd), otherEnds = i8x16.splat(lineEnd ^ (10 ^ 13));
  const quoteEnabled: u64 = quote < 0 ? 0 : u64.MAX_VALUE;
  // What one block tells the next.
  let insideCarry: u64 = 0, separatorCarry: u64 = 1, closerCarry: u64 = 0;
  let plainRunCarry: u64 = 0, plainCloserCarry: u64 = 0, needless: u64 = 0, anyQuotes: u64 = 0;
  let lines = i32x4.splat(0);
  store<u32>(result, 0, REFUSED);

  for (let offset: u32 = 0; offset < length; offset += 64, masks += 16) {
    const d = v128.load(offset, 48), c = v128.load(offset, 32), b = v128.load(offset, 16), a = v128.load(offset);
    const valid = inline.always(validMask(offset, length));
    const lineA = i8x16.eq(a, lineEnds), lineB = i8x16.eq(b, lineEnds);
    const lineC = i8x16.eq(c, lineEnds), lineD = i8x16.eq(d, lineEnds);
    const inBlock = i8x16.add(i8x16.add(lineA, lineB), i8x16.add(lineC, lineD));
    lines = i32x4.sub(lines, i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_s(inBlock)));
    let rowEnds = valid & inline.always(maskOf(
      v128.or(lineA, i8x16.eq(a, otherEnds)),
      v128.or(lineB, i8x16.eq(b, otherEnds)),
      v128.or(lineC, i8x16.eq(c, otherEnds)),
      v128.or(lineD, i8x16.eq(d, otherEnds)),
    ));
    let ends = rowEnds | valid & inline.always(
          maskOf(i8x16.eq(a, delimiters), i8x16.eq(b, delimiters), i8x16.eq(c, delimiters), i8x16.eq(d, delimiters)),
        );
    const quoteA = i8x16.eq(a, quoteVector), quoteB = i8x16.eq(b, quoteVector);
    const quoteC = i8x16.eq(c, quoteVector), quoteD = i8x16.eq(d, quoteVector);
    const seesQuote = i8x16.bitmask(v128.or(v128.or(quoteA, quoteB), v128.or(quoteC, quoteD)));

    // Once there has been a quote this branch is always taken, which is cheaper than guessing it wrong.
    if (u64(seesQuote) | anyQuotes) {
      const quotes = inline.always(maskOf(quoteA, quoteB, quoteC, quoteD)) & quoteEnabled & valid;
      anyQuotes |= quotes;
      const inside = prefixXor(quotes) ^ insideCarry;
      const closers = quotes & ~inside, afterClosers = closers << 1 | closerCarry;
      const cellStarts = (ends & ~inside) << 1 | separatorCarry;
      const stray = (quotes & inside & ~(cellStarts | afterClosers) | afterClosers & ~(ends | quotes)) & valid;
      if (!needless) {
        // A carry started at an opening quote runs to the first character that needs quoting, or to the closing quote.
        const plainRuns = inside & ~ends;
        const partial = plainRuns + (quotes & cellStarts), landed = partial + plainRunCarry;
        const plainClosers = landed & closers;
        needless = (plainClosers << 1 | plainCloserCarry) & ends;
        plainRunCarry = u64(partial < plainRuns) | u64(landed < partial);
        plainCloserCarry = plainClosers >> 63;
      }
      insideCarry = u64(i64(inside) >> 63);
      closerCarry = closers >> 63;
      ends &= ~inside;
      rowEnds &= ~inside;
      if (stray) {
        rowEnds &= (stray - 1) & ~stray;
        length = offset + 1 + u32(ctz(stray));
        store<u32>(result, 1, REFUSED);
      }
    }
    separatorCarry = ends >> 63;
    store<u64>(masks, rowEnds, 8);
    store<u64>(masks, ends);
  }
  const pairs = i64x2.extract_lane(lines, 0) + i64x2.extract_lane(lines, 1);
  store<u32>(result, u32(pairs) + u32(pairs >> 32), LINES);
  store<u32>(result, needless ? NEEDLESS_QUOTES : anyQuotes ? NEEDED_QUOTES : NO_QUOTES, QUOTES);
  return length;
}

/** Stores how many bytes the whole rows take, and leaves only their line ends in the count. */
function finish(consumed: u32, length: u32, lineEnd: u8, result: usize): void {
  let lines = load<u32>(result, LINES);
  for (let at = consumed; at < (length + 63 & ~63); at++) lines -= u32(load<u8>(at) == lineEnd);
  store<u32>(result, consumed, CONSUMED);
  store<u32>(result, lines, LINES);
}

/**
 * Returns how many whole rows are not blank, whatever their width. With `stopsAtLoneCell`, it stops short of a row that
 * has no delimiter, which may be only spaces.
 */
export function countRows(length: u32, lineEnd: u8, stopsAtLoneCell: bool, masks: usize, result: usize): u32 {
  const loneCellsStop: u64 = stopsAtLoneCell ? u64.MAX_VALUE : 0;
  let contentCarry: u64 = 0, delimiterCarry: u64 = 0, rowCount: u32 = 0, offset: u32 = 0;
  for (; offset < length; offset += 64) {
    const rowEnds = load<u64>(masks + (offset >> 2), 8), ends = load<u64>(masks + (offset >> 2));
    // A carry started at any content runs to the end of its row, which is then not blank. Likewise for a delimiter.
    const partial = ~rowEnds + ~ends, landed = partial + contentCarry, filledRowEnds = landed & rowEnds;
    const started = ~rowEnds + (ends & ~rowEnds), delimited = started + delimiterCarry;
    if (filledRowEnds & ~delimited & loneCellsStop) {
      store<u32>(result, 1, REFUSED);
      break;
    }
    contentCarry = u64(partial < ~rowEnds) | u64(landed < partial);
    delimiterCarry = u64(started < ~rowEnds) | u64(delimited < started);
    rowCount += u32(popcnt(filledRowEnds));
  }
  while (offset > 0 && !load<u64>(masks + (offset >> 2) - 8)) offset -= 64;
  finish(offset > 0 ? offset - u32(clz(load<u64>(masks + (offset >> 2) - 8))) : 0, length, lineEnd, result);
  store<i32>(result, -1, END_TO_SWALLOW);
  return rowCount;
}

/** Fills `separators`, and stores at `rows` the index there of each row end. Returns where those stop. */
function listSeparators(length: u32, masks: usize, separators: usize, rows: usize): usize {
  store<i32>(separators, -1);
  for (let offset: u32 = 0, count: u32 = 0; offset < length; offset += 64, masks += 16) {
    let rowEnds = load<u64>(masks, 8);
    const ends = load<u64>(masks), nextRows = rows + usize(popcnt(rowEnds)) * 4;
    // Both loops store more than there is, so that they nearly always run once.
    let unstored = ends, at = separators + 4 + count * 4;
    do {
      unstored = inline.always(storeFour(at, offset, unstored));
      unstored = inline.always(storeFour(at + 16, offset, unstored));
      unstored = inline.always(storeFour(at + 32, offset, unstored));
      at += 48;
    } while (unstored);
    do {
      store<u32>(rows, count + u32(popcnt(ends & (rowEnds ^ (rowEnds - 1)))));
      rowEnds &= rowEnds - 1;
      store<u32>(rows, count + u32(popcnt(ends & (rowEnds ^ (rowEnds - 1)))), 4);
      rowEnds &= rowEnds - 1;
      rows += 8;
    } while (rowEnds);
    rows = nextRows;
    count += u32(popcnt(ends));
  }
  return rows;
}

/**
 * Returns how many whole rows of `width` cells are not blank. `separators` gets -1 and then the position of each
 * delimiter and row end, and `rows` the index there of the separator before each row.
 * With `stopsAtBlank` it also stops before a blank row; `endToSwallow` is then the byte that would complete the last
 * row's two-byte line end, or -1.
 */
export function indexRows(
  length: u32,
  lineEnd: u8,
  width: u32,
  stopsAtBlank: bool,
  endToSwallow: i32,
  masks: usize,
  separators: usize,
  rows: usize,
  result: usize,
): u32 {
  const rowEndsStop = listSeparators(length, masks, separators, rows);
  let rowCount: u32 = 0, rowStart: u32 = 0, consumed: u32 = 0, at = rows;
  for (; at < rowEndsStop; at += 4) {
    const rowEnd = load<u32>(at), next = load<u32>(separators + rowEnd * 4) + 1, cellCount = rowEnd - rowStart;
    if (next - consumed != cellCount) {
      if (cellCount != width) break;
      store<u32>(rows + rowCount++ * 4, rowStart);
      if (stopsAtBlank) endToSwallow = i32(load<u8>(next - 1)) ^ (10 ^ 13);
    } else if (stopsAtBlank) {
      if (i32(load<u8>(consumed)) != endToSwallow) break;
      endToSwallow = -1;
    }
    rowStart = rowEnd;
    consumed = next;
  }
  if (at < rowEndsStop) store<u32>(result, 1, REFUSED);
  finish(consumed, length, lineEnd, result);
  store<i32>(result, stopsAtBlank ? endToSwallow : -1, END_TO_SWALLOW);
  return rowCount;
}

/** Copies a quoted cell's text to the same place in `shadow`, one of each doubled quote. Returns where it ends there. */
function unescape(start: u32, end: u32, quote: u8, shadow: u32): u32 {
  let to = shadow + start;
  while (start < end) {
    const text = v128.load(start);
    v128.store(to, text);
    const quotes = i8x16.bitmask(i8x16.eq(text, i8x16.splat(quote)));
    const step = min(end - start, quotes ? u32(ctz(quotes)) + 1 : 16);
    to += step;
    start += step + u32(quotes != 0);
  }
  return to;
}

function hasQuote(start: u32, end: u32, quote: u8): bool {
  // The closing quote at `end` stops the search.
  let quotes = 0;
  while (!(quotes = i8x16.bitmask(i8x16.eq(v128.load(start), i8x16.splat(quote))))) start += 16;
  return start + u32(ctz(quotes)) < end;
}

/**
 * Finds, in `count` rows, the bytes from cell `first` to cell `last`. `picks` chooses the rows, or is 0 for all.
 * Unless `quote` is -1, a quoted cell loses its quoting.
 */
export function gather(
  separators: usize,
  rows: usize,
  picks: usize,
  count: u32,
  first: u32,
  last: u32,
  quote: i32,
  shadow: u32,
  starts: usize,
  ends: usize,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const row = separators + load<u32>(rows + (picks ? load<u32>(picks + i * 4) : i) * 4) * 4;
    let start = load<u32>(row + first * 4) + 1, end = load<u32>(row + last * 4, 4);
    if (quote >= 0 && i32(load<u8>(start)) == quote) {
      start++;
      end--;
      if (hasQuote(start, end, u8(quote))) {
        // Whole vectors spill past the cell, so a neighbour's text in the shadow is saved and put back.
        const neighbour = v128.load(shadow + end);
        const unescapedEnd = unescape(start, end, u8(quote), shadow);
        v128.store(shadow + end, neighbour);
        start += shadow;
        end = unescapedEnd;
      }
    }
    store<u32>(starts + i * 4, start);
    store<u32>(ends + i * 4, end);
  }
}
