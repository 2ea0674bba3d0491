import type { Location } from "../../base/errors.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import type { ColumnFormat } from "../../values/column-format.ts";
import { Batch } from "../../vector/batch.ts";
import { RecordStore } from "./record-store.ts";

const ENOUGH_ROWS = 256;
const ENOUGH_BYTES = 64 << 20;

/** The same records in the same order, with batches of only a few put together. */
export async function* tallBatches(input: BatchStream): AsyncGenerator<Batch, void> {
  let store: RecordStore | undefined, places: Location[] = [], formats: ColumnFormat[] = [];

  function* flush(): Generator<Batch, void> {
    const located = places;
    if (located.length === 0) return;
    places = [];
    const { schema, length, parts } = store!.take(Int32Array.from(located.keys()));
    yield new Batch(schema, length, { ...parts, origin: { locate: (row) => located[row] } });
    store!.retain(new Int32Array(0));
  }

  try {
    for await (const batch of input) {
      const { columns } = batch.parts;
      // Each file has a store of its own, so that their formats are not mixed.
      if (columns.some((column, index) => column.format !== formats[index])) {
        yield* flush();
        [store, formats] = [undefined, columns.map((column) => column.format)];
      }
      if (batch.length >= ENOUGH_ROWS && places.length === 0) {
        yield batch;
        continue;
      }
      (store ??= new RecordStore(input.schema)).add(batch);
      for (let row = 0; row < batch.length; row++) places.push(batch.locate(row));
      if (store.length >= ENOUGH_ROWS || store.byteLength >= ENOUGH_BYTES) yield* flush();
    }
  } catch (error) {
    yield* flush();
    throw error;
  }
  yield* flush();
}
