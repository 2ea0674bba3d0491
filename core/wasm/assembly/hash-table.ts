// HOT PATH, once per record. AssemblyScript. core/exec/hash/keys.ts describes a key's bytes.
// Tests compare the ids that come of these with those of a Map.

const HEADER: usize = 8;
const LONG_TEXT: u8 = 255, NUMBER: u8 = 254;
const EMPTY: u8 = 2, TEXT: u8 = 3;
/** A column of a key is six words: its cells' bytes, starts and ends; its numbers' values, kinds and low bits. */
const COLUMN_BYTES: usize = 24;
/** So many lookups' cache misses are made to overlap. */
const AHEAD: usize = 128;
/** A bucket is one cache line: the hashes of eight slots, which are odd unless the slot is empty, then their entries. */
const BUCKET_BYTES: u32 = 64, ADDRESSES: u32 = 32;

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

/** The bytes in `count` cells. */
export function measure(starts: usize, ends: usize, count: usize): f64 {
  let sums = i64x2.splat(0), row: usize = 0;
  for (; row + 4 <= count; row += 4) {
    const lengths = i32x4.sub(v128.load(ends + row * 4), v128.load(starts + row * 4));
    sums = i64x2.add(sums, i64x2.add(i64x2.extend_low_i32x4_u(lengths), i64x2.extend_high_i32x4_u(lengths)));
  }
  let total = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
  for (; row < count; row++) total += load<u32>(ends + row * 4) - load<u32>(starts + row * 4);
  return f64(total);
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
    store<u32>(key, u32(hash >> 32) | 1, 4);
  }
}

/** A bit for each of a bucket's slots that has this hash. */
function slotsWith(bucket: usize, hash: u32): u32 {
  const wanted = i32x4.splat(hash);
  const low = i32x4.eq(v128.load(bucket), wanted), high = i32x4.eq(v128.load(bucket, 16), wanted);
  return i16x8.bitmask(i16x8.narrow_i32x4_s(low, high));
}

function bucketOffset(hash: u32, mask: u32): u32 {
  return hash << 5 & mask;
}

function isSame(key: usize, entry: usize): bool {
  const length = load<u32>(key);
  if (load<u32>(entry) != length) return false;
  for (let at: u32 = 0;; at += 16) {
    const unequal = i8x16.bitmask(i8x16.ne(v128.load(key + at, HEADER), v128.load(entry + at, HEADER)));
    const same = u32(ctz(unequal | 0x10000));
    if (at + same >= length) return true;
    if (same < 16) break;
  }
  return false;
}

/** Stores the entry that each key most likely has, or 0. No branch depends on a key, so that cache misses overlap. */
function guessEntries(keys: usize, count: usize, buckets: usize, mask: u32, entries: usize): void {
  for (const end = entries + count * 4; entries < end; entries += 4, keys += HEADER + padded(load<u32>(keys))) {
    const hash = load<u32>(keys, 4), bucket = buckets + bucketOffset(hash, mask);
    const slots = inline.always(slotsWith(bucket, hash));
    store<u32>(entries, load<u32>(bucket + ctz(slots | 0x80) * 4, ADDRESSES) & -u32(slots != 0));
  }
}

/** Brings entries and their state into the cache. The result keeps the loads alive. */
function fetchEntries(entries: usize, count: usize, stateBytes: usize, keyBytes: usize): u32 {
  let sum: u32 = 0;
  for (const end = entries + count * 4; entries < end; entries += 4) {
    const entry = load<u32>(entries);
    sum += load<u8>(max(entry, stateBytes) - stateBytes) + load<u8>(entry) + load<u8>(entry + keyBytes - 1);
  }
  return sum;
}

/** The address of the hash in the slot that has the key, or else in the empty one where it belongs. */
function findSlot(key: usize, buckets: usize, mask: u32): usize {
  const hash = load<u32>(key, 4);
  let bucket: usize = 0, empty: u32 = 0;
  for (let offset = bucketOffset(hash, mask); !empty; offset = offset + BUCKET_BYTES & mask) {
    bucket = buckets + offset;
    for (let slots = inline.always(slotsWith(bucket, hash)); slots; slots &= slots - 1) {
      const slot = bucket + ctz(slots) * 4;
      if (isSame(key, load<u32>(slot, ADDRESSES))) return slot;
    }
    empty = inline.always(slotsWith(bucket, 0));
  }
  return bucket + ctz(empty) * 4;
}

function insert(key: usize, slot: usize, stateBytes: usize, table: usize): usize {
  const entry = load<u32>(table, 4) + stateBytes, size = HEADER + padded(load<u32>(key));
  for (let at: usize = 0; at < size; at += 8) store<u64>(entry + at, load<u64>(key + at));
  store<u32>(entry, load<u32>(table), 4);
  store<u32>(table, load<u32>(table) + 1);
  store<u32>(table, entry + size, 4);
  store<u32>(slot, load<u32>(key, 4));
  store<u32>(slot, entry, ADDRESSES);
  return entry;
}

/**
 * Stores the id and address of each key's entry; -1 and 0 where there is none and `adding` is false.
 * An entry is a key with its id in place of its hash, after `stateBytes` of zeros. `mask` gives a bucket's offset.
 * `table` is three words: the number of entries, where the next one goes, and one to spare.
 */
export function probe(
  keys: usize,
  count: usize,
  buckets: usize,
  mask: u32,
  stateBytes: usize,
  table: usize,
  adding: bool,
  isLarge: bool,
  ids: usize,
  entries: usize,
): void {
  for (let left = count; left > 0;) {
    const run = min(AHEAD, left);
    guessEntries(keys, run, buckets, mask, entries);
    if (isLarge) store<u32>(table, fetchEntries(entries, run, stateBytes, min(HEADER + load<u32>(keys), 64)), 8);
    for (const end = entries + run * 4; entries < end; entries += 4, ids += 4) {
      let entry: usize = load<u32>(entries);
      if (!entry || !inline.always(isSame(keys, entry))) {
        const slot = findSlot(keys, buckets, mask);
        entry = load<u32>(slot, ADDRESSES);
        if (!entry && adding) entry = insert(keys, slot, stateBytes, table);
        store<u32>(entries, entry);
      }
      store<i32>(ids, entry ? load<i32>(entry, 4) : -1);
      keys += HEADER + padded(load<u32>(keys));
    }
    left -= run;
  }
}

/** Moves every slot to a larger array of buckets, and leaves zeros behind. */
export function rehash(from: usize, byteLength: usize, buckets: usize, mask: u32): void {
  for (const end = from + byteLength; from < end; from += BUCKET_BYTES) {
    for (let slot = from; slot < from + ADDRESSES && load<u32>(slot); slot += 4) {
      const hash = load<u32>(slot);
      let offset = bucketOffset(hash, mask);
      while (load<u32>(buckets + offset, ADDRESSES - 4)) offset = offset + BUCKET_BYTES & mask;
      let to = buckets + offset;
      // Slot by slot, since a vector load would wait for the store just made.
      while (load<u32>(to)) to += 4;
      store<u32>(to, hash);
      store<u32>(to, load<u32>(slot, ADDRESSES), ADDRESSES);
    }
    for (let at: usize = 0; at < BUCKET_BYTES; at += 16) v128.store(from + at, i32x4.splat(0));
  }
}
