/** Reads the state in a partial result of version 1, which differs from today's only in how it holds keys. */

import { viewOf } from "../../base/cells.ts";
import { HEADER_BYTES, keyBytes, type Keys, LONG_TEXT_MARK, NUMBER_MARK } from "../hash/keys.ts";

/**
 * Keys as 32-bit words. Each has its length in words, its id, for `distinct` its group, and then its cells: a length in
 * bytes and that much text up to a whole word, or -1 and three words of a number.
 */
interface KeysV1 {
  readonly count: number;
  readonly words: Int32Array;
}

export function fromVersion1(state: unknown, name = ""): unknown {
  if (typeof state !== "object" || state === null || ArrayBuffer.isView(state)) return state;
  if (Array.isArray(state)) return state.map((item) => fromVersion1(item));
  if ("words" in state) return decodeKeys(state as KeysV1, name !== "keys");
  return Object.fromEntries(Object.entries(state).map(([name, member]) => [name, fromVersion1(member, name)]));
}

function decodeKeys({ count, words }: KeysV1, hasGroups: boolean): Keys {
  const old = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  const bytes = new Uint8Array(Math.ceil(1.01 * old.length) + 8 * count), view = viewOf(bytes);
  let to = 0;
  function append(word: number, length: number): void {
    bytes.set(old.subarray(4 * word, 4 * word + length), to);
    to += length;
  }
  for (let at = 0; at < words.length;) {
    const key = to, end = at + words[at];
    to += HEADER_BYTES;
    at += 2;
    if (hasGroups) append(at++, 4);
    while (at < end) {
      const mark = words[at++], length = mark < 0 ? 12 : mark;
      bytes[to++] = mark < 0 ? NUMBER_MARK : mark < NUMBER_MARK ? mark : LONG_TEXT_MARK;
      if (mark >= NUMBER_MARK) append(at - 1, 4);
      append(at, length);
      at += Math.ceil(length / 4);
    }
    view.setInt32(key, to - key - HEADER_BYTES, true);
    to = key + keyBytes(to - key - HEADER_BYTES);
  }
  return { count, bytes: bytes.subarray(0, to) };
}
