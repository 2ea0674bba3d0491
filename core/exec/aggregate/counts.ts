import { emptyRows } from "../../values/from-text.ts";
import type { FieldType } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Heap } from "../../wasm/heap.ts";
import { HEADER_BYTES, keyBytes, type Keys } from "../hash/keys.ts";
import { HashTable } from "../hash/table.ts";
import type { Accumulator } from "./accumulator.ts";
import type { Groups, GroupStates } from "./states.ts";

/** Counts records, or the cells of a column that are not empty. */
export class Counts implements Accumulator<Float64Array> {
  readonly #offset: number;

  constructor(
    private readonly states: GroupStates,
    private readonly column?: number,
    private readonly isOfNumbers = false,
  ) {
    this.#offset = states.reserve(1);
  }

  add(batch: Batch, { ids: { length }, addresses }: Groups): void {
    const { column } = this;
    const nulls = column === undefined
      ? undefined
      : this.isOfNumbers
      ? emptyRows(batch.borrowedNumbers(column, true))
      : batch.nulls(column);
    const { floats } = this.states, offset = this.#offset;
    if (nulls) { for (let row = 0; row < length; row++) floats[(addresses[row] >>> 3) + offset] += 1 - nulls[row]; }
    else for (let row = 0; row < length; row++) floats[(addresses[row] >>> 3) + offset]++;
  }

  count(group: number): number {
    return this.states.floats[this.states.at(group) + this.#offset];
  }

  state(count: number): Float64Array {
    return this.states.copy(this.#offset, 1, count);
  }

  merge(state: Float64Array, { ids: { length }, addresses }: Groups): void {
    const { floats } = this.states;
    for (let entry = 0; entry < length; entry++) floats[(addresses[entry] >>> 3) + this.#offset] += state[entry];
  }
}

const GROUP_WORD = HEADER_BYTES / 4;

/** Holds each different pair of a group and a cell. */
export class Distinct implements Accumulator<Keys> {
  readonly #pairs: HashTable;

  constructor(heap: Heap, private readonly column: number, type: FieldType) {
    this.#pairs = new HashTable([type], 0, heap);
  }

  get byteLength(): number {
    return this.#pairs.byteLength;
  }

  add(batch: Batch, { ids }: Groups): void {
    const marked = batch.parts.columns[this.column].format.nulls && batch.nulls(this.column);
    if (!marked) return void this.#pairs.intern(batch, [this.column], ids);
    const rows = ids.map((_, row) => row).filter((row) => !marked[row]);
    this.#pairs.intern(batch.take(rows), [this.column], rows.map((row) => ids[row]));
  }

  state(): Keys {
    return this.#pairs.keys();
  }

  merge(state: Keys, { ids }: Groups): void {
    const bytes = state.bytes.slice(), words = new Int32Array(bytes.buffer);
    for (let at = 0; at < words.length; at += keyBytes(words[at]) / 4) {
      words[at + GROUP_WORD] = ids[words[at + GROUP_WORD]];
    }
    this.#pairs.merge({ count: state.count, bytes });
  }

  /** How many different cells each group has, the empty one aside. */
  counts(count: number): Float64Array {
    const counts = new Float64Array(count), { addresses, size, heap: { arena: { words } } } = this.#pairs;
    for (let pair = 0; pair < size; pair++) {
      const at = (addresses[pair] >>> 2) + GROUP_WORD;
      if (words[at + 1] !== 0) counts[words[at]]++;
    }
    return counts;
  }
}
