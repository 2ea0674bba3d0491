// HOT PATH, once per 64 bytes. AssemblyScript. The plain twin is `PlainParser` in core/csv/plain-parser.ts.
//
// Each class of character becomes a 64-bit mask, one bit a byte. CR and LF each end a row, so CRLF leaves a blank row
// between them, which is dropped as any other. The scan stops before the first row that it could get wrong: one whose
// quotes are not RFC 4180's, or whose width is not the table's.

function maskOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  const low = u32(i8x16.bitmask(i8x16.eq(a, wanted))) | u32(i8x16.bitmask(i8x16.eq(b, wanted))) << 16;
  const high = u32(i8x16.bitmask(i8x16.eq(c, wanted))) | u32(i8x16.bitmask(i8x16.eq(d, wanted))) << 16;
  return u64(low) | u64(high) << 32;
}

/** Bit i becomes the XOR of bits 0 to i: set from an opening quote up to its closing one. */
function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ bits << 32;
}

/** Stores the positions of the lowest four bits, and garbage where there are fewer. Returns the other bits. */
function storeFour(at: usize, offset: u32, bits: u64): u64 {
  store<u32>(at, offset + u32(ctz(bits)));
  bits &= bits - 1;
  store<u32>(at, offset + u32(ctz(bits)), 4);
  bits &= bits - 1;
  store<u32>(at, offset + u32(ctz(bits)), 8);
  bits &= bits - 1;
  store<u32>(at, offset + u32(ctz(bits)), 12);
  return bits & (bits - 1);
}

/**
 * Scans `length` bytes at address 0, which start at a row, and returns how many whole rows that are not blank it found.
 * `quote` is -1 for none. With a `width` of 0 it only counts. Otherwise `separators` gets -1 and then the position of
 * each delimiter and row end, and `rows` the index there of the separator before each row.
 * With `stopsAtLoneCell` and no width, it stops short of a row that has no delimiter, which may be only spaces.
 * With `stopsAtBlank` and a width, it also stops before a blank row; `endToSwallow` is then the byte that would complete
 * the last row's two-byte line end, or -1.
 * `result` gets: bytes consumed, line ends in them, whether it stopped at a row it cannot read, whether any quotes were
 * needless, and the next `endToSwallow`.
 */
export function scan(
  length: u32,
  delimiter: u8,
  quote: i32,
  lineEnd: u8,
  width: u32,
  stopsAtLoneCell: bool,
  stopsAtBlank: bool,
  endToSwallow: i32,
  separators: usize,
  rows: usize,
  result: usize,
): u32 {
  const delimiterVector = i8x16.splat(delimiter), quoteVector = i8x16.splat(i8(quote));
  const lineEndVector = i8x16.splat(lineEnd), otherEndVector = i8x16.splat(lineEnd ^ (10 ^ 13));
  const quoteEnabled: u64 = quote < 0 ? 0 : u64.MAX_VALUE;
  // What one block tells the next.
  let insideCarry: u64 = 0, separatorCarry: u64 = 1, closerCarry: u64 = 0, contentCarry: u64 = 0;
  let delimiterCarry: u64 = 0, plainRunCarry: u64 = 0, plainCloserCarry: u64 = 0;
  let needless: u64 = 0, refused = false;
  let separatorCount: u32 = 0, rowStart: u32 = 0, rowCount: u32 = 0, lines: u32 = 0, consumed: u32 = 0, offset: u32 = 0;
  store<i32>(separators, -1);

  for (; offset < length && !refused; offset += 64) {
    const a = v128.load(offset), b = v128.load(offset, 16), c = v128.load(offset, 32), d = v128.load(offset, 48);
    const valid = length - offset >= 64 ? u64.MAX_VALUE : (u64(1) << u64(length - offset)) - 1;
    const lineEnds = inline.always(maskOf(a, b, c, d, lineEndVector));
    let rowEnds = (lineEnds | inline.always(maskOf(a, b, c, d, otherEndVector))) & valid;
    let ends = (rowEnds | inline.always(maskOf(a, b, c, d, delimiterVector))) & valid;
    const quotes = inline.always(maskOf(a, b, c, d, quoteVector)) & quoteEnabled & valid;
    lines += u32(popcnt(lineEnds));

    if (quotes | insideCarry | closerCarry) {
      const inside = prefixXor(quotes) ^ insideCarry;
      const closers = quotes & ~inside, afterClosers = closers << 1 | closerCarry;
      const cellStarts = (ends & ~inside) << 1 | separatorCarry;
      const stray = (quotes & inside & ~(cellStarts | afterClosers) | afterClosers & ~(ends | quotes)) & valid;
      // A carry started at an opening quote runs to the first character that needs quoting, or to the closing quote.
      const plainRuns = inside & ~ends;
      const partial = plainRuns + (quotes & cellStarts), landed = partial + plainRunCarry;
      const plainClosers = landed & closers;
      needless |= (plainClosers << 1 | plainCloserCarry) & ends;
      plainRunCarry = u64(partial < plainRuns) | u64(landed < partial);
      plainCloserCarry = plainClosers >> 63;
      insideCarry = u64(i64(inside) >> 63);
      closerCarry = closers >> 63;
      ends &= ~inside;
      rowEnds &= ~inside;
      if (stray) {
        rowEnds &= (stray - 1) & ~stray;
        refused = true;
      }
    }
    separatorCarry = ends >> 63;

    // Likewise, a carry started at any content runs to the end of its row, which is then not blank.
    const partial = ~rowEnds + (~ends & valid), landed = partial + contentCarry;
    const filledRowEnds = landed & rowEnds;
    contentCarry = u64(partial < ~rowEnds) | u64(landed < partial);

    if (width == 0) {
      const started = ~rowEnds + (ends & ~rowEnds), delimited = started + delimiterCarry;
      delimiterCarry = u64(started < ~rowEnds) | u64(delimited < started);
      if (u32(stopsAtLoneCell) & u32((filledRowEnds & ~delimited) != 0)) {
        refused = true;
        continue;
      }
      rowCount += u32(popcnt(filledRowEnds));
      consumed = select<u32>(offset + 64 - u32(clz(rowEnds)), consumed, rowEnds != 0);
      continue;
    }
    let at = separators + 4 + separatorCount * 4;
    let unstored = ends;
    do {
      unstored = inline.always(storeFour(at, offset, unstored));
      unstored = inline.always(storeFour(at + 16, offset, unstored));
      at += 32;
    } while (unstored);
    for (; rowEnds; rowEnds &= rowEnds - 1) {
      const upToEnd = rowEnds ^ (rowEnds - 1);
      const rowEnd = separatorCount + u32(popcnt(ends & upToEnd));
      if (filledRowEnds & rowEnds & upToEnd) {
        if (rowEnd - rowStart != width) {
          refused = true;
          break;
        }
        store<u32>(rows + rowCount++ * 4, rowStart);
        if (stopsAtBlank) endToSwallow = i32(load<u8>(offset + u32(ctz(rowEnds)))) ^ (10 ^ 13);
      } else if (stopsAtBlank) {
        if (i32(load<u8>(consumed)) != endToSwallow) {
          refused = true;
          break;
        }
        endToSwallow = -1;
      }
      rowStart = rowEnd;
      consumed = offset + u32(ctz(rowEnds)) + 1;
    }
    separatorCount += u32(popcnt(ends));
  }

  for (let at = consumed; at < offset; at++) lines -= u32(load<u8>(at) == lineEnd);
  store<u32>(result, consumed);
  store<u32>(result, lines, 4);
  store<u32>(result, u32(refused), 8);
  store<u32>(result, u32(needless != 0), 12);
  store<i32>(result, stopsAtBlank ? endToSwallow : -1, 16);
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
    if (i32(load<u8>(start)) == quote) {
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
