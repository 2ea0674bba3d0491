// HOT PATH, once per 64 bytes. AssemblyScript. The plain twin is `SplitLines` in core/formats/lines/split-lines.ts.
import { maskOf, storeFour, validMask } from "./_masks.ts";

function maskAt(at: usize, wanted: v128): u64 {
  const a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48);
  return inline.always(maskOf(i8x16.eq(a, wanted), i8x16.eq(b, wanted), i8x16.eq(c, wanted), i8x16.eq(d, wanted)));
}

/**
 * Finds the whole lines that are not empty in `length` bytes at address 0, and returns how many there are.
 * `delimiters` gets the position of each delimiter. For each line, four arrays `stride` bytes apart from `lines` get:
 * its start, its end before any CR, the index of its first delimiter, and how many lines come before it.
 * `result` gets: bytes consumed, lines in them, and whether any line has other than `width` cells.
 */
export function scan(
  length: u32,
  delimiter: u8,
  width: u32,
  delimiters: usize,
  lines: usize,
  stride: usize,
  result: usize,
): u32 {
  let count: u32 = 0, lineCount: u32 = 0, delimiterCount: u32 = 0, start: u32 = 0, first: u32 = 0, uneven: u32 = 0;
  for (let offset: u32 = 0; offset < length; offset += 64) {
    const valid = inline.always(validMask(offset, length));
    const marks = inline.always(maskAt(offset, i8x16.splat(delimiter))) & valid;
    // Four at a time, with garbage past the last, so that the loop's end is easy to predict.
    for (let bits = marks, at = delimiters + delimiterCount * 4; bits; at += 16) {
      bits = inline.always(storeFour(at, offset, bits));
    }
    for (let ends = inline.always(maskAt(offset, i8x16.splat(10))) & valid; ends; ends &= ends - 1) {
      const lineFeed = offset + u32(ctz(ends)), next = delimiterCount + u32(popcnt(marks & (ends ^ (ends - 1))));
      const end = lineFeed - u32(lineFeed > start && load<u8>(lineFeed - 1) == 13);
      if (end > start) {
        const at = lines + count++ * 4;
        store<u32>(at, start);
        store<u32>(at + stride, end);
        store<u32>(at + 2 * stride, first);
        store<u32>(at + 3 * stride, lineCount);
        uneven |= (next - first + 1) ^ width;
      }
      start = lineFeed + 1;
      first = next;
      lineCount++;
    }
    delimiterCount += u32(popcnt(marks));
  }
  store<u32>(result, start);
  store<u32>(result, lineCount, 4);
  store<u32>(result, uneven, 8);
  return count;
}

/**
 * For `count` lines, stores at `edges` their word in `column`, or unless `table` is 0, the word of `table` which that
 * indexes, plus `skip`. With `isPicked`, `edges` comes in holding which lines.
 */
export function gather(column: usize, table: usize, skip: u32, isPicked: bool, count: u32, edges: usize): void {
  for (let i: u32 = 0; i < count; i++) {
    const word = load<u32>(column + (isPicked ? load<u32>(edges + i * 4) : i) * 4);
    store<u32>(edges + i * 4, table ? load<u32>(table + word * 4) + skip : word);
  }
}
