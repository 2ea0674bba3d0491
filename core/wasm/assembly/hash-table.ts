// HOT PATH, once per record. AssemblyScript. core/exec/hash/keys.ts describes a key's bytes.
// Tests compare the ids that come of these with those of a Map.

const HEADER: usize = 8;
const LONG_TEXT: u8 = 255, NUMBER: u8 = 254;
const EMPTY: u8 = 2, TEXT: u8 = 3;
/** A column of a key is six words: its cells' bytes, starts and ends; its numbers' values, kinds and low bits. */
const COLUMN_BYTES: usize = 24;
/** So many lookups' cache misses are made to overlap. */
const AHEAD: usize = 64;

function padded(length: u32): usize {
  return (length + 7) & ~7;
}

function copy(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  for (let at: usize = 16; at < length; at += 16) v128.store(to + at, v128.load(from + at));
}

function writeText(to: usize, column: usize, row: usize): usize {
  const start = load<u32>(load<u32>(column, 4) + row * 4), length = load<u32>(load<u32>(column, 8) + row * 4) - start;
  store<u8>(to++, length);
  if (length >= <u32> NUMBER) {
    store<u8>(to - 1, LONG_TEXT);
    store<u32>(to, length);
    to += 4;
  }
  inline.always(copy(to, load<u32>(column) + start, length));
  return to + length;
}

function writeNumber(to: usize, column: usize, row: usize): usize {
  // Adding 0 turns -0 into 0.
  const value = load<f64>(load<u32>(column, 12) + row * 8) + 0.0, lows = load<u32>(column, 20);
  store<u8>(to, NUMBER);
  store<i64>(to, value == 0 ? 0 : value == value ? reinterpret<i64>(value) : -1, 1);
  store<u32>(to, lows ? load<u32>(lows + row * 4) : 0, 9);
  return to + 13;
}

/** Writes each row's key at `to`, and returns where they end. A column with no `kinds` is text. */
export function encode(columns: usize, columnCount: usize, prefixes: usize, count: usize, to: usize): usize {
  const columnsEnd = columns + columnCount * COLUMN_BYTES;
  for (let row: usize = 0; row < count; row++) {
    const key = to;
    to += HEADER;
    if (prefixes) {
      store<u32>(to, load<u32>(prefixes + row * 4));
      to += 4;
    }
    for (let column = columns; column < columnsEnd; column += COLUMN_BYTES) {
      const kinds = load<u32>(column, 16), kind = kinds ? load<u8>(kinds + row) : TEXT;
      if (kind == TEXT) to = inline.always(writeText(to, column, row));
      else if (kind == EMPTY) store<u8>(to++, 0);
      else to = inline.always(writeNumber(to, column, row));
    }
    store<u64>(to, 0);
    store<u32>(key, to - key - HEADER);
    to = key + padded(to - key);
  }
  return to;
}

/** Puts each key's hash in its header. */
export function hash(keys: usize, count: usize, seed: u32, secret: u32): void {
  const multiplier: u64 = (u64(0x9e3779b9) << 32 | 0x7f4a7c15) ^ u64(secret) << 16;
  for (; count > 0; count--) {
    const key = keys, end = key + HEADER + padded(load<u32>(key));
    let hash = u64(seed) * multiplier;
    for (keys += HEADER; keys < end; keys += 8) {
      hash = (hash ^ load<u64>(keys)) * multiplier;
      hash = (hash ^ hash >> 32) * multiplier;
    }
    store<u32>(key, u32(hash >> 32), 4);
  }
}

/** Reads what the next lookups will, in loops with no branch to guess wrong. The result keeps the loads alive. */
function fetchAhead(keys: usize, count: usize, slots: usize, mask: u32, stateBytes: usize, entries: usize): u32 {
  for (let row: usize = 0; row < count; row++, keys += HEADER + padded(load<u32>(keys))) {
    store<u32>(entries + row * 4, load<u32>(slots + (load<u32>(keys, 4) & mask) * 8, 4));
  }
  let sum: u32 = 0;
  for (let row: usize = 0; row < count; row++) {
    const entry = load<u32>(entries + row * 4);
    sum += load<u32>(entry, 16) + load<u32>(max(entry, stateBytes) - stateBytes);
  }
  return sum;
}

/**
 * Stores the id and address of each key's entry; -1 and 0 where there is none and `adding` is false.
 * A slot is a hash and an address. An entry is a key with its id in place of its hash, after `stateBytes` of zeros.
 * `table` is three words: the number of entries, where the next one goes, and one to spare.
 */
export function probe(
  keys: usize,
  count: usize,
  slots: usize,
  mask: u32,
  stateBytes: usize,
  table: usize,
  adding: bool,
  isLarge: bool,
  ids: usize,
  entries: usize,
): void {
  for (let row: usize = 0; row < count; row++) {
    if (isLarge && row % AHEAD == 0) {
      store<u32>(table, fetchAhead(keys, min(AHEAD, count - row), slots, mask, stateBytes, entries + row * 4), 8);
    }
    const length = load<u32>(keys), hash = load<u32>(keys, 4), size = HEADER + padded(length);
    let slot = hash & mask, entry: usize;
    for (; (entry = load<u32>(slots + slot * 8, 4)); slot = slot + 1 & mask) {
      if (load<u32>(slots + slot * 8) != hash || load<u32>(entry) != length) continue;
      let differences: u64 = 0;
      for (let at = HEADER; at < size; at += 8) differences |= load<u64>(entry + at) ^ load<u64>(keys + at);
      if (!differences) break;
    }
    if (!entry && adding) {
      entry = load<u32>(table, 4) + stateBytes;
      for (let at: usize = 0; at < size; at += 8) store<u64>(entry + at, load<u64>(keys + at));
      store<u32>(entry, load<u32>(table), 4);
      store<u32>(table, load<u32>(table) + 1);
      store<u32>(table, entry + size, 4);
      store<u32>(slots + slot * 8, hash);
      store<u32>(slots + slot * 8, entry, 4);
    }
    store<i32>(ids + row * 4, entry ? load<i32>(entry, 4) : -1);
    store<u32>(entries + row * 4, entry);
    keys += size;
  }
}

/** Moves every slot to a larger array, and leaves zeros behind. */
export function rehash(from: usize, count: usize, slots: usize, mask: u32): void {
  for (const end = from + count * 8; from < end; from += 8) {
    const held = load<u64>(from);
    if (!held) continue;
    let slot = u32(held) & mask;
    while (load<u32>(slots + slot * 8, 4)) slot = slot + 1 & mask;
    store<u64>(slots + slot * 8, held);
    store<u64>(from, 0);
  }
}
