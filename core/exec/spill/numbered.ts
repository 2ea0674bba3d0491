import type { Batch } from "../../vector/batch.ts";
import { gather } from "../../vector/storage.ts";

/** Records, and where each stood in the input. Those that come straight from the input need no ordinals. */
export interface Numbered {
  readonly batch: Batch;
  readonly ordinals?: Float64Array;
}

export async function* numbered(batches: AsyncIterable<Batch>): AsyncGenerator<Numbered, void> {
  for await (const batch of batches) yield { batch };
}

export async function* batchesOf(records: AsyncIterable<Numbered>): AsyncGenerator<Batch, void> {
  for await (const { batch } of records) yield batch;
}

export function pick({ batch, ordinals }: Numbered, rows: Int32Array): Numbered {
  return { batch: batch.take(rows), ordinals: ordinals && gather(ordinals, rows) };
}

/** The rows that a lookup found, or did not. */
export function rowsWhere(ids: Int32Array, isFound: boolean): Int32Array {
  const rows = new Int32Array(ids.length);
  let count = 0;
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0 === isFound) rows[count++] = row;
  return rows.subarray(0, count);
}
