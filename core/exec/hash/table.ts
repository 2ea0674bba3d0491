import { withRoomFor } from "../../base/growth.ts";
import type { FieldType } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { scratchFor } from "../../wasm/arena.ts";
import { Heap } from "../../wasm/heap.ts";
import { claimUnseen, type Codes, codesOf, placeCodes, UNSEEN } from "./codes.ts";
import { encodeKeys, kernel, keyBytes, type Keys, SECRET, SEED } from "./keys.ts";

const SLOT_BYTES = 8, BUCKET_BYTES = 64, FIRST_SLOTS = 16;
/** A table that takes more than this outgrows a core's own cache. */
const CACHED_BYTES = 256 << 10;
/** Up to this many slots, a table is kept sparse, since a lookup in a second bucket is a branch guessed wrong. */
const SPARSE_SLOTS = 1 << 16;
const LARGEST_CHUNK_BYTES = 16 << 20;
/** Keys go to the kernel in pieces, so that its scratch and the room kept for new entries stay small. */
const PIECE_KEYS = 8192;

/**
 * Numbers distinct keys from 0, in the order they are first seen. A key is one cell for each of `types`: text is
 * compared by its bytes, any other type by value, and null is the same as empty. Each key is held once, in the heap,
 * with `stateBytes` before it for whoever owns the table.
 */
export class HashTable {
  /** Where the key of each id lies. */
  addresses = new Uint32Array(16);
  /** Where the key of each record of the latest lookup lies. */
  latest = new Uint32Array(0);
  #size = 0;
  #slotCount = 0;
  #slots = 0;
  /** The free part of the chunk that entries are added to. */
  #next = 0;
  #end = 0;
  #entryBytes = 0;
  /** The id of each code of the latest dictionaries. */
  #coded?: { dictionaries: Codes["dictionaries"]; ids: Int32Array };
  /** Arrays of slots that were outgrown, and serve as chunks. */
  readonly #spareChunks: [start: number, end: number][] = [];

  constructor(readonly types: readonly FieldType[], readonly stateBytes = 0, readonly heap: Heap = Heap.shared()) {}

  get size(): number {
    return this.#size;
  }

  get byteLength(): number {
    return this.#entryBytes + SLOT_BYTES * this.#slotCount + 4 * this.#size;
  }

  /** The id of each record's key. A key not seen before gets the next id. `groups` keeps keys apart by a number. */
  intern(batch: Batch, columns: readonly number[], groups?: Int32Array): Int32Array {
    const coded = groups ? undefined : codesOf(batch, columns);
    return coded
      ? this.#internCodes(batch, columns, coded)
      : this.#lookUp(encodeKeys(batch, columns, this.types, groups), true);
  }

  /** Only the first row with each code is looked up. */
  #internCodes(batch: Batch, columns: readonly number[], { codes, codeCount, dictionaries }: Codes): Int32Array {
    const known = this.#coded?.dictionaries;
    if (!dictionaries.every((entries, key) => entries === known?.[key])) {
      this.#coded = { dictionaries, ids: new Int32Array(codeCount).fill(UNSEEN) };
    }
    const idsByCode = this.#coded!.ids, firstRows = claimUnseen(codes, idsByCode);
    if (firstRows.length > 0) {
      try {
        const ids = this.#lookUp(encodeKeys(batch.take(firstRows), columns, this.types), true);
        firstRows.forEach((row, index) => idsByCode[codes[row]] = ids[index]);
      } catch {
        // Again, for an error with the right row.
        this.#coded = undefined;
        return this.#lookUp(encodeKeys(batch, columns, this.types), true);
      }
    }
    const ids = new Int32Array(codes.length);
    placeCodes(codes, idsByCode, this.addresses, ids, this.latest = withRoomFor(this.latest, codes.length));
    return ids;
  }

  /** The id of each record's key, or -1 where the table lacks it. */
  find(batch: Batch, columns: readonly number[]): Int32Array {
    return this.#lookUp(encodeKeys(batch, columns, this.types), false);
  }

  /** Interns keys from another table, and gives the id that each has here. */
  merge(keys: Keys): Int32Array {
    return this.#lookUp(keys, true);
  }

  /** The rows where the latest `intern`, which gave `ids`, first saw a key. `known` is the size before that call. */
  firstRows(ids: Int32Array, known: number): Int32Array {
    const rows = new Int32Array(this.#size - known);
    for (let row = 0, next = 0; next < rows.length; row++) if (ids[row] === known + next) rows[next++] = row;
    return rows;
  }

  /** A copy of the keys with the given ids, or of all in order. */
  keys(ids?: Int32Array): Keys {
    const { addresses } = this, held = this.heap.arena.words, count = ids?.length ?? this.#size;
    let total = 0;
    for (let row = 0; row < count; row++) total += keyBytes(held[addresses[ids ? ids[row] : row] >>> 2]);
    if (total >= 2 ** 31) throw new RangeError("Out of memory: keys can be copied up to 2 GB at a time");
    const words = new Int32Array(total / 4);
    for (let row = 0, to = 0; row < count; row++) {
      let from = addresses[ids ? ids[row] : row] >>> 2;
      for (const end = to + (keyBytes(held[from]) >> 2); to < end;) words[to++] = held[from++];
    }
    return { count, bytes: new Uint8Array(words.buffer) };
  }

  #lookUp({ count, bytes }: Keys, adding: boolean): Int32Array {
    const ids = new Int32Array(count), known = this.#size;
    const entries = this.latest = withRoomFor(this.latest, count);
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    for (let row = 0, start = 0, end = 0; row < count; row += PIECE_KEYS, start = end) {
      if (row + PIECE_KEYS >= count) end = bytes.length;
      else for (let key = 0; key < PIECE_KEYS; key++) end += keyBytes(words[end >> 2]);
      this.#probe({ count: Math.min(PIECE_KEYS, count - row), bytes: bytes.subarray(start, end) }, adding, ids, row);
    }
    const addresses = this.addresses = withRoomFor(this.addresses, this.#size);
    for (let row = 0, id = known; id < this.#size; row++) if (ids[row] === id) addresses[id++] = entries[row];
    return ids;
  }

  #probe({ count, bytes }: Keys, adding: boolean, ids: Int32Array, firstRow: number): void {
    this.#reserveSlots(this.#size + (adding ? count : 0));
    if (adding) this.#reserveEntries(bytes.length + count * this.stateBytes);
    const arena = this.heap.workspace(scratchFor(bytes.length) + 2 * scratchFor(4 * count) + scratchFor(12));
    const { hash, probe } = arena.kernel(kernel), { words } = arena;
    const keys = arena.stage(bytes), idsAt = arena.allocate(4 * count), entries = arena.allocate(4 * count);
    const table = arena.allocate(12), isLarge = Number(this.#entryBytes > CACHED_BYTES);
    words[table / 4] = this.#size;
    words[table / 4 + 1] = this.#next;
    hash(keys, count, SEED, SECRET);
    probe(keys, count, this.#slots, maskOf(this.#slotCount), this.stateBytes, table, +adding, isLarge, idsAt, entries);
    this.#size = words[table / 4];
    this.#entryBytes += (words[table / 4 + 1] >>> 0) - this.#next;
    this.#next = words[table / 4 + 1] >>> 0;
    ids.set(words.subarray(idsAt / 4, idsAt / 4 + count), firstRow);
    this.latest.set(new Uint32Array(words.buffer, entries, count), firstRow);
  }

  #reserveSlots(mostKeys: number): void {
    let count = Math.max(this.#slotCount, FIRST_SLOTS);
    while (mostKeys > count * 7 / 8 || this.#size > count * (count < SPARSE_SLOTS ? 3 / 8 : 11 / 16)) count *= 2;
    if (count === this.#slotCount) return;
    const slots = Math.ceil(this.heap.allocate(SLOT_BYTES * count + BUCKET_BYTES) / BUCKET_BYTES) * BUCKET_BYTES;
    this.heap.arena.kernel(kernel).rehash(this.#slots, SLOT_BYTES * this.#slotCount, slots, maskOf(count));
    this.#spareChunks.push([this.#slots, this.#slots + SLOT_BYTES * this.#slotCount]);
    this.#slots = slots;
    this.#slotCount = count;
  }

  #reserveEntries(byteLength: number): void {
    while (this.#next + byteLength > this.#end && this.#spareChunks.length > 0) {
      [this.#next, this.#end] = this.#spareChunks.pop()!;
    }
    if (this.#next + byteLength <= this.#end) return;
    const chunkBytes = Math.max(2 * byteLength, Math.min(this.#entryBytes, LARGEST_CHUNK_BYTES));
    this.#next = this.heap.allocate(chunkBytes);
    this.#end = this.#next + chunkBytes;
  }
}

function maskOf(slotCount: number): number {
  return SLOT_BYTES * slotCount - BUCKET_BYTES;
}
