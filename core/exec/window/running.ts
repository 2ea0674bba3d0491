/** The window functions that look only at the records before, in whatever order they are given those. */

import { withRoomFor } from "../../base/growth.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { integerColumn } from "../aggregate/accumulator.ts";

/** The partitions of a batch's records, numbered from 0. */
export interface Partitioned {
  readonly ids: Int32Array;
  /** How many partitions there now are. */
  readonly count: number;
}

/** Gives the results for the next records. Their columns are its arguments. If it refuses one, it has changed nothing. */
export type Running = (values: Batch, partitions: Partitioned) => Column;

export function rowNumbers(): Running {
  let counts = new Float64Array(1);
  return (_, { ids, count }) => integerColumn(countOn(counts = withRoomFor(counts, count), ids));
}

/** Each record's place in its partition, from 1. */
export function countOn(counts: Float64Array, ids: Int32Array): Float64Array {
  const places = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) places[row] = ++counts[ids[row]];
  return places;
}
