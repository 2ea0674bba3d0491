import type { FieldType } from "../../values/types.ts";
import type { Schema } from "../../vector/schema.ts";
import { encodeKeys, hashBytes } from "../hash/keys.ts";
import type { Numbered } from "./numbered.ts";
import { RecordRuns } from "./record-runs.ts";
import type { Spilling } from "./spilling.ts";

export const PARTITION_COUNT = 64;

/** Records on disk, split by the hash of their key, so that each partition can be worked on by itself. */
export class Partitions {
  readonly #runs: RecordRuns;
  #count = 0;

  /** Partitions of the same `types` and `depth` split keys alike. Records without ordinals get them from `firstOrdinal`. */
  constructor(
    schema: Schema,
    private readonly key: { columns: readonly number[]; types: readonly FieldType[] },
    private readonly spilling: Spilling,
    private readonly depth: number,
    private readonly firstOrdinal = 0,
  ) {
    this.#runs = new RecordRuns(schema, PARTITION_COUNT, spilling);
  }

  add({ batch, ordinals }: Numbered): void {
    if (batch.length === 0) return;
    ordinals ??= new Float64Array(batch.length).map(() => this.firstOrdinal + this.#count++);
    const hashes = hashBytes(encodeKeys(batch, this.key.columns, this.key.types), this.depth + 1);
    for (let row = 0; row < hashes.length; row++) hashes[row] %= PARTITION_COUNT;
    this.#runs.add({ batch, ordinals }, hashes);
  }

  read(partition: number): AsyncGenerator<Required<Numbered>, void> {
    return this.#runs.read(partition);
  }

  close(): void {
    this.#runs.close();
  }

  /**
   * Has `work` make records of each partition, in order of ordinal, and gives them all in that order. `first` are more
   * records to put among them, which are taken before any partition is read.
   */
  async *combine(
    schema: Schema,
    work: (partition: number) => AsyncIterable<Numbered>,
    first: Iterable<Numbered> = [],
  ): AsyncGenerator<Required<Numbered>, void> {
    const results = new RecordRuns(schema, PARTITION_COUNT + 1, this.spilling);
    try {
      for (let partition = 0; partition < PARTITION_COUNT; partition++) this.#runs.end(partition);
      for (let list = 0; list <= PARTITION_COUNT; list++) {
        for await (const records of list === 0 ? first : work(list - 1)) {
          if (records.batch.length > 0) results.add(records as Required<Numbered>, list);
        }
        results.end(list);
      }
      this.close();
      yield* results.merged();
    } finally {
      this.close();
      results.close();
    }
  }
}
