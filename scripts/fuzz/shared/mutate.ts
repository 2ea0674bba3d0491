import { Buffer } from "node:buffer";
import type { Random } from "./random.ts";

/** Text that sits on the edge of some type, encoding or lookup. */
export const AWKWARD: readonly string[] = [
  ..."\0\t\n\r\x1b\x7f \"'\\é\u00a0\u2028\ufeff\uffff😀",
  ..."0 -0 -1 007 1.50 1,5 1e308 1e999 1e-400 nan -inf 255 65536 2147483648 4294967296 9007199254740993".split(" "),
  ..."9223372036854775807 -9223372036854775808 18446744073709551616 true null __proto__ constructor".split(" "),
  ..."2024-02-29 31/12/1999 0000-01-01 9999-12-31T23:59:60.9999999+14:00 20240229T120000".split(" "),
  "",
  "\r\n",
  "9".repeat(400),
];

const EDGES = [0, 1, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff];

export function joined(...parts: (Uint8Array | string | number[])[]): Uint8Array {
  return new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part as string))));
}

/** `seed` with a few edits. `words` are the tokens of its grammar. */
export function mutate(random: Random, seed: Uint8Array | string, words: readonly string[] = AWKWARD): Uint8Array {
  let bytes = joined(seed);
  for (let edits = 1 + random.below(random.pick([1, 3, 8])); edits > 0; edits--) {
    const at = random.below(bytes.length + 1), length = random.below(random.pick([2, 4, 32]));
    const from = random.below(bytes.length), piece = bytes.subarray(from, from + 1 + length);
    const splice = (dropped: number, ...added: Parameters<typeof joined>): Uint8Array =>
      joined(bytes.subarray(0, at), ...added, bytes.subarray(at + dropped));
    bytes = random.pick([
      () => splice(length),
      () => splice(0, piece),
      () => splice(0, random.pick(words)),
      () => splice(length, random.pick(words)),
      () => splice(0, random.pick(AWKWARD)),
      () => splice(1, random.bytes(1)),
      () => splice(random.oneIn(3) ? bytes.length : 1),
      // Long runs find recursion, and time that grows faster than the input.
      () => splice(0, random.pick(words).slice(0, 16).repeat(random.oneIn(12) ? 20_000 : random.pick([3, 70, 300]))),
    ])();
  }
  return bytes;
}

export function mutateText(random: Random, seed: string, words?: readonly string[]): string {
  return new TextDecoder().decode(mutate(random, seed, words));
}

/** `seed` with a few of the integers in `[start, end)` overwritten, and everything still in its place. */
export function mutateFields(random: Random, seed: Uint8Array, start = 0, end = seed.length): Uint8Array {
  const bytes = seed.slice();
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const size = random.pick([1, 2, 4]), at = start + random.below(end - start), isLittle = random.oneIn(2);
    const value = random.oneIn(3) ? random.below(random.pick([32, 2 ** 32])) : random.pick(EDGES);
    for (let i = 0; i < size; i++) bytes[at + i] = value >>> 8 * (isLittle ? i : size - 1 - i);
  }
  return bytes;
}

const ODD_VALUES = [undefined, null, true, false, 0, 1, -1, 0.5, 2 ** 26, 2 ** 31, 1e308, [], {}, [[]], [null]];

/** A copy of `seed` in which one value, at any depth, is dropped, changed or replaced by one of `others`. */
export function mutateValue(random: Random, seed: unknown, others: readonly unknown[] = []): unknown {
  const root = { seed: structuredClone(seed) }, places: [Record<string, unknown>, string][] = [];
  const visit = (owner: Record<string, unknown>): void => {
    for (const [key, value] of Object.entries(owner)) {
      places.push([owner, key]);
      if (value instanceof Object && !ArrayBuffer.isView(value)) visit(value as typeof owner);
    }
  };
  visit(root);
  const [owner, key] = random.pick(places), old = owner[key], [lender, lent] = random.pick(places);
  if (typeof old === "string" && random.oneIn(2)) owner[key] = mutateText(random, old);
  else if (ArrayBuffer.isView(old) && random.oneIn(2)) {
    const bytes = new Uint8Array(old.buffer);
    bytes.set(mutateFields(random, bytes));
  } else if (Array.isArray(owner) && random.oneIn(3)) owner.splice(Number(key), 1, ...random.list(0, 2, () => old));
  else owner[key] = structuredClone(random.pick(random.pick([ODD_VALUES, AWKWARD, others, [lender[lent]]])));
  return root.seed;
}
