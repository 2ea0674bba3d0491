// HOT PATH, once per value. AssemblyScript. The plain twins are hysnappy, `readHybrid` in ../hybrid.ts and the library's
// reader of pages. Vectors are read and written up to 64 bytes past the end of a region.

/** Undoes Snappy, and says whether that gave exactly `size` bytes. */
export function unsnappy(at: usize, end: usize, start: usize, size: u32): bool {
  let declared: u64 = 0, to = start;
  const limit = start + size;
  for (let shift: u64 = 0, byte: u64 = 128; byte > 127 && shift < 35; shift += 7) {
    declared |= ((byte = load<u8>(at++)) & 127) << shift;
  }
  while (at < end) {
    const tag = u32(load<u8>(at)), kind = tag & 3, word = load<u32>(at, 1);
    if (kind == 0) {
      let length = (tag >> 2) + 1;
      at++;
      v128.store(to, v128.load(at));
      if (length > 16) {
        if (length > 60) {
          at += length - 60;
          length = min(word & u32.MAX_VALUE >> 8 * (64 - length), size) + 1;
        }
        if (at > end || length > end - at || length > limit - to) return false;
        for (let done: u32 = 0; done < length; done += 16) v128.store(to + done, v128.load(at + done));
      }
      at += length;
      to += length;
    } else {
      const isShort = kind == 1, length = select<u32>((tag >> 2 & 7) + 4, (tag >> 2) + 1, isShort);
      const offset = select<u32>(tag >> 5 << 8 | word & 255, select<u32>(word & 0xffff, word, kind == 2), isShort);
      at += 1 + (1 << kind - 1);
      if (offset - 1 >= to - start) return false;
      const from = to - offset;
      if (offset >= length && length <= 8) {
        store<u64>(to, load<u64>(from));
      } else if (offset >= 16) {
        for (let done: u32 = 0; done < length; done += 16) v128.store(to + done, v128.load(from + done));
      } else if (offset >= 8) {
        for (let done: u32 = 0; done < length; done += 8) store<u64>(to + done, load<u64>(from + done));
      } else {
        for (let done: u32 = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
      }
      to += length;
    }
    if (to > limit) return false;
  }
  return at == end && to == limit && declared == u64(size);
}

/** Stores `count` words. Gives the greatest, or -1 if the runs end too soon. */
export function readHybrid(at: usize, end: usize, bits: u32, to: usize, count: u32): i32 {
  const mask = (u64(1) << bits) - 1;
  let greatest: u32 = 0;
  for (const limit = to + count * 4; to < limit;) {
    let header: u64 = bits ? 0 : u64(count) << 1;
    for (let shift: u64 = 0, byte: u64 = bits ? 128 : 0; byte > 127; shift += 7) {
      if (at >= end || shift > 35) return -1;
      header |= ((byte = load<u8>(at++)) & 127) << shift;
    }
    const isPacked = (header & 1) != 0, length = min(header >> 1 << (isPacked ? 3 : 0), u64(limit - to >> 2));
    const runBytes = ((isPacked ? length : 1) * bits + 7) >> 3, stop = to + usize(length) * 4;
    if (runBytes > u64(end - at)) return -1;
    if (isPacked) {
      for (let bit: u64 = 0; to < stop; to += 4, bit += bits) {
        const value = u32(load<u64>(at + usize(bit >> 3)) >> (bit & 7) & mask);
        greatest = max(greatest, value);
        store<u32>(to, value);
      }
    } else if (length) {
      const value = u32(load<u64>(at) & mask), values = i32x4.splat(value);
      greatest = max(greatest, value);
      for (; to < stop; to += 16) v128.store(to, values);
      to = stop;
    }
    at += usize(runBytes);
  }
  return min(greatest, u32(i32.MAX_VALUE));
}

export function sum(at: usize, count: u32): u32 {
  let total: u32 = 0;
  for (const end = at + count * 4; at < end; at += 4) total += load<u32>(at);
  return total;
}

/** Stores where each of `count` values with a length before it starts and ends. Says whether all lie before `end`. */
export function findByteArrays(at: usize, end: usize, count: u32, starts: usize, ends: usize): bool {
  for (let i: u32 = 0; i < count; i++) {
    const length = load<u32>(at);
    if (u64(at) + 4 + length > u64(end)) return false;
    store<u32>(starts + i * 4, at += 4);
    store<u32>(ends + i * 4, at += length);
  }
  return true;
}

export function countUp(first: u32, to: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u32>(to + i * 4, first + i);
}

/** Moves the `present` words at the start of `ids` to the rows whose level is 1, and gives the others `absent`. */
export function spread(ids: usize, present: u32, levels: usize, count: u32, absent: u32): void {
  while (count-- > 0) {
    const level = load<u32>(levels + count * 4);
    present -= level;
    store<u32>(ids + count * 4, select<u32>(load<u32>(ids + present * 4), absent, level));
  }
}
