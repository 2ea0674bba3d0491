import { withRoomFor } from "../base/growth.ts";
import { type FieldType, isFixed } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import { FewKeys } from "./few-keys.ts";
import { encodeKeys, type HashedKeys, hashKeys, HEADER_WORDS, type Keys } from "./keys.ts";

const FIRST_SLOTS = 16;
/** A table with more keys than this outgrows a core's own cache. */
const CACHED_KEYS = 8192;
const KEYS_AHEAD = 128;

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
  #few?: FewKeys;
  readonly #fetched = new Int32Array(KEYS_AHEAD);

  constructor(readonly types: readonly FieldType[]) {}

  get size(): number {
    return this.#size;
  }

  /** The id of each record's key. A key not seen before gets the next id. `groups` keeps keys apart by a number. */
  intern(batch: Batch, columns: readonly number[], groups?: Int32Array): Int32Array {
    const known = groups ? undefined : this.#findAmongFew(batch, columns);
    if (!known) return this.#lookUp(encodeKeys(batch, columns, this.types, groups), true);
    const { ids, missingCount } = known;
    if (missingCount === 0) return ids;
    const rows = new Int32Array(missingCount);
    for (let row = 0, next = 0; next < missingCount; row++) if (ids[row] < 0) rows[next++] = row;
    const added = this.#lookUp(encodeKeys(batch.take(rows), columns, this.types), true);
    for (let i = 0; i < missingCount; i++) ids[rows[i]] = added[i];
    return ids;
  }

  /** The id of each record's key, or -1 where the table lacks it. */
  find(batch: Batch, columns: readonly number[]): Int32Array {
    return this.#findAmongFew(batch, columns)?.ids ?? this.#lookUp(encodeKeys(batch, columns, this.types), false);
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
    return this.#lookUp(hashKeys(keys), true);
  }

  #findAmongFew(batch: Batch, columns: readonly number[]): ReturnType<FewKeys["find"]> | undefined {
    const keys = { count: this.#size, words: this.#words.subarray(0, this.#usedWords) };
    if (columns.length !== 1 || isFixed(this.types[0]) || !FewKeys.suits(keys, batch.length)) return undefined;
    return (this.#few ??= new FewKeys()).find(keys, batch.borrowedCells(columns[0]));
  }

  // HOT PATH, once per record. Each id takes the place of its key's hash.
  #lookUp({ count, words, hashes: ids }: HashedKeys, adding: boolean): Int32Array {
    let slots = this.#slots, held = this.#words, mask = slots.length - 2;
    for (let row = 0, at = 0; row < count; at += words[at], row++) {
      if (row % KEYS_AHEAD === 0 && this.#size > CACHED_KEYS) this.#fetchAhead(ids, row);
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

  /** Reads what the next lookups will, in loops with no branch to guess wrong, so that the cache misses overlap. */
  #fetchAhead(hashes: Int32Array, first: number): void {
    const slots = this.#slots, held = this.#words, places = this.#fetched, mask = slots.length - 2;
    const count = Math.min(KEYS_AHEAD, hashes.length - first);
    for (let i = 0; i < count; i++) places[i] = slots[(hashes[first + i] << 1 & mask) + 1];
    for (let i = 0; i < count; i++) places[i] = held[places[i]];
  }

  #add(words: Int32Array, at: number, hash: number, slot: number): number {
    const length = words[at], place = this.#usedWords;
    this.#usedWords += length;
    const held = this.#words = withRoomFor(this.#words, this.#usedWords), id = this.#size++;
    for (let word = 0; word < length; word++) held[place + word] = words[at + word];
    held[place + 1] = id;
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = place + 1;
    if (this.#size * 4 > this.#slots.length) this.#slots = doubled(this.#slots);
    return id;
  }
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
