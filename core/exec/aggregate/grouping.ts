import { Batch } from "../../vector/batch.ts";
import { distinctNames, type Schema } from "../../vector/schema.ts";
import type { Heap } from "../../wasm/heap.ts";
import type { Keys } from "../hash/keys.ts";
import { HashTable } from "../hash/table.ts";
import type { Accumulator } from "./accumulator.ts";
import { listOf } from "./collect.ts";
import { Accumulators, type Aggregate, PICKING, type Result } from "./functions.ts";
import { KeyColumns, type KeyColumnState } from "./key-columns.ts";
import { type Groups, GroupStates } from "./states.ts";

export interface GroupingState {
  keys: Keys;
  keyCells: KeyColumnState[];
  accumulators: unknown[];
}

/** One record for each key, in the order they are first seen: the key as it was first spelled, then the aggregates. */
export class Grouping {
  readonly table: HashTable;
  readonly #states: GroupStates;
  readonly #keyColumns: KeyColumns;
  readonly #accumulators: Accumulator[];
  readonly #results: Result[];

  /** With no `keys`, there is one group, even of no records. */
  constructor(
    readonly schema: Schema,
    readonly keys: readonly number[],
    readonly aggregates: readonly Aggregate[],
    heap?: Heap,
  ) {
    const states = this.#states = new GroupStates(heap), accumulators = new Accumulators(schema, states);
    this.#results = aggregates.map((aggregate) => accumulators.plan(aggregate, aggregates));
    this.#accumulators = accumulators.all;
    this.table = new HashTable(keys.map((key) => schema[key].type), states.byteLength, states.heap);
    if (keys.length > 0) states.table = this.table;
    this.#keyColumns = new KeyColumns(keys.map((key) => schema[key]), this.table);
  }

  get size(): number {
    return this.keys.length === 0 ? 1 : this.table.size;
  }

  /** About what it holds, and will take more to finish. */
  get byteLength(): number {
    const parts = [this.table, this.#keyColumns, ...this.#accumulators];
    return parts.reduce((sum, { byteLength = 0 }) => sum + byteLength, 8 * this.size * this.aggregates.length);
  }

  /** Gives each record's group, which is its row in what `finish` gives. */
  add(batch: Batch): Int32Array {
    const known = this.table.size, groups = this.#groups(batch.length, () => this.table.intern(batch, this.keys));
    this.#keyColumns.add(batch, this.keys, groups.ids, known);
    for (const accumulator of this.#accumulators) accumulator.add(batch, groups);
    return groups.ids;
  }

  state(): GroupingState {
    return {
      keys: this.table.keys(),
      keyCells: this.#keyColumns.state(),
      accumulators: this.#accumulators.map((accumulator) => accumulator.state(this.size)),
    };
  }

  merge({ keys, keyCells, accumulators }: GroupingState): void {
    const known = this.table.size, groups = this.#groups(1, () => this.table.merge(keys));
    this.#keyColumns.merge(keyCells, groups.ids, known);
    this.#accumulators.forEach((accumulator, index) => accumulator.merge(accumulators[index], groups));
  }

  /** With `isLast`, nothing may be added afterwards. */
  finish(isLast = false): Batch {
    const fields = this.keys.map((key) => this.schema[key]);
    const columns = [...this.#keyColumns.columns(), ...this.#results.map((result) => result(this.size, isLast))];
    const names = distinctNames([...fields, ...this.aggregates].map(({ name }) => name));
    // A cell that was picked is still of its column's kind.
    const picked = this.aggregates.map(({ function: name, column }) => {
      const logical = name === "list"
        ? listOf(this.schema[column!])
        : PICKING.includes(name) && this.schema[column!].logical;
      return logical ? { logical } : {};
    });
    const sources = [...fields, ...picked];
    const schema = columns.map(({ type }, index) => ({ ...sources[index], name: names[index], type }));
    return new Batch(schema, this.size, { columns });
  }

  #groups(length: number, lookUp: () => Int32Array): Groups {
    if (this.keys.length === 0) return this.#states.oneGroup(length);
    return { ids: lookUp(), addresses: this.table.latest, count: this.table.size };
  }
}
