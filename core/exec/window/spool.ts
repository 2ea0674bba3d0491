import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { RecordRuns } from "../spill/record-runs.ts";
import type { Spilling } from "../spill/spilling.ts";
import { MOST_STORE_BYTES, RecordStore } from "../store/record-store.ts";

const ROWS_AT_ONCE = 1 << 16;

/** Records to be read again, any number of times: in memory as far as that goes, and the rest on disk. */
export class Spool {
  readonly #store: RecordStore;
  #runs?: RecordRuns;

  constructor(private readonly schema: Schema, private readonly spilling?: Spilling) {
    this.#store = new RecordStore(schema);
  }

  get hasSpilled(): boolean {
    return this.#runs !== undefined;
  }

  add(batch: Batch): void {
    const { spilling } = this;
    if (spilling && this.#store.byteLength > Math.min(spilling.memory, MOST_STORE_BYTES / 2)) {
      this.#runs ??= new RecordRuns(this.schema, 1, spilling);
    }
    if (this.#runs) this.#runs.add({ batch, ordinals: new Float64Array(batch.length) }, 0);
    else this.#store.add(batch);
  }

  async *read(): AsyncGenerator<Batch, void> {
    const { length } = this.#store;
    for (let first = 0; first < length; first += ROWS_AT_ONCE) {
      const rows = new Int32Array(Math.min(ROWS_AT_ONCE, length - first));
      for (let row = 0; row < rows.length; row++) rows[row] = first + row;
      yield* this.#store.batches(rows);
    }
    for await (const { batch } of this.#runs?.read(0) ?? []) yield batch;
  }

  close(): void {
    this.#runs?.close();
  }
}
