import type { Arena } from "../../wasm/arena.ts";
import type { Key, Keys } from "./keys.ts";
import { kernel, type Tape } from "./tape.ts";

/** A record with a key past these is left to the plain reader. */
export const MOST_KEYS = 8192;
const SPELLING_BYTES = 256 << 10;
const KEY_BYTES = 64, SLOTS = 4 * MOST_KEYS;
// The words of a key. Those that the kernel changes are not named here.
const PAST_HEAD = 4, LENGTH = 5, NEXT = 6, FIRST = 7, ACCEPTS = 9, LAST_AT = 10, IS_WHOLE = 11, PARENT = 12;
const SPELLING = 13;

/** The keys as the kernel reads them: a tree, and a hash table to find a key in by its parent and spelling. */
export class KeyTable {
  static readonly byteLength: number = 4 * SLOTS + KEY_BYTES * (MOST_KEYS + 1) + SPELLING_BYTES;
  readonly slotMask = SLOTS - 1;
  readonly root: number;
  readonly #addresses = new Map<Key | undefined, number>();
  #spellingAt: number;
  #seenChanges = 0;

  /** It takes `byteLength` bytes of zeros from `slots` on. */
  constructor(private readonly arena: Arena, readonly slots: number, private keys: Keys, private tape: Tape) {
    this.root = slots + 4 * SLOTS;
    this.#spellingAt = this.root + KEY_BYTES * (MOST_KEYS + 1);
    // The root stands for no guess, as no text has these bytes.
    arena.bytes.fill(0xff, this.root, this.root + 16);
    arena.words[this.root / 4 + FIRST] = this.root;
    this.#addresses.set(keys.root, this.root);
  }

  /** Takes in what the plain reader has learned. */
  update(): void {
    const { keys, arena: { words } } = this;
    while (this.#seenChanges < keys.changes.length) {
      const key = keys.changes[this.#seenChanges++], at = this.#addresses.get(key) ?? this.#add(key);
      if (at === undefined) continue;
      words[at / 4 + ACCEPTS] = keys.knownKinds(key);
      words[at / 4 + IS_WHOLE] = Number(keys.isWhole(key));
      words[at / 4 + LAST_AT] = key.column < 0 ? 0 : this.tape.lastAt(key.column);
    }
  }

  /** A key's repeat in one object is not added, since it has the same spelling. */
  #add(key: Key): number | undefined {
    const { arena, root, slots } = this, { spelling } = key, { length } = spelling, spellingAt = this.#spellingAt;
    const parent = this.#addresses.get(key.parent), at = root + KEY_BYTES * this.#addresses.size;
    const fits = this.#addresses.size <= MOST_KEYS && spellingAt + length <= slots + KeyTable.byteLength;
    if (parent === undefined || !fits || key.parent!.members!.get(key.text) !== key || !this.keys.isReadOnce(key)) {
      return undefined;
    }
    arena.bytes.set(spelling, spellingAt);
    const slot = arena.kernel(kernel).findSlot(parent, spellingAt, slots, this.slotMask), { words } = arena;
    if (slot === 0 || words[slot / 4] !== 0) return undefined;
    words[slot / 4] = at;
    this.#spellingAt += length;
    this.#addresses.set(key, at);
    arena.bytes.set(spelling.subarray(0, 16), at);
    words[at / 4 + PAST_HEAD] = 0xffff << Math.min(length, 16) & 0xffff;
    words[at / 4 + LENGTH] = length;
    words[at / 4 + NEXT] = words[at / 4 + FIRST] = root;
    words[at / 4 + PARENT] = parent;
    words[at / 4 + SPELLING] = spellingAt;
    return at;
  }
}
