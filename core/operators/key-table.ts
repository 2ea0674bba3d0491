import type { Batch } from "../record/batch.ts";
import { grown } from "../record/cells.ts";
import type { FieldType } from "../record/schema.ts";
import { encodeKeys, HEADER_WORDS, type Keys } from "./keys.ts";

const FIRST_SLOTS = 16;
/** Secret, so that no file can be made whose keys all collide. */
let secrets: Int32Array | undefined;

/**
 * Numbers distinct keys from 0, in the order they are first seen. A key is one cell for each of `types`: text is
 * compared by its bytes, any other type by value, and null is the same as empty.
 */
export class KeyTable {
  /** Open addressing. A slot is a key's hash and where it lies in `#words`, plus 1. */
  #slots = new Int32Array(2 * FIRST_SLOTS);
  /** The keys, each with its id in its header. */
  #words = new Int32Array(64);
  #usedWords = 0;
  #size = 0;

  constructor(readonly types: readonly FieldType[]) {}

  get size(): number {
    return this.#size;
  }

  /** The id of each record's key. A key not seen before gets the next id. */
  intern(batch: Batch, columns: readonly number[]): Int32Array {
    return this.merge(encodeKeys(batch, columns, this.types));
  }

  /** The id of each record's key, or -1 where the table lacks it. */
  find(batch: Batch, columns: readonly number[]): Int32Array {
    return this.#lookUp(encodeKeys(batch, columns, this.types), false);
  }

  /** The rows where the latest `intern`, which gave `ids`, first saw a key. `known` is the size before that call. */
  firstRows(ids: Int32Array, known: number): Int32Array {
    const rows = new Int32Array(this.#size - known);
    for (let row = 0, next = 0; next < rows.length; row++) if (ids[row] === known + next) rows[next++] = row;
    return rows;
  }

  /** The keys in order of id, as plain data. */
  state(): Keys {
    return { count: this.#size, words: this.#words.slice(0, this.#usedWords) };
  }

  /** Interns the keys of another table's `state`, and gives the id that each has here. */
  merge(keys: Keys): Int32Array {
    return this.#lookUp(keys, true);
  }

  // HOT PATH, once per record. Hashing is a pass of its own so that the cache misses of several keys overlap here.
  #lookUp(keys: Keys, adding: boolean): Int32Array {
    const ids = hashKeys(keys), { count, words } = keys;
    let slots = this.#slots, held = this.#words, mask = slots.length - 2;
    for (let row = 0, at = 0; row < count; at += words[at], row++) {
      const hash = ids[row], length = words[at];
      let slot = hash << 1 & mask, id = -1;
      for (let place; (place = slots[slot + 1] - 1) >= 0; slot = slot + 2 & mask) {
        if (slots[slot] !== hash || held[place] !== length) continue;
        let word = HEADER_WORDS;
        while (word < length && held[place + word] === words[at + word]) word++;
        if (word < length) continue;
        id = held[place + 1];
        break;
      }
      if (id < 0 && adding) {
        id = this.#add(words, at, hash, slot);
        slots = this.#slots;
        held = this.#words;
        mask = slots.length - 2;
      }
      ids[row] = id;
    }
    return ids;
  }

  #add(words: Int32Array, at: number, hash: number, slot: number): number {
    const length = words[at], place = this.#usedWords;
    this.#usedWords += length;
    if (this.#usedWords > this.#words.length) this.#words = grown(this.#words, this.#usedWords);
    const held = this.#words, id = this.#size++;
    for (let word = 0; word < length; word++) held[place + word] = words[at + word];
    held[place + 1] = id;
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = place + 1;
    if (this.#size * 4 > this.#slots.length) this.#slots = doubled(this.#slots);
    return id;
  }
}

function hashKeys({ count, words }: Keys): Int32Array {
  secrets ??= Int32Array.from({ length: 2 }, () => Math.random() * 2 ** 32);
  const seed = secrets[0], multiplier = 0x85ebca6b ^ (secrets[1] & 0x0ffffff0);
  const hashes = new Int32Array(count);
  for (let row = 0, at = 0; row < count; row++) {
    const end = at + words[at];
    let hash = seed;
    for (at += HEADER_WORDS; at < end; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash = Math.imul(hash ^ hash >>> 15, multiplier);
    }
    hashes[row] = hash ^ hash >>> 16;
  }
  return hashes;
}

function doubled(slots: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(slots.length * 2), mask = larger.length - 2;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let slot = slots[from] << 1 & mask;
    while (larger[slot + 1] !== 0) slot = slot + 2 & mask;
    larger[slot] = slots[from];
    larger[slot + 1] = slots[from + 1];
  }
  return larger;
}
