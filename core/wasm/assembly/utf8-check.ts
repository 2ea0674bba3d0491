// HOT PATH, once per 64 bytes. AssemblyScript. The plain twin is a fatal TextDecoder.
//
// The method is Keiser and Lemire's ("Validating UTF-8 in less than one instruction per byte"): three nibbles of each
// pair of bytes each look up the errors that they could be part of, and an error is real if all three agree.

const TOO_SHORT: i8 = 1, TOO_LONG: i8 = 2, OVERLONG_3: i8 = 4, TOO_LARGE: i8 = 8, SURROGATE: i8 = 16;
const OVERLONG_2: i8 = 32;
/** Either an overlong form after F0, or too large a one after F5 and up. */
const BAD_4: i8 = 64;
const TWO_CONTINUATIONS: i8 = -128;
const ANY_LOW: i8 = TOO_SHORT | TOO_LONG | TWO_CONTINUATIONS, LARGE_LOW: i8 = ANY_LOW | TOO_LARGE | BAD_4;
const CONTINUATION: i8 = TOO_LONG | OVERLONG_2 | TWO_CONTINUATIONS;

/** The bytes of `text` that are wrong, given the 16 before it. */
function errorsIn(before: v128, text: v128): v128 {
  const back1 = i8x16.shuffle(before, text, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  const back2 = i8x16.shuffle(before, text, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
  const back3 = i8x16.shuffle(before, text, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
  // deno-fmt-ignore
  const byFirstHigh = i8x16(
    TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG,
    TWO_CONTINUATIONS, TWO_CONTINUATIONS, TWO_CONTINUATIONS, TWO_CONTINUATIONS,
    TOO_SHORT | OVERLONG_2, TOO_SHORT, TOO_SHORT | OVERLONG_3 | SURROGATE, TOO_SHORT | TOO_LARGE | BAD_4,
  );
  // deno-fmt-ignore
  const byFirstLow = i8x16(
    ANY_LOW | OVERLONG_2 | OVERLONG_3 | BAD_4, ANY_LOW | OVERLONG_2, ANY_LOW, ANY_LOW,
    ANY_LOW | TOO_LARGE, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW,
    LARGE_LOW, LARGE_LOW | SURROGATE, LARGE_LOW, LARGE_LOW,
  );
  // deno-fmt-ignore
  const bySecondHigh = i8x16(
    TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
    CONTINUATION | OVERLONG_3 | BAD_4, CONTINUATION | OVERLONG_3 | TOO_LARGE,
    CONTINUATION | SURROGATE | TOO_LARGE, CONTINUATION | SURROGATE | TOO_LARGE,
    TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
  );
  const byFirst = v128.and(
    i8x16.swizzle(byFirstHigh, i8x16.shr_u(back1, 4)),
    i8x16.swizzle(byFirstLow, v128.and(back1, i8x16.splat(15))),
  );
  const errors = v128.and(byFirst, i8x16.swizzle(bySecondHigh, i8x16.shr_u(text, 4)));
  // Two continuations in a row are right exactly where a character of three or four bytes calls for them.
  const calledFor = v128.or(i8x16.sub_sat_u(back2, i8x16.splat(0x60)), i8x16.sub_sat_u(back3, i8x16.splat(0x70)));
  return v128.xor(errors, v128.and(calledFor, i8x16.splat(TWO_CONTINUATIONS)));
}

/** The length of the character at `at`, or 0 if it is wrong or cut by `end`. */
function characterLength(at: usize, end: usize): usize {
  const first = u32(load<u8>(at));
  if (first < 0x80) return 1;
  const length: usize = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (first < 0xc2 || first > 0xf4 || at + length > end) return 0;
  const second = u32(load<u8>(at, 1));
  if (second < u32(first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > u32(first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf)) return 0;
  for (let next: usize = 2; next < length; next++) if ((load<u8>(at + next) & 0xc0) != 0x80) return 0;
  return length;
}

/** The first of `count` cells that is not well-formed, or -1. */
export function firstInvalid(bytes: usize, starts: usize, ends: usize, count: u32): i32 {
  for (let row: u32 = 0; row < count; row++) {
    const start = bytes + load<u32>(starts + row * 4), end = bytes + load<u32>(ends + row * 4);
    const high = u64(u32(i8x16.bitmask(v128.load(start)) | i8x16.bitmask(v128.load(start, 16)) << 16)) | u64(1) << 32;
    if (u32(ctz(high)) < end - start && validEnd(start, end) != end) return row;
  }
  return -1;
}

/** Where the whole, well-formed characters from `start` end. */
export function validEnd(start: usize, end: usize): usize {
  let at = start, before = i8x16.splat(0);
  for (; at + 64 <= end; at += 64) {
    const a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48);
    if (i8x16.bitmask(v128.or(v128.or(v128.or(a, b), v128.or(c, d)), before))) {
      const firstHalf = v128.or(inline.always(errorsIn(before, a)), inline.always(errorsIn(a, b)));
      const secondHalf = v128.or(inline.always(errorsIn(b, c)), inline.always(errorsIn(c, d)));
      if (v128.any_true(v128.or(firstHalf, secondHalf))) break;
    }
    before = d;
  }
  // The last character before `at` may be cut, so the rest is read from its start.
  if (at > start) at--;
  while (at > start && (load<u8>(at) & 0xc0) == 0x80) at--;
  for (let length: usize = 0; at < end && (length = characterLength(at, end)) > 0;) at += length;
  return at;
}
