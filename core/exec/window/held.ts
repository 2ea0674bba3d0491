/** Steps in another order than the input's, for as long as what they need fits in memory. collectors.ts has the plain twin. */

import { withRoomFor } from "../../base/growth.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { gatherIndexes } from "../../vector/storage.ts";
import { integerColumn } from "../aggregate/accumulator.ts";
import { RADIX_BYTES_PER_ROW, RadixSorter } from "../sort/radix.ts";
import { EMPTY_MARK, SortKeys } from "../sort/sort-keys.ts";
import { RecordStore } from "../store/record-store.ts";
import { addingColumn, alone, idsOf, narrowed, type Results } from "./columns.ts";
import type { Step, WindowPlan } from "./plan.ts";
import { RankCounter } from "./ranks.ts";

const RANKED_AT_ONCE = 2048;

export class HeldStep {
  readonly #keys: SortKeys;
  readonly #arguments?: RecordStore;
  #ids = new Int32Array(16);

  constructor(private readonly step: Step & { kind: "rank" | "running" }, private readonly plan: WindowPlan) {
    this.#keys = new SortKeys(step.order!);
    if (step.kind === "running") this.#arguments = new RecordStore(step.reads.map((column) => plan.fields[column]));
  }

  /** With what it takes to finish. */
  get byteLength(): number {
    const { byteLength, length } = this.#keys, store = this.#arguments;
    return byteLength + (RADIX_BYTES_PER_ROW + 13) * length + (store ? 2 * store.byteLength + 20 * length : 0);
  }

  add(batch: Batch): void {
    const first = this.#keys.length;
    this.#keys.add(batch);
    this.#arguments?.add(narrowed(batch, this.step.reads));
    (this.#ids = withRoomFor(this.#ids, first + batch.length)).set(idsOf(batch, this.plan), first);
  }

  finish(partitionCount: number): Results {
    const { step, plan } = this;
    const resultsOf = step.kind === "rank"
      ? this.#ranks(step.isDense, partitionCount)
      : this.#run(step, partitionCount);
    return (records) => {
      let done = 0;
      return addingColumn(records, plan, step, ({ length }) => resultsOf(done, done += length));
    };
  }

  #ranks(isDense: boolean, partitionCount: number): (start: number, end: number) => Column {
    const { words, offsets, length } = this.#keys, ties = new Uint8Array(length), counter = new RankCounter(isDense);
    const order = new RadixSorter().sort(this.#keys, ties), ranks = new Int32Array(length);
    let filled = length;
    while (filled > 0 && words[offsets[order[filled - 1]]] === EMPTY_MARK) filled--;
    for (let first = 0; first < filled; first += RANKED_AT_ONCE) {
      const rows = order.subarray(first, Math.min(filled, first + RANKED_AT_ONCE));
      const ids = gatherIndexes(this.#ids, rows);
      scatter(counter.next({ ids, count: partitionCount }, ties.subarray(first)), rows, ranks);
    }
    return (start, end) => {
      const own = ranks.subarray(start, end);
      return integerColumn(new Float64Array(own), own.includes(0) ? Uint8Array.from(own, (rank) => +!rank) : undefined);
    };
  }

  #run(step: Step & { kind: "running" }, count: number): (start: number, end: number) => Column {
    const order = new RadixSorter().sort(this.#keys), run = step.create(), field = this.plan.fields[step.column];
    const results = new RecordStore([field]), places = new Int32Array(order.length);
    for (const values of this.#arguments!.batches(order)) {
      const ids = gatherIndexes(this.#ids, order.subarray(results.length, results.length + values.length));
      results.add(alone(run(values, { ids, count }), field, values.length));
    }
    for (let place = 0; place < order.length; place++) places[order[place]] = place;
    return (start, end) => results.take(places.subarray(start, end)).parts.columns[0];
  }
}

function scatter(values: Float64Array, rows: Int32Array, into: Int32Array): void {
  for (let i = 0; i < rows.length; i++) into[rows[i]] = values[i];
}
