import { InputError } from "../base/errors.ts";
import { withRoomFor } from "../base/growth.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import type { FieldType } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import type { Schema } from "../vector/schema.ts";
import { Heap } from "../wasm/heap.ts";
import { HashTable } from "./hash/table.ts";
import { batchesOf, type Numbered, numbered, pick, rowsWhere } from "./spill/numbered.ts";
import { Partitions } from "./spill/partitions.ts";
import { type Spilling, stateBudget } from "./spill/spilling.ts";
import { latestRecords } from "./store/latest.ts";
import { RecordStore } from "./store/record-store.ts";

/** Keeps one record for each key, in the input's order. */
export class Distinct {
  readonly #heap = new Heap();
  readonly #types: FieldType[];

  constructor(
    private readonly schema: Schema,
    private readonly keys: readonly number[],
    private readonly spilling?: Spilling,
  ) {
    this.#types = keys.map((key) => schema[key].type);
  }

  first(input: BatchStream): AsyncGenerator<Batch, void> {
    return batchesOf(this.#first(numbered(input), 0));
  }

  async *last(input: BatchStream): AsyncGenerator<Batch, void> {
    const table = this.#newTable(), store = new RecordStore(this.schema), batches = input[Symbol.asyncIterator]();
    const isFull = (): boolean => table.byteLength + store.byteLength > stateBudget(this.spilling, 0);
    async function* untilFull(): AsyncGenerator<Batch, void> {
      for (let next; !isFull() && !(next = await batches.next()).done;) yield next.value;
      hasMore = isFull();
    }
    let hasMore = false, partitions: Partitions | undefined;
    try {
      for await (const batch of latestRecords(untilFull(), (batch) => table.intern(batch, this.keys), store)) {
        if (hasMore) (partitions ??= this.#partitions(0)).add({ batch });
        else yield batch;
      }
      for await (const batch of batches) (partitions ??= this.#partitions(0)).add({ batch });
    } finally {
      await batches.return();
    }
    if (partitions) yield* batchesOf(this.#lastOfAll(partitions, 1));
  }

  /** Once the table is full, records with other keys are put aside. All of them come after those that were given. */
  async *#first(input: AsyncIterable<Numbered>, depth: number): AsyncGenerator<Numbered, void> {
    const table = this.#newTable();
    let partitions: Partitions | undefined, failure: unknown;
    try {
      for await (const records of input) {
        if (table.byteLength > stateBudget(this.spilling, depth)) partitions ??= this.#partitions(depth);
        const known = table.size;
        if (partitions) partitions.add(pick(records, rowsWhere(table.find(records.batch, this.keys), false)));
        else yield pick(records, table.firstRows(table.intern(records.batch, this.keys), known));
      }
    } catch (error) {
      // The records before a bad one still come out.
      if (!(error instanceof InputError)) throw error;
      failure = error;
    }
    if (partitions) yield* partitions.combine(this.schema, (index) => this.#first(partitions.read(index), depth + 1));
    if (failure) throw failure;
  }

  #lastOfAll(partitions: Partitions, depth: number): AsyncGenerator<Numbered, void> {
    return partitions.combine(this.schema, (index) => this.#last(() => partitions.read(index), depth));
  }

  /** A partition can be read twice, so only its keys are held. */
  async *#last(read: () => AsyncIterable<Required<Numbered>>, depth: number): AsyncGenerator<Numbered, void> {
    const table = this.#newTable();
    let lasts = new Float64Array(0);
    for await (const { batch, ordinals } of read()) {
      if (table.byteLength > stateBudget(this.spilling, depth)) {
        const partitions = this.#partitions(depth);
        for await (const records of read()) partitions.add(records);
        return yield* this.#lastOfAll(partitions, depth + 1);
      }
      const ids = table.intern(batch, this.keys);
      lasts = withRoomFor(lasts, table.size);
      for (let row = 0; row < ids.length; row++) lasts[ids[row]] = ordinals[row];
    }
    for await (const records of read()) {
      const ids = table.find(records.batch, this.keys).map((id, row) => lasts[id] === records.ordinals[row] ? id : -1);
      yield pick(records, rowsWhere(ids, true));
    }
  }

  /** It takes the place of the one before. */
  #newTable(): HashTable {
    this.#heap.reset();
    return new HashTable(this.#types, 0, this.#heap);
  }

  #partitions(depth: number): Partitions {
    return new Partitions(this.schema, { columns: this.keys, types: this.#types }, this.spilling!, depth);
  }
}
