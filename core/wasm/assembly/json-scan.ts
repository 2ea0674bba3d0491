// HOT PATH, once per value. AssemblyScript. The plain twin is `Rows` in core/formats/json/rows.ts.
//
// Records mostly repeat their keys in order. So each key names the one that last came after it, and one vector compare
// confirms that guess. Vectors also find where each string and each run of digits ends. A scan stops before the first
// record that it could get wrong: a faulty one, or one with a key or a kind of value that is new. A zero byte follows the
// text, and a function that gives a position gives 0 for such a record.

// A key, as core/formats/json/key-table.ts lays it out. `HEAD` is the first 16 bytes of its spelling.
const HEAD = 0, PAST_HEAD = 16, LENGTH = 20, NEXT = 24, FIRST = 28, SEEN_IN = 32, ACCEPTS = 36, LAST_AT = 40;
const IS_WHOLE = 44, PARENT = 48, SPELLING = 52;
// An entry of the tape, as core/formats/json/tape.ts lays it out.
const START = 0, END = 4, PREVIOUS = 8, ROW = 12, KIND = 14, ENTRY_BYTES = 16, NO_ROW: u32 = 0xffff;
// The words of `state`.
const AT = 0, LINE = 4, ROWS = 8, TAPE = 12, STAMP = 16;
const NULL: u32 = 1, STRING: u32 = 2, BOOL: u32 = 4, NATURAL: u32 = 8, NEGATIVE: u32 = 16, DECIMAL: u32 = 64;
const EMPTY_OBJECT: u32 = 128, COMPOUND: u32 = 256;
const QUOTE: u8 = 34, COMMA: u8 = 44, COLON: u8 = 58, BACKSLASH: u8 = 92;
const OPEN_ARRAY: u8 = 91, OPEN_OBJECT: u8 = 123, CLOSE_OBJECT: u8 = 125;
const MOST_PROBES: u32 = 8;

let line: u32 = 0, skippedSpace = false;
// What the slower readers found.
let foundKind: u32 = 0, foundEnd: usize = 0;

function skipSpace(at: usize): usize {
  for (;; at++) {
    const byte = load<u8>(at);
    if (byte == 10) line++;
    else if (byte != 32 && byte != 9 && byte != 13) break;
    skippedSpace = true;
  }
  return at;
}

function pastSpace(at: usize): usize {
  if (load<u8>(at) > 32) return at;
  return load<u8>(at) == 32 && load<u8>(at, 1) > 32 ? at + 1 : skipSpace(at);
}

function stringStops(text: v128, quotes: v128, backslashes: v128, controls: v128): u32 {
  const marks = v128.or(i8x16.eq(text, quotes), i8x16.eq(text, backslashes));
  return i8x16.bitmask(v128.or(marks, i8x16.eq(i8x16.min_u(text, controls), text)));
}

/** The first quote, backslash or control character. */
function plainEnd(at: usize, quotes: v128, backslashes: v128, controls: v128): usize {
  let stops: u32 = 0;
  for (; !stops; at += 32) {
    stops = inline.always(stringStops(v128.load(at), quotes, backslashes, controls)) |
      inline.always(stringStops(v128.load(at, 16), quotes, backslashes, controls)) << 16;
  }
  return at - 32 + ctz(stops);
}

function textEnd(at: usize): usize {
  return inline.always(plainEnd(at, i8x16.splat(QUOTE), i8x16.splat(BACKSLASH), i8x16.splat(31)));
}

function digitsEnd(at: usize, zeros: v128, nines: v128): usize {
  let others: u32 = 0;
  for (; !others; at += 16) {
    const digits = i8x16.sub(v128.load(at), zeros);
    others = i8x16.bitmask(i8x16.eq(i8x16.min_u(digits, nines), digits)) ^ 0xffff;
  }
  return at - 16 + ctz(others);
}

/** Negative unless all four are digits. */
function hex(at: usize): i32 {
  let unit = 0;
  for (const end = at + 4; at < end; at++) {
    const byte = u32(load<u8>(at)), letter = (byte | 32) - 97;
    unit = unit << 4 | (byte - 48 <= 9 ? byte - 48 : letter < 6 ? letter + 10 : -1);
  }
  return unit;
}

function writeUtf8(point: u32, to: usize): usize {
  const following: u32 = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  store<u8>(to++, following ? 0xff80 >> following | point >> 6 * following : point);
  for (let left = following; left > 0; left--) store<u8>(to++, 0x80 | point >> 6 * (left - 1) & 0x3f);
  return to;
}

/** Writes the text of the string that starts at `at` to `to`, up to `foundEnd`. Gives where its closing quote is. */
function unescape(at: usize, to: usize): usize {
  while (true) {
    for (const end = textEnd(at), shift = to - at;; at += 16) {
      v128.store(at + shift, v128.load(at));
      if (at + 16 < end) continue;
      at = end;
      to = end + shift;
      break;
    }
    if (load<u8>(at) != BACKSLASH) break;
    const letter = load<u8>(at, 1);
    let point = i32(letter);
    at += 2;
    if (letter == 117) {
      point = hex(at);
      at += 4;
      if (point >> 11 == 0x1b) {
        const low = hex(at + 2);
        if (point >= 0xdc00 || load<u16>(at) != 0x755c || low >> 10 != 0x37) return 0;
        point = 0x10000 + (point - 0xd800 << 10) + low - 0xdc00;
        at += 6;
      }
    } else if (letter != QUOTE && letter != BACKSLASH && letter != 47) {
      point = letter == 110 ? 10 : letter == 116 ? 9 : letter == 114 ? 13 : letter == 98 ? 8 : letter == 102 ? 12 : -1;
    }
    if (point < 0) return 0;
    to = writeUtf8(point, to);
  }
  foundEnd = to;
  return load<u8>(at) == QUOTE ? at : 0;
}

/** Any number, `true`, `false` or `null`. Sets `foundKind`. */
function scalarEnd(start: usize): usize {
  const word = load<u32>(start), zeros = i8x16.splat(48), nines = i8x16.splat(9);
  foundKind = word == 0x6c6c756e ? NULL : BOOL;
  if (word == 0x6c6c756e || word == 0x65757274) return start + 4; // null, true
  if (word == 0x736c6166) return load<u8>(start, 4) == 101 ? start + 5 : 0; // false
  const digits = start + usize(load<u8>(start) == 45);
  const integerEnd = load<u8>(digits) == 48 ? digits + 1 : digitsEnd(digits, zeros, nines);
  let at = integerEnd, from = digits;
  if (at > from && load<u8>(at) == 46) at = digitsEnd(from = at + 1, zeros, nines);
  if (at > from && (load<u8>(at) | 32) == 101) {
    at = digitsEnd(from = at + 1 + usize(load<u8>(at, 1) == 43 || load<u8>(at, 1) == 45), zeros, nines);
  }
  const count = at - digits;
  foundKind = at != integerEnd || count > 20 ? DECIMAL : digits > start ? NEGATIVE : NATURAL;
  const mayPassInt64 = foundKind != DECIMAL && (count == 20 || count == 19 && load<u8>(digits) == 57);
  return at == from || mayPassInt64 ? 0 : at;
}

/** Checks any value, which may nest `room` deep. */
function valueEnd(at: usize, shadow: usize, room: i32): usize {
  const first = load<u8>(at);
  if (first == QUOTE) {
    const end = textEnd(at + 1), closer = load<u8>(end) == QUOTE ? end : unescape(end, end + shadow);
    return closer ? closer + 1 : 0;
  }
  if (first != OPEN_ARRAY && first != OPEN_OBJECT) return scalarEnd(at);
  if (room <= 0) return 0;
  // Each closing bracket is two after its opening one.
  if (load<u8>(at = skipSpace(at + 1)) == first + 2) return at + 1;
  while (true) {
    if (first == OPEN_OBJECT) {
      if (load<u8>(at) != QUOTE || !(at = valueEnd(at, shadow, 0)) || load<u8>(at = skipSpace(at)) != COLON) return 0;
      at = skipSpace(at + 1);
    }
    if (!(at = valueEnd(at, shadow, room - 1))) return 0;
    if (load<u8>(at = skipSpace(at)) != COMMA) break;
    at = skipSpace(at + 1);
  }
  return load<u8>(at) == first + 2 ? at + 1 : 0;
}

/** Copies JSON without its white space, and gives where the copy ends. */
function compact(at: usize, end: usize, to: usize): usize {
  for (let inString = false; at < end; at++) {
    const byte = load<u8>(at);
    store<u8>(to, byte);
    to += usize(inString || byte > 32);
    if (byte == BACKSLASH) store<u8>(to++, load<u8>(++at));
    else if (byte == QUOTE) inString = !inString;
  }
  return to;
}

function hasTail(key: usize, at: usize): bool {
  const spelling = load<u32>(key, SPELLING), length = load<u32>(key, LENGTH);
  for (let done: u32 = 16; done < length; done += 16) {
    const from = min(done, length - 16);
    if (!i8x16.all_true(i8x16.eq(v128.load(at + from), v128.load(spelling + from)))) return false;
  }
  return true;
}

function isSpelled(key: usize, at: usize): bool {
  const same = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(key, HEAD))) | load<u32>(key, PAST_HEAD);
  return same == 0xffff && (load<u32>(key, LENGTH) <= 16 || hasTail(key, at));
}

/** The slot that has the key spelled at `at`, or else a free one for it. 0 if neither is near. */
export function findSlot(parent: usize, at: usize, slots: usize, slotMask: u32): usize {
  const end = textEnd(at + 1);
  let hash = u32(parent);
  for (let byte = at; byte < end; byte++) hash = (hash ^ load<u8>(byte)) * 0x01000193;
  for (let probe: u32 = 0; probe < MOST_PROBES; probe++) {
    const slot = slots + ((hash ^ hash >> 15) + probe & slotMask) * 4, key = load<u32>(slot);
    if (!key || load<u32>(key, PARENT) == parent && isSpelled(key, at)) return slot;
  }
  return 0;
}

/**
 * Reads records from `state`'s place, until it has `mostRows` or the tape passes `tapeLimit`. With `isList` there is a comma
 * between them. `lines` gets the line of each, and `state` is moved past the last.
 */
export function scan(
  state: usize,
  root: usize,
  slots: usize,
  slotMask: u32,
  shadow: usize,
  isList: bool,
  mostRows: u32,
  tapeLimit: usize,
  mostBytes: u32,
  mostDepth: i32,
  lines: usize,
): void {
  // Made from a variable, constants stay in registers.
  const none = i8x16.splat(i8(mostRows >> 31)), quotes = v128.or(none, i8x16.splat(QUOTE));
  const backslashes = v128.or(none, i8x16.splat(BACKSLASH)), controls = v128.or(none, i8x16.splat(31));
  const zeros = v128.or(none, i8x16.splat(48)), nines = v128.or(none, i8x16.splat(9));
  let at: usize = load<u32>(state, AT), tape: usize = load<u32>(state, TAPE);
  line = load<u32>(state, LINE);
  for (let row = load<u32>(state, ROWS); row < mostRows && tape < tapeLimit && load<u8>(at) == OPEN_OBJECT;) {
    const recordStart = at, recordTape = tape, stamp = load<u32>(state, STAMP) + 1;
    store<u32>(state, stamp, STAMP);
    store<u32>(lines + row * 4, line);
    let parent = root, guessAt = root + FIRST, depth = 1;
    at++;
    // Each turn reads one member. The depth comes to 0 only if the record is sound.
    while (depth > 0) {
      let key: usize = load<u32>(guessAt);
      at = inline.always(pastSpace(at));
      if (!inline.always(isSpelled(key, at))) {
        const slot = load<u8>(at) == QUOTE ? findSlot(parent, at, slots, slotMask) : 0;
        if (!slot || !(key = load<u32>(slot))) break;
        store<u32>(guessAt, key);
      }
      at += load<u32>(key, LENGTH);
      if (load<u8>(at) != COLON && load<u8>(at = skipSpace(at)) != COLON || load<u32>(key, SEEN_IN) == stamp) break;
      store<u32>(key, stamp, SEEN_IN);
      let start = inline.always(pastSpace(at + 1)), end: usize, kind: u32;
      const first = load<u8>(start);
      if (first == QUOTE) {
        at = end = inline.always(plainEnd(++start, quotes, backslashes, controls));
        if (load<u8>(at) != QUOTE) {
          if (!(at = unescape(start, start + shadow))) break;
          start += shadow;
          end = foundEnd;
        }
        at++;
        kind = STRING;
      } else if (first == OPEN_OBJECT && !load<u32>(key, IS_WHOLE)) {
        if (depth >= mostDepth) break;
        if (load<u8>(at = skipSpace(start + 1)) != CLOSE_OBJECT) {
          guessAt = (parent = key) + FIRST;
          depth++;
          continue;
        }
        end = ++at;
        if (end - start > 2) break;
        kind = EMPTY_OBJECT;
      } else if ((first | 32) == OPEN_OBJECT) {
        skippedSpace = false;
        if (!(at = end = valueEnd(start, shadow, mostDepth - depth))) break;
        if (skippedSpace && load<u32>(key, LAST_AT)) {
          end = compact(start, at, start + shadow);
          start += shadow;
        }
        kind = COMPOUND;
      } else {
        const digits = start + usize(first == 45), integerEnd = inline.always(digitsEnd(digits, zeros, nines));
        const count = integerEnd - digits;
        at = integerEnd;
        kind = NATURAL << u32(first == 45);
        if (load<u8>(at) == 46) {
          at = inline.always(digitsEnd(at + 1, zeros, nines));
          kind = DECIMAL;
        }
        const hasLeadingZero = u32(load<u8>(digits) == 48) & u32(count > 1);
        if (u32(count - 1 >= 18) | hasLeadingZero | u32(at == integerEnd + 1) | u32((load<u8>(at) | 32) == 101)) {
          if (!(at = scalarEnd(start))) break;
          kind = foundKind;
        }
        end = at;
      }
      if (!(kind & load<u32>(key, ACCEPTS))) break;
      const lastAt = load<u32>(key, LAST_AT);
      if (lastAt) {
        store<u32>(tape, start, START);
        store<u32>(tape, end, END);
        store<u32>(tape, load<u32>(lastAt), PREVIOUS);
        store<u32>(tape, row | kind << 16, ROW);
        store<u32>(lastAt, tape);
        tape += ENTRY_BYTES;
      }
      if (load<u8>(at) != COMMA) {
        while (load<u8>(at = inline.always(pastSpace(at))) == CLOSE_OBJECT && (at++, --depth > 0)) {
          key = parent;
          parent = load<u32>(key, PARENT);
        }
        if (depth == 0 || load<u8>(at) != COMMA) break;
      }
      at++;
      guessAt = key + NEXT;
    }
    if (depth > 0 || at - recordStart > mostBytes) {
      for (let entry = recordTape; entry < tape; entry += ENTRY_BYTES) store<u16>(entry, NO_ROW, ROW);
      break;
    }
    store<u32>(state, at, AT);
    store<u32>(state, line, LINE);
    store<u32>(state, ++row, ROWS);
    if (isList) {
      if (load<u8>(at = skipSpace(at)) != COMMA) break;
      at++;
    }
    if (load<u16>(at) == 0x7b0a) {
      line++;
      at++;
    } else at = skipSpace(at);
  }
  store<u32>(state, tape, TAPE);
}

/** Lays out the column whose last entry is `entry`. Gives the kinds that it has, with `NULL` if a row has no entry. */
export function gather(entry: usize, count: u32, starts: usize, ends: usize, kinds: usize): u32 {
  memory.fill(starts, 0, count * 4);
  memory.fill(ends, 0, count * 4);
  memory.fill(kinds, 0, count * 2);
  let seen: u32 = 0, filled: u32 = 0;
  for (let after = count; entry; entry = load<u32>(entry, PREVIOUS)) {
    const row = u32(load<u16>(entry, ROW)), kind = u32(load<u16>(entry, KIND));
    // Of two entries in one row, the later counts.
    if (row >= after) continue;
    after = row;
    seen |= kind;
    filled++;
    store<u16>(kinds + row * 2, kind);
    store<u32>(starts + row * 4, kind == NULL ? 0 : load<u32>(entry, START));
    store<u32>(ends + row * 4, kind == NULL ? 0 : load<u32>(entry, END));
  }
  return seen | (filled < count ? NULL : 0);
}
