import { asInt64 } from "../../base/cells.ts";
import { DECIMAL_FORMAT } from "../../values/column-format.ts";
import type { Numeric } from "../../values/decimal.ts";
import type { FieldType, TypedData } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { decimalData } from "../../vector/exact-numbers.ts";
import { type ColumnData, storageOf } from "../../vector/storage.ts";
import type { Groups } from "./states.ts";

/** Running results over one column, for groups numbered from 0. */
export interface Accumulator<State = unknown> {
  /** What it holds besides the floats that it has beside each key. */
  readonly byteLength?: number;
  add(batch: Batch, groups: Groups): void;
  /** Plain data that shares no memory with the accumulator. */
  state(count: number): State;
  /** Takes over the state of input that came after all that was added so far. */
  merge(state: State, groups: Groups): void;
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

/** An exact result for each group, null where `compute` gives none. */
export function exactColumn(count: number, compute: (group: number) => Numeric | undefined): Column {
  const values = new Float64Array(count), longs = new Map<number, Numeric>();
  let nulls: Uint8Array | undefined;
  for (let group = 0; group < count; group++) {
    const value = compute(group);
    if (value === undefined) (nulls ??= new Uint8Array(count))[group] = 1;
    else values[group] = Number(value) + 0;
    if (value !== undefined && typeof value !== "number") longs.set(group, value);
  }
  return resultColumn("float64", decimalData(values, nulls, longs));
}

/**
 * Results that are worked out as their rows are asked for, while those groups' keys are in the cache too. `compute` gives
 * NaN for null, and no more digits than a float keeps.
 */
export function lazyColumn(count: number, type: "int64" | "float64", compute: (group: number) => number): Column {
  function typed(rows?: Int32Array): TypedData {
    const values = new Float64Array(rows?.length ?? count);
    let nulls: Uint8Array | undefined;
    for (let row = 0; row < values.length; row++) {
      const value = compute(rows ? rows[row] : row);
      if (value === value) values[row] = value;
      else (nulls ??= new Uint8Array(values.length))[row] = 1;
    }
    return { values: type === "int64" ? asInt64(values, values.buffer) : values, nulls };
  }
  return new Column({ typed, format: type === "int64" ? undefined : DECIMAL_FORMAT }, type);
}

/** Whole numbers below 2^53 as a column of int64, which takes their memory. */
export function integerColumn(integers: Float64Array, nulls?: Uint8Array): Column {
  return resultColumn("int64", { values: asInt64(integers, integers.buffer), nulls });
}
