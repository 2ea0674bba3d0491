// HOT PATH, once per cell. AssemblyScript. The plain twins are JavaScript's own functions of strings.

/** Where `part` first lies between `at` and `end`, or `end` if nowhere. It is not empty. */
function search(at: usize, end: usize, part: usize, length: usize, firsts: v128, lasts: v128): usize {
  for (; at + length <= end; at += 16) {
    const both = v128.and(i8x16.eq(v128.load(at), firsts), i8x16.eq(v128.load(at + length - 1), lasts));
    for (let places = i8x16.bitmask(both); places; places &= places - 1) {
      const place = at + ctz(places);
      if (place + length > end) return end;
      let same: usize = 1;
      while (same + 1 < length && load<u8>(place + same) == load<u8>(part + same)) same++;
      if (same + 1 >= length) return place;
    }
  }
  return end;
}

/** Stores 1 at `flags` for each cell that has `part`, and else 0. */
export function contain(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: u32,
  part: usize,
  length: u32,
  flags: usize,
): void {
  const firsts = v128.load8_splat(part), lasts = v128.load8_splat(part + length - 1);
  for (let row: u32 = 0; row < count; row++) {
    const start = bytes + load<u32>(starts + row * 4), end = bytes + load<u32>(ends + row * 4);
    store<u8>(flags + row, inline.always(search(start, end, part, length, firsts, lasts)) != end);
  }
}

/** Stores at `to` where each cell's piece starts, and after those where each ends. `place` counts from 1, or from -1. */
export function findPieces(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: u32,
  part: usize,
  length: u32,
  place: i32,
  to: usize,
): void {
  const firsts = v128.load8_splat(part), lasts = v128.load8_splat(part + length - 1);
  for (let row: u32 = 0; row < count; row++) {
    const end = bytes + load<u32>(ends + row * 4);
    let start = bytes + load<u32>(starts + row * 4), before = place - 1, stop: usize;
    if (place < 0) {
      before = place + 1;
      for (let at = start; (at = search(at, end, part, length, firsts, lasts)) != end; at += length) before++;
      if (before < 0) start = end;
    }
    while ((stop = inline.always(search(start, end, part, length, firsts, lasts))) != end && before > 0) {
      start = stop + length;
      before--;
    }
    store<u32>(to + row * 4, u32((before > 0 ? stop : start) - bytes));
    store<u32>(to + (count + row) * 4, u32(stop - bytes));
  }
}

/**
 * Copies the cells to `text` with the 26 letters from `first` in the other case, and stores where each ends. Gives false if
 * any is not ASCII, or if they pass `limit`.
 */
export function changeCase(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: u32,
  first: u8,
  text: usize,
  limit: usize,
  textEnds: usize,
): bool {
  const firsts = i8x16.splat(first), last = i8x16.splat(25), cases = i8x16.splat(32);
  let to = text;
  for (let row: u32 = 0; row < count; row++) {
    const start = load<u32>(starts + row * 4), length = load<u32>(ends + row * 4) - start;
    if (length > limit - to) return false;
    for (let done: u32 = 0; done < length; done += 16) {
      const letters = v128.load(bytes + start + done), places = i8x16.sub(letters, firsts);
      if (u32(ctz(i8x16.bitmask(letters) | 0x10000)) < min(length - done, 16)) return false;
      v128.store(to + done, v128.xor(letters, v128.and(i8x16.eq(i8x16.min_u(places, last), places), cases)));
    }
    store<u32>(textEnds + row * 4, u32((to += length) - text));
  }
  return true;
}
