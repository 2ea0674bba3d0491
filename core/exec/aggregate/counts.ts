import { withRoomFor } from "../../base/growth.ts";
import type { FieldType } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { KeyTable } from "../key-table.ts";
import { HEADER_WORDS, type Keys } from "../keys.ts";
import type { Accumulator } from "./accumulator.ts";

/** Counts records, or the cells of a column that are not empty. */
export class Counts implements Accumulator<Float64Array> {
  #counts = new Float64Array(1);

  constructor(private readonly column?: number) {}

  add(batch: Batch, groups: Int32Array, count: number): void {
    const counts = this.#counts = withRoomFor(this.#counts, count);
    const nulls = this.column === undefined ? undefined : batch.nulls(this.column);
    if (nulls) { for (let row = 0; row < groups.length; row++) counts[groups[row]] += 1 - nulls[row]; }
    else for (let row = 0; row < groups.length; row++) counts[groups[row]]++;
  }

  state(count: number): Float64Array {
    return withRoomFor(this.#counts, count).slice(0, count);
  }

  merge(state: Float64Array, groups: Int32Array, count: number): void {
    const counts = this.#counts = withRoomFor(this.#counts, count);
    for (let entry = 0; entry < groups.length; entry++) counts[groups[entry]] += state[entry];
  }
}

/** Holds each different pair of a group and a cell. */
export class Distinct implements Accumulator<Keys> {
  readonly #pairs: KeyTable;

  constructor(private readonly column: number, type: FieldType) {
    this.#pairs = new KeyTable([type]);
  }

  add(batch: Batch, groups: Int32Array): void {
    this.#pairs.intern(batch, [this.column], groups);
  }

  state(): Keys {
    return this.#pairs.state();
  }

  merge(state: Keys, groups: Int32Array): void {
    const words = state.words.slice();
    for (let at = 0; at < words.length; at += words[at]) words[at + HEADER_WORDS] = groups[words[at + HEADER_WORDS]];
    this.#pairs.merge({ count: state.count, words });
  }

  /** How many different cells each group has, the empty one aside. */
  counts(count: number): Float64Array {
    const counts = new Float64Array(count), { words } = this.#pairs.state();
    for (let at = 0; at < words.length; at += words[at]) {
      if (words[at + HEADER_WORDS + 1] !== 0) counts[words[at + HEADER_WORDS]]++;
    }
    return counts;
  }
}
