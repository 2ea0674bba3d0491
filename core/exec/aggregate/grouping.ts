import { withRoomFor } from "../../base/growth.ts";
import { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import { type RawCells, rawCells, restoreColumn } from "../../vector/raw-cells.ts";
import { distinctNames, type Schema } from "../../vector/schema.ts";
import { CellSlots } from "../cell-slots.ts";
import { KeyTable } from "../key-table.ts";
import type { Keys } from "../keys.ts";
import type { Aggregation } from "../mod.ts";
import type { Accumulator } from "./accumulator.ts";
import { Accumulators, type Aggregate } from "./functions.ts";

interface GroupingState {
  keys: Keys;
  keyCells: RawCells[];
  accumulators: unknown[];
}

/** One record for each key, in the order they are first seen: the key as it was first spelled, then the aggregates. */
export class Grouping implements Aggregation<GroupingState> {
  readonly #table: KeyTable;
  readonly #keyCells: CellSlots[];
  readonly #formats: MixedFormat[];
  readonly #accumulators: Accumulator[];
  readonly #results: ((count: number) => Column)[];
  #zeros = new Int32Array(0);

  /** With no `keys`, there is one group, even of no records. */
  constructor(
    private readonly schema: Schema,
    private readonly keys: readonly number[],
    private readonly aggregates: readonly Aggregate[],
  ) {
    this.#table = new KeyTable(keys.map((key) => schema[key].type));
    this.#keyCells = keys.map(() => new CellSlots());
    this.#formats = keys.map(() => new MixedFormat());
    const accumulators = new Accumulators(schema);
    this.#results = aggregates.map((aggregate) => accumulators.plan(aggregate));
    this.#accumulators = accumulators.all;
  }

  get size(): number {
    return this.keys.length === 0 ? 1 : this.#table.size;
  }

  /** Gives each record's group, which is its row in what `finish` gives. */
  add(batch: Batch): Int32Array {
    const known = this.size;
    const groups = this.keys.length === 0 ? this.#oneGroup(batch.length) : this.#table.intern(batch, this.keys);
    if (this.size > known) {
      this.keys.forEach((key, index) => this.#formats[index].add(batch.parts.columns[key]));
      this.#keepKeys(this.keys.map((key) => rawCells(batch, key)), groups, known);
    }
    for (const accumulator of this.#accumulators) accumulator.add(batch, groups, this.size);
    return groups;
  }

  state(): GroupingState {
    return {
      keys: this.#table.state(),
      keyCells: this.#keyCells.map((slots) => slots.copy(this.size)),
      accumulators: this.#accumulators.map((accumulator) => accumulator.state(this.size)),
    };
  }

  merge({ keys, keyCells, accumulators }: GroupingState): void {
    const known = this.size;
    const groups = this.keys.length === 0 ? this.#oneGroup(1) : this.#table.merge(keys);
    if (this.size > known) this.#keepKeys(keyCells, groups, known);
    this.#accumulators.forEach((accumulator, index) => accumulator.merge(accumulators[index], groups, this.size));
  }

  finish(): Batch {
    const fields = this.keys.map((key) => this.schema[key]);
    const columns = [
      ...this.#keyCells.map((slots, key) =>
        restoreColumn(slots.copy(this.size), fields[key], this.#formats[key].format)
      ),
      ...this.#results.map((result) => result(this.size)),
    ];
    const names = distinctNames([...fields, ...this.aggregates].map(({ name }) => name));
    const schema = columns.map(({ type }, index) => ({ ...fields[index], name: names[index], type }));
    return new Batch(schema, this.size, { columns });
  }

  #oneGroup(length: number): Int32Array {
    return (this.#zeros = withRoomFor(this.#zeros, length)).subarray(0, length);
  }

  #keepKeys(keyCells: readonly RawCells[], groups: Int32Array, known: number): void {
    const rows = this.#table.firstRows(groups, known);
    this.#keyCells.forEach((slots, key) => {
      slots.reserve(this.size);
      for (let i = 0; i < rows.length; i++) slots.set(known + i, keyCells[key], rows[i]);
    });
  }
}
