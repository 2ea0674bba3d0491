import type { FieldType } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { type ColumnData, storageOf } from "../../vector/storage.ts";

/**
 * Running results over one column, for groups numbered from 0. `groups` gives the group of each record, or of each
 * entry of a state; `count` is how many groups there now are.
 */
export interface Accumulator<State = unknown> {
  add(batch: Batch, groups: Int32Array, count: number): void;
  /** Plain data that shares no memory with the accumulator. */
  state(count: number): State;
  /** Takes in the state of input that came after all that was added so far. */
  merge(state: State, groups: Int32Array, count: number): void;
}

export function resultColumn(type: FieldType, data: ColumnData): Column {
  return new Column(storageOf(data, { name: "", type }), type);
}

/** A result for each group, null where `compute` gives none. If `type` is `time`, they are microseconds. */
export function numberColumn(
  count: number,
  compute: (group: number) => number | undefined,
  type: FieldType = "float64",
): Column {
  const values = new Float64Array(count);
  let nulls: Uint8Array | undefined;
  for (let group = 0; group < count; group++) {
    const value = compute(group);
    if (value === undefined) (nulls ??= new Uint8Array(count))[group] = 1;
    else values[group] = value;
  }
  if (type !== "time") return resultColumn("float64", { values, nulls });
  return resultColumn("time", { values: BigInt64Array.from(values, (value) => BigInt(Math.round(value))), nulls });
}

/** Whole numbers below 2^53 as a column of int64. */
export function countColumn(counts: Float64Array): Column {
  const values = new BigInt64Array(counts.length), words = new Uint32Array(values.buffer);
  for (let group = 0; group < counts.length; group++) {
    words[2 * group] = counts[group];
    words[2 * group + 1] = counts[group] / 2 ** 32;
  }
  return resultColumn("int64", values);
}
