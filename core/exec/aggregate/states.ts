import { withRoomFor } from "../../base/growth.ts";
import { Heap } from "../../wasm/heap.ts";
import type { HashTable } from "../hash/table.ts";

/** The groups of a batch's records, or of a state's entries. */
export interface Groups {
  readonly ids: Int32Array;
  /** The address in the heap that each one's state ends at. It may have more items than `ids`. */
  readonly addresses: Uint32Array;
  /** How many groups there now are. */
  readonly count: number;
}

/** The floats that accumulators keep for each group: beside its key in a hash table, or with no key by themselves. */
export class GroupStates {
  table?: HashTable;
  #floatCount = 0;
  #lone?: { ids: Int32Array; addresses: Uint32Array };

  constructor(readonly heap: Heap = Heap.shared()) {}

  get byteLength(): number {
    return 8 * this.#floatCount;
  }

  get floats(): Float64Array {
    return this.heap.arena.floats;
  }

  /** Gives every group more floats, all zero. The result is where they start, in floats from a group's address. */
  reserve(floatCount: number): number {
    return -(this.#floatCount += floatCount);
  }

  /** A group's address, in floats. */
  at(group: number): number {
    return (this.table ?? this.#lone ?? this.oneGroup(1)).addresses[group] >>> 3;
  }

  /** For records that have no key. */
  oneGroup(length: number): Groups {
    this.#lone ??= {
      ids: new Int32Array(1),
      addresses: Uint32Array.of(this.heap.allocate(this.byteLength) + this.byteLength),
    };
    const lone = this.#lone;
    if (length > lone.ids.length) {
      lone.ids = withRoomFor(lone.ids, length);
      lone.addresses = new Uint32Array(lone.ids.length).fill(lone.addresses[0]);
    }
    return { ids: lone.ids.subarray(0, length), addresses: lone.addresses, count: 1 };
  }

  /** A copy of what `reserve` gave, for each of `count` groups in turn. */
  copy(offset: number, floatCount: number, count: number): Float64Array {
    const copy = new Float64Array(count * floatCount),
      { addresses } = this.table ?? this.oneGroup(1),
      { floats } = this;
    for (let group = 0, to = 0; group < count; group++) {
      const from = (addresses[group] >>> 3) + offset;
      for (let i = 0; i < floatCount; i++) copy[to++] = floats[from + i];
    }
    return copy;
  }
}
