import { type Cells, CellsBuilder } from "../../base/cells.ts";
import { withRoomFor } from "../../base/growth.ts";
import { columnTerm } from "../../expr/bound.ts";
import { bindArguments } from "../../expr/functions/external-call.ts";
import type { ExternalFunction } from "../../io/external-functions.ts";
import type { Span } from "../../expr/span.ts";
import { ARRAY_TYPES, type FixedType, type Value, type Values } from "../../values/types.ts";
import { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Accumulator, resultColumn } from "./accumulator.ts";
import type { Groups } from "./states.ts";

/** A call of a plugin's aggregate. */
export interface ExternalCall {
  readonly definition: ExternalFunction;
  readonly args: readonly Span[];
  readonly zone?: string;
}

/** Small groups go to the plugin together, until they have so many records. */
const ROWS_PER_CALL = 16384;

/** Reads the `columns` that hold a call's arguments as the types that its aggregate declares. */
export function argumentsOf(
  { definition, args, zone }: ExternalCall,
  schema: Schema,
  columns: readonly number[],
): ReturnType<typeof bindArguments> {
  const terms = args.map((at, index) => ({ ...columnTerm(at, columns[index], schema[columns[index]], zone), zone }));
  return bindArguments(definition, terms);
}

/** Holds the arguments of a plugin's aggregate, to give it each group's at once and in the input's order. */
export class ExternalState implements Accumulator<never> {
  readonly #definition: ExternalFunction;
  readonly #argumentsOf: ReturnType<typeof bindArguments>;
  readonly #fields: Schema;
  /** For each argument: its text, or the bytes of its values. */
  readonly #held: (CellsBuilder | Uint8Array)[];
  #groups = new Int32Array(16);
  #length = 0;

  constructor(call: ExternalCall, schema: Schema, columns: readonly number[]) {
    const definition = this.#definition = call.definition;
    this.#argumentsOf = argumentsOf(call, schema, columns);
    this.#fields = Object.entries(definition.takes).map(([name, type]) => ({ name, type }));
    this.#held = this.#fields.map(({ type }) => type === "string" ? new CellsBuilder() : new Uint8Array(0));
  }

  get byteLength(): number {
    const texts = this.#held.reduce((sum, held) => sum + (held instanceof CellsBuilder ? held.byteLength : 0), 0);
    return texts + 8 * this.#length * (1 + this.#held.length);
  }

  add(batch: Batch, { ids }: Groups): void {
    const { args, rows } = this.#argumentsOf(batch), whole = args.take(rows), length = this.#length + rows.length;
    this.#held.forEach((held, index) => {
      if (held instanceof CellsBuilder) {
        const { bytes, starts, ends } = whole.borrowedCells(index);
        for (let row = 0; row < rows.length; row++) held.pushBytes(bytes, starts[row], ends[row]);
        return;
      }
      const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: width } = whole.typed(index).values;
      const grown = this.#held[index] = withRoomFor(held, length * width);
      grown.set(new Uint8Array(buffer, byteOffset, byteLength), this.#length * width);
    });
    const groups = this.#groups = withRoomFor(this.#groups, length);
    for (const row of rows) groups[this.#length++] = ids[row];
  }

  state(): never {
    throw new TypeError("A plugin's aggregate runs on one thread, and has no state to hand over");
  }

  merge(): never {
    return this.state();
  }

  result(count: number, round: (value: number) => number): Column {
    const { returns } = this.#definition, { order, starts } = this.#byGroup(count);
    const held = Batch.of(this.#fields, this.#held.map((_, index) => this.#column(index)));
    const values = new Array<Value>(count).fill(null);
    for (let next = 0; next < count;) {
      const first = starts[next], groups: number[] = [];
      for (; next < count && starts[next] - first < ROWS_PER_CALL; next++) {
        if (starts[next + 1] > starts[next]) groups.push(next);
      }
      if (groups.length === 0) continue;
      const ends = Int32Array.from(groups, (group) => starts[group + 1] - first);
      const data = this.#definition.call(held.take(order.subarray(first, starts[next])), ends);
      const results = Batch.of([{ name: "", type: returns }], [data]), nulls = results.nulls(0);
      groups.forEach((group, row) => {
        const value = nulls?.[row] ? null : results.value(0, row);
        values[group] = typeof value === "number" ? round(value) : value;
      });
    }
    return resultColumn(returns, values);
  }

  #column(index: number): Cells | Values {
    const held = this.#held[index];
    if (held instanceof CellsBuilder) return held.finish();
    return new ARRAY_TYPES[this.#fields[index].type as FixedType](held.buffer as ArrayBuffer, 0, this.#length);
  }

  /** A counting sort: the records in order of their groups, and where each group starts among them. */
  #byGroup(count: number): { order: Int32Array; starts: Int32Array } {
    const groups = this.#groups, order = new Int32Array(this.#length), starts = new Int32Array(count + 1);
    for (let row = 0; row < order.length; row++) starts[groups[row] + 1]++;
    for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
    const cursors = starts.slice();
    for (let row = 0; row < order.length; row++) order[cursors[groups[row]]++] = row;
    return { order, starts };
  }
}
