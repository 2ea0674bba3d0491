// HOT PATH, once per cell. AssemblyScript. The plain twin is `joinPlainly` in core/io/join-cells.ts.
// Text moves in whole vectors; what spills past its end is overwritten by what comes next.

const VERBATIM = 0;
const QUOTED_IF_NEEDED = 1;
const QUOTED = 2;
const JSON_STRING = 3;
const JSON_LITERAL = 4;
const AFTER_LENGTH = 5;
const PART_BYTES = 24;
const QUOTE: u8 = 34;
const BACKSLASH: u8 = 92;

function copy(to: usize, from: usize, length: u32): usize {
  v128.store(to, v128.load(from));
  for (let done: u32 = 16; done < length; done += 32) {
    v128.store(to + done, v128.load(from + done));
    v128.store(to + done, v128.load(from + done, 16), 16);
  }
  return to + length;
}

function storePair(to: usize, head: v128, tail: v128): void {
  v128.store(to, head);
  v128.store(to, tail, 16);
}

/** A bit for each byte that a cell must be quoted for. */
function separatorsIn(text: v128, delimiters: v128, quotes: v128, lineEnds: v128): u32 {
  // Each byte looks up the line end that it would be.
  const marks = v128.or(i8x16.eq(text, delimiters), i8x16.eq(text, quotes));
  return i8x16.bitmask(v128.or(marks, i8x16.eq(i8x16.swizzle(lineEnds, text), text)));
}

/** A bit for each byte that JSON escapes. */
function escapesIn(text: v128, backslashes: v128, quotes: v128, controls: v128): u32 {
  const marks = v128.or(i8x16.eq(text, backslashes), i8x16.eq(text, quotes));
  return i8x16.bitmask(v128.or(marks, i8x16.eq(i8x16.min_u(text, controls), text)));
}

function needsQuotes(from: usize, length: u32, delimiters: v128, quotes: v128, lineEnds: v128): bool {
  for (let done: u32 = 0; done < length; done += 16) {
    const found = inline.always(separatorsIn(v128.load(from + done), delimiters, quotes, lineEnds));
    if (found) return done + u32(ctz(found)) < length;
  }
  return false;
}

function writeQuoted(to: usize, from: usize, end: usize): usize {
  store<u8>(to++, QUOTE);
  while (from < end) {
    const text = v128.load(from);
    v128.store(to, text);
    const step = min(u32(end - from), u32(ctz(i8x16.bitmask(i8x16.eq(text, i8x16.splat(QUOTE))) | 0x8000)) + 1);
    from += step;
    to += step;
    store<u8>(to, QUOTE);
    to += usize(load<u8>(from - 1) == QUOTE);
  }
  store<u8>(to, QUOTE);
  return to + 1;
}

function writeJsonEscape(to: usize, byte: u8): usize {
  store<u8>(to, BACKSLASH);
  // The letters n, r, t, b and f, as JSON.stringify uses them.
  const letter: u8 = byte >= 32
    ? byte
    : byte == 10
    ? 110
    : byte == 13
    ? 114
    : byte == 9
    ? 116
    : byte == 8
    ? 98
    : byte == 12
    ? 102
    : 0;
  if (letter) {
    store<u8>(to, letter, 1);
    return to + 2;
  }
  store<u32>(to, 0x30303075 + (u32(byte >> 4) << 24), 1); // "u000" or "u001"
  store<u8>(to, (byte & 15) + ((byte & 15) < 10 ? 48 : 87), 5);
  return to + 6;
}

function writeJsonString(to: usize, from: usize, end: usize): usize {
  store<u8>(to++, QUOTE);
  while (true) {
    const text = v128.load(from);
    v128.store(to, text);
    const marks = v128.or(i8x16.eq(text, i8x16.splat(QUOTE)), i8x16.eq(text, i8x16.splat(BACKSLASH)));
    const plain = usize(ctz(i8x16.bitmask(v128.or(marks, i8x16.lt_u(text, i8x16.splat(32)))) | 0x10000));
    if (from + plain >= end) break;
    from += plain;
    to += plain;
    if (plain < 16) to = writeJsonEscape(to, load<u8>(from++));
  }
  to += end - from;
  store<u8>(to, QUOTE);
  return to + 1;
}

/** Any cell. Gives where it ends, or 0 if it might pass `limit`. */
function writeCell(to: usize, from: usize, length: u32, style: i32, delimiter: u8, limit: usize): usize {
  if (u64(to) + u64(length) * (style == VERBATIM ? 1 : style == JSON_STRING ? 6 : 2) > u64(limit)) return 0;
  if (style == JSON_STRING) return writeJsonString(to, from, from + length);
  if (style == AFTER_LENGTH) store<u32>((to += 4) - 4, length);
  if (style == JSON_LITERAL && !length) {
    store<u32>(to, 0x6c6c756e); // "null"
    return to + 4;
  }
  const isQuoted = style == QUOTED ||
    style == QUOTED_IF_NEEDED && needsQuotes(from, length, i8x16.splat(delimiter), i8x16.splat(QUOTE), lineEndTable());
  return isQuoted ? writeQuoted(to, from, from + length) : copy(to, from, length);
}

function lineEndTable(): v128 {
  return i8x16(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 10, 0, 0, 13, 0, 0);
}

/**
 * Writes rows from `firstRow` at `output`, until they end or one might pass `limit`. Returns the first row not written,
 * and stores where the output ends at `result`. Each part is six words: bytes, starts, ends, style, prefix, its length.
 * A row that comes to `blankLength` bytes before its suffix is given an empty pair of quotes, so that it is not blank.
 * Unless `lengths` is 0, each row's length is stored there.
 */
export function join(
  parts: usize,
  partCount: u32,
  suffix: usize,
  suffixLength: u32,
  delimiter: u8,
  blankLength: i32,
  firstRow: u32,
  rowCount: u32,
  output: usize,
  limit: usize,
  result: usize,
  lengths: usize,
): u32 {
  // Made from a variable, constants stay in registers.
  const none = i8x16.splat(i8(partCount >> 31)), delimiters = i8x16.splat(delimiter);
  const quotes = v128.or(none, i8x16.splat(QUOTE)), backslashes = v128.or(none, i8x16.splat(BACKSLASH));
  const controls = v128.or(none, i8x16.splat(31)), lineEnds = v128.or(none, inline.always(lineEndTable()));
  const partsEnd = parts + partCount * PART_BYTES;
  let row = firstRow;
  for (; row < rowCount; row++) {
    let to = output;
    for (let part = parts; part < partsEnd; part += PART_BYTES) {
      const start = load<u32>(load<u32>(part, 4) + row * 4), length = load<u32>(load<u32>(part, 8) + row * 4) - start;
      const from = usize(load<u32>(part) + start), style = load<i32>(part, 12), prefixLength = load<u32>(part, 20);
      if (to + prefixLength > limit) to = 0;
      else {
        to = inline.always(copy(to, load<u32>(part, 16), prefixLength));
        // Most cells are short and plain. They are written with no branch on their length.
        const head = v128.load(from), tail = v128.load(from, 16);
        if (style == VERBATIM) {
          if (length <= 32) {
            inline.always(storePair(to, head, tail));
            to += length;
            continue;
          }
          if (length <= limit - to) {
            to = inline.always(copy(to, from, length));
            continue;
          }
        } else if (style == QUOTED_IF_NEEDED) {
          const marks = inline.always(separatorsIn(head, delimiters, quotes, lineEnds)) |
            inline.always(separatorsIn(tail, delimiters, quotes, lineEnds)) << 16;
          if (ctz(marks) >= length) {
            inline.always(storePair(to, head, tail));
            to += length;
            continue;
          }
        } else if (style == JSON_STRING) {
          const marks = inline.always(escapesIn(head, backslashes, quotes, controls)) |
            inline.always(escapesIn(tail, backslashes, quotes, controls)) << 16;
          if (ctz(marks) >= length) {
            store<u8>(to, QUOTE);
            inline.always(storePair(to + 1, head, tail));
            store<u8>(to + length, QUOTE, 1);
            to += length + 2;
            continue;
          }
        } else if (style >= JSON_LITERAL && length - 1 < 32) {
          store<u32>(to, length);
          to += style == AFTER_LENGTH ? 4 : 0;
          inline.always(storePair(to, head, tail));
          to += length;
          continue;
        }
        to = writeCell(to, from, length, style, delimiter, limit);
      }
      if (!to) {
        store<u32>(result, u32(output));
        return row;
      }
    }
    if (i32(to - output) == blankLength) {
      memory.fill(output + 2, delimiter, blankLength);
      store<u16>(output, 0x2222);
      to += 2;
    }
    if (lengths) store<u32>(lengths + row * 4, u32(to - output) + suffixLength);
    output = inline.always(copy(to, suffix, suffixLength));
  }
  store<u32>(result, u32(output));
  return row;
}
