/** Reads the state in a partial result of version 1, which holds keys, sums and extremes in other ways than today's. */

import { viewOf } from "../../base/cells.ts";
import { PLAIN_FORMAT } from "../../values/column-format.ts";
import { Decimal } from "../../values/decimal.ts";
import { HEADER_BYTES, keyBytes, type Keys, LONG_TEXT_MARK, NUMBER_MARK } from "../hash/keys.ts";
import { Limbs } from "./limbs.ts";
import type { SumsState } from "./sums.ts";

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
  if ("totals" in state) return decodeSums(state as SumsV1);
  // Extremes knew only their column's decimal mark, and took dates for text.
  if ("kinds" in state) {
    const decimal = "decimal" in state ? state.decimal : undefined;
    return { ...state, format: decimal ? { decimal, decimalBasis: "given" } : PLAIN_FORMAT, mayHaveDatesAsText: true };
  }
  return Object.fromEntries(Object.entries(state).map(([name, member]) => [name, fromVersion1(member, name)]));
}

interface SumsV1 {
  /** For each group: the two parts of a sum of floats, a count, and how many values were not integers. */
  readonly totals: Float64Array;
  /** Groups, each with its sum of long integers in decimal. */
  readonly longs: readonly [number, string][];
}

function decodeSums({ totals: old, longs }: SumsV1): SumsState {
  const count = old.length / 4, totals = new Float64Array(2 * count), floats = new Float64Array(3 * count);
  const limbs = new Limbs();
  let isBinary = false;
  for (let group = 0; group < count; group++) {
    const [high, low, filled, decimals] = old.subarray(4 * group),
      isWhole = decimals === 0 && Number.isFinite(high + low);
    totals[2 * group + 1] = filled;
    if (isWhole) limbs.addDecimal(group, new Decimal(BigInt(high) + BigInt(low), 0));
    else floats.set([high, low, 1], 3 * group);
    isBinary ||= !isWhole;
  }
  for (const [group, sum] of longs) limbs.addDecimal(group, Decimal.parse(sum));
  return { scale: 0, totals, limbs: limbs.state(count), floats, hasDecimals: isBinary, isBinary };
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
