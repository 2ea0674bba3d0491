import { withRoomFor } from "../../base/growth.ts";
import type { Batch } from "../../vector/batch.ts";
import { countOn, type Partitioned } from "./running.ts";

/** How far back a rolling function looks: over so many records, or microseconds of its second argument. */
export interface Extent {
  readonly length: number;
  readonly isTime?: boolean;
}

export const NONE = 0;

/**
 * For each partition, a queue of the records in its frame. They are nodes, numbered from 1, and the caller keeps what it
 * needs of each under its number. Numbers are used again, so that memory follows what the frames hold.
 */
export class Frames {
  /** No node has this number or a greater one. */
  nodeLimit = 1;
  heads = new Int32Array(1);
  tails = new Int32Array(1);
  nexts = new Int32Array(16);
  #previous = new Int32Array(16);
  #places = new Float64Array(16);
  #counts = new Float64Array(1);
  #free = NONE;

  constructor(private readonly extent: Extent) {}

  /** Makes room for a batch, and gives where each of its records lies in its partition; NaN if it has no time. */
  place(values: Batch, { ids, count }: Partitioned): Float64Array {
    const times = this.extent.isTime ? values.typed(1, "time") : undefined, most = this.nodeLimit + ids.length;
    [this.heads, this.tails] = [withRoomFor(this.heads, count), withRoomFor(this.tails, count)];
    [this.nexts, this.#previous] = [withRoomFor(this.nexts, most), withRoomFor(this.#previous, most)];
    this.#places = withRoomFor(this.#places, most);
    if (!times) return countOn(this.#counts = withRoomFor(this.#counts, count), ids);
    return new Float64Array(ids.length).map((_, row) => times.nulls?.[row] ? NaN : Number(times.values[row]));
  }

  push(id: number, place: number): number {
    const node = this.#free || this.nodeLimit++, tail = this.tails[id];
    if (node === this.#free) this.#free = this.nexts[node];
    this.#places[node] = place;
    this.#previous[node] = tail;
    this.nexts[node] = NONE;
    if (tail === NONE) this.heads[id] = node;
    else this.nexts[tail] = node;
    return this.tails[id] = node;
  }

  /** Drops the oldest node if it lies outside the frame of a record at `place`, and gives it. It lasts until a `push`. */
  expire(id: number, place: number): number {
    const head = this.heads[id];
    return head !== NONE && Math.abs(place - this.#places[head]) >= this.extent.length ? this.drop(id, head) : NONE;
  }

  drop(id: number, node: number): number {
    const before = this.#previous[node], after = this.nexts[node];
    if (before === NONE) this.heads[id] = after;
    else this.nexts[before] = after;
    if (after === NONE) this.tails[id] = before;
    else this.#previous[after] = before;
    this.nexts[node] = this.#free;
    return this.#free = node;
  }
}
