// HOT PATH, once per byte. AssemblyScript. Any Snappy decoder is its check, as a block has many right encodings.
// Vectors are read and written up to 32 bytes past the end of a region.

const TABLE_BITS = 13;
/** Five bytes are hashed, not the four that a copy needs: short copies save little, and cost the most time. */
function slotOf(word: u64): usize {
  return usize((word << 24) * 0xcf1bbcdcb7a56463 >> 64 - TABLE_BITS) * 2;
}

function writeLiteral(to: usize, from: usize, length: u32): usize {
  if (length <= 60) store<u8>(to++, length - 1 << 2);
  else store<u32>((to += 3) - 3, 61 << 2 | length - 1 << 8);
  v128.store(to, v128.load(from));
  for (let done: u32 = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
  return to + length;
}

function writeCopy(to: usize, offset: u32, length: u32): usize {
  for (; length > 64; length -= 60, to += 3) store<u32>(to, 59 << 2 | 2 | offset << 8);
  const isShort = u32(length < 12) & u32(offset < 2048);
  store<u32>(to, offset << 8 | select<u32>(length - 4 << 2 | 1 | offset >> 8 << 5, length - 1 << 2 | 2, isShort));
  return to + 3 - isShort;
}

/** Compresses up to 64 KiB, with 16 KiB at `table` to work in. Gives where the output ends. */
export function compress(start: usize, end: usize, to: usize, table: usize): usize {
  memory.fill(table, 0, 2 << TABLE_BITS);
  let unwritten = start;
  for (let at = start + 1; at + 8 <= end;) {
    const word = load<u64>(at), slot = table + inline.always(slotOf(word)), earlier = start + load<u16>(slot);
    store<u16>(slot, at - start);
    if (load<u32>(earlier) != u32(word)) {
      // The longer nothing has matched, the less is tried.
      at += 1 + (at - unwritten >> 5);
      continue;
    }
    if (at > unwritten) to = inline.always(writeLiteral(to, unwritten, at - unwritten));
    let length: u32 = 0, same: u32;
    do {
      same = ctz(i8x16.bitmask(i8x16.ne(v128.load(at + length), v128.load(earlier + length))) | 0x10000);
      length += same;
    } while (same == 16 && at + length < end);
    length = min<u32>(length, end - at);
    to = inline.always(writeCopy(to, at - earlier, length));
    unwritten = at += length;
  }
  return unwritten < end ? writeLiteral(to, unwritten, end - unwritten) : to;
}
