// HOT PATH, once per record. AssemblyScript. The plain twin is `KeyTable` in core/exec/key-table.ts.
//
// Finds text among a table's keys, with no branch on a length up to 32. A key is a word of its size in words, one of its
// id, one of its length in bytes, and its text. A slot is 16 bits: where a key's text starts in `keys`, in words, or 0.

const TEXT_AT: u32 = 12;

function hashOf(text: usize, length: u32, head: v128, tail: v128, secret: v128, multiplier: u64): u32 {
  let lanes = i32x4.mul(v128.xor(head, secret), secret);
  for (let at: u32 = 16; at + 16 < length; at += 16) {
    lanes = i32x4.mul(v128.xor(v128.xor(lanes, i32x4.shr_u(lanes, 15)), v128.load(text + at)), secret);
  }
  lanes = i32x4.add(v128.xor(lanes, i32x4.shr_u(lanes, 15)), tail);
  const low = (u64(i64x2.extract_lane(lanes, 0)) + length) * multiplier;
  return u32((rotl(low, 32) ^ u64(i64x2.extract_lane(lanes, 1))) * multiplier >> 48);
}

function laneNumbers(count: usize): v128 {
  // Made from a variable, it stays in a register.
  return v128.or(i8x16.splat(i8(count >> 31)), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

/** Fills `slots`, which are zero at first. `mask` is one less than their number, and `secret` is 24 odd bytes. */
export function index(keys: usize, count: usize, slots: usize, mask: u32, secret: usize): void {
  const lanes = laneNumbers(count), secretLanes = v128.load(secret), multiplier = load<u64>(secret + 16);
  for (let key = keys; count > 0; count--, key += load<u32>(key) * 4) {
    const text = key + TEXT_AT, length = load<u32>(text - 4), headLength = min(length, 16);
    const inCell = i8x16.gt_s(i8x16.splat(i8(headLength)), lanes);
    const head = v128.and(v128.load(text), inCell), tail = v128.and(v128.load(text + length - headLength), inCell);
    let slot = hashOf(text, length, head, tail, secretLanes, multiplier) & mask;
    while (load<u16>(slots + slot * 2)) slot = slot + 1 & mask;
    store<u16>(slots + slot * 2, text - keys >> 2);
  }
}

/** Stores the id of each cell's key, or -1. Returns how many have none. */
export function find(
  bytes: usize,
  starts: usize,
  ends: usize,
  count: usize,
  keys: usize,
  slots: usize,
  mask: u32,
  secret: usize,
  ids: usize,
): u32 {
  const lanes = laneNumbers(count), secretLanes = v128.load(secret), multiplier = load<u64>(secret + 16);
  let missing: u32 = 0;
  for (let at: usize = 0; at < count * 4; at += 4) {
    const start = load<u32>(starts + at), length = load<u32>(ends + at) - start, text = bytes + start;
    const headLength = min(length, 16), tailAt = length - headLength;
    const inCell = i8x16.gt_s(i8x16.splat(i8(headLength)), lanes);
    const head = v128.and(v128.load(text), inCell), tail = v128.and(v128.load(text + tailAt), inCell);
    let id = -1;
    for (let slot = inline.always(hashOf(text, length, head, tail, secretLanes, multiplier));; slot++) {
      const held = keys + load<u16>(slots + (slot & mask) * 2) * 4;
      if (held == keys) {
        missing++;
        break;
      }
      if (load<u32>(held - 4) != length) continue;
      let differences = v128.and(
        v128.or(v128.xor(head, v128.load(held)), v128.xor(tail, v128.load(held + tailAt))),
        inCell,
      );
      for (let middle: u32 = 16; middle < tailAt; middle += 16) {
        differences = v128.or(differences, v128.xor(v128.load(text + middle), v128.load(held + middle)));
      }
      if (v128.any_true(differences)) continue;
      id = load<i32>(held - 8);
      break;
    }
    store<i32>(ids + at, id);
  }
  return missing;
}
