/** What the public API promises of the operators' classes. They have more, which may change. */

import type { Batch } from "../vector/batch.ts";

/**
 * Numbers distinct keys from 0, in the order they are first seen. Text is compared by its bytes, any other type by
 * value, and null is the same as empty.
 */
export interface KeyTable {
  readonly size: number;
  /** The id of each record's key. A key not seen before gets the next id. */
  intern(batch: Batch, columns: readonly number[]): Int32Array;
  /** The id of each record's key, or -1 where the table lacks it. */
  find(batch: Batch, columns: readonly number[]): Int32Array;
  /** The rows where the latest `intern`, which gave `ids`, first saw a key. `known` is the size before that call. */
  firstRows(ids: Int32Array, known: number): Int32Array;
}

/** One record for each key, in the order they are first seen: the key as it was first spelled, then the aggregates. */
export interface Grouping {
  readonly size: number;
  /** Gives each record's group, which is its row in what `finish` gives. */
  add(batch: Batch): Int32Array;
  finish(): Batch;
}

/** Holds records, numbered from 0 in the order they were added, and gives any of them back. */
export interface RecordStore {
  readonly length: number;
  add(batch: Batch): void;
  /** The given records, valid until the next `retain`. Row -1 gives a record of nulls. */
  take(rows: Int32Array): Batch;
  /** As `take`, in batches of a comfortable size. */
  batches(rows: Int32Array): Iterable<Batch>;
  /** Drops all but the given records, which are in ascending order, and numbers those anew from 0. */
  retain(rows: Int32Array): void;
}

/** A stable sort: records are added, and then drained in order. It is then empty, and can be used again. */
export interface Sorter {
  add(batch: Batch): void;
  /** Each batch is valid until the next is asked for. */
  drain(): AsyncIterable<Batch>;
}
