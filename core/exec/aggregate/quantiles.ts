import { withRoomFor } from "../../base/growth.ts";
import { NumberKind } from "../../values/numbers.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Accumulator } from "./accumulator.ts";

/**
 * Where the quantile `p` of `n` sorted values lies, counting from 1. `linear` is at 1 + p(n - 1) and `exclusive` at
 * p(n + 1), both between neighbours; `nearest` is the value at pn, rounded up.
 */
export type QuantileMethod = "linear" | "exclusive" | "nearest";

interface QuantileData {
  values: Float64Array;
  groups: Int32Array;
}

/** Holds every number, for the results that depend on their order. */
export class QuantileState implements Accumulator<QuantileData> {
  #values = new Float64Array(0);
  #groups = new Int32Array(0);
  #length = 0;
  #sorted?: { values: Float64Array; offsets: Int32Array };

  constructor(private readonly column: number) {}

  add(batch: Batch, groups: Int32Array): void {
    const values = batch.numbers(this.column), { kinds } = batch.tryNumbers(this.column);
    this.#reserve(groups.length);
    for (let row = 0; row < groups.length; row++) {
      if (kinds[row] === NumberKind.empty) continue;
      this.#values[this.#length] = values[row];
      this.#groups[this.#length++] = groups[row];
    }
  }

  state(): QuantileData {
    return { values: this.#values.slice(0, this.#length), groups: this.#groups.slice(0, this.#length) };
  }

  merge(state: QuantileData, groups: Int32Array): void {
    this.#reserve(state.values.length);
    this.#values.set(state.values, this.#length);
    for (let i = 0; i < state.groups.length; i++) this.#groups[this.#length++] = groups[state.groups[i]];
  }

  quantile(group: number, count: number, fraction: number, method: QuantileMethod): number | undefined {
    const values = this.#valuesOf(group, count), n = values.length;
    if (n === 0) return undefined;
    const rank = method === "linear"
      ? 1 + fraction * (n - 1)
      : method === "exclusive"
      ? fraction * (n + 1)
      : Math.ceil(fraction * n);
    const place = Math.min(Math.max(rank, 1), n) - 1, share = place % 1;
    const below = values[Math.floor(place)], above = values[Math.ceil(place)];
    if (below === above || share === 0) return below;
    return Number.isFinite(above - below) ? below + (above - below) * share : below * (1 - share) + above * share;
  }

  /** The most frequent number, and of several the least. */
  mode(group: number, count: number): number | undefined {
    const values = this.#valuesOf(group, count);
    let mode: number | undefined;
    for (let start = 0, end = 0, longest = 0; start < values.length; start = end) {
      for (end++; values[end] === values[start];) end++;
      if (end - start > longest) [mode, longest] = [values[start], end - start];
    }
    return mode;
  }

  #reserve(more: number): void {
    this.#sorted = undefined;
    this.#values = withRoomFor(this.#values, this.#length + more);
    this.#groups = withRoomFor(this.#groups, this.#length + more);
  }

  #valuesOf(group: number, count: number): Float64Array {
    const { values, offsets } = this.#sorted ??= this.#sort(count);
    return values.subarray(offsets[group], offsets[group + 1]);
  }

  #sort(count: number): { values: Float64Array; offsets: Int32Array } {
    const offsets = new Int32Array(count + 2), values = new Float64Array(this.#length);
    for (let i = 0; i < this.#length; i++) offsets[this.#groups[i] + 2]++;
    for (let group = 0; group < count; group++) offsets[group + 2] += offsets[group + 1];
    for (let i = 0; i < this.#length; i++) values[offsets[this.#groups[i] + 1]++] = this.#values[i];
    for (let group = 0; group < count; group++) {
      if (offsets[group + 1] - offsets[group] > 1) values.subarray(offsets[group], offsets[group + 1]).sort();
    }
    return { values, offsets };
  }
}
