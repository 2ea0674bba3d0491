import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import type { Heap } from "../../wasm/heap.ts";
import type { Aggregation } from "../mod.ts";
import { Grouping, type GroupingState } from "./grouping.ts";

/** Each key and its `count`: the most frequent first, and ties in the order they are first seen. */
export class Frequencies implements Aggregation<GroupingState> {
  readonly grouping: Grouping;

  constructor(schema: Schema, keys: readonly number[], heap?: Heap) {
    this.grouping = new Grouping(schema, keys, [{ name: "count", function: "count" }], heap);
  }

  add(batch: Batch): void {
    this.grouping.add(batch);
  }

  state(): GroupingState {
    return this.grouping.state();
  }

  merge(state: GroupingState): void {
    this.grouping.merge(state);
  }

  finish(): Batch {
    const batch = this.grouping.finish(), counts = batch.numbers(batch.schema.length - 1);
    // A counting sort: n records have fewer than sqrt(2n) different counts.
    const places = new Map<number, number>();
    for (const count of counts) places.set(count, (places.get(count) ?? 0) + 1);
    let next = 0;
    for (const [count, keys] of [...places].sort(([a], [b]) => b - a)) {
      places.set(count, next);
      next += keys;
    }
    const order = new Int32Array(batch.length);
    counts.forEach((count, row) => {
      const place = places.get(count)!;
      order[place] = row;
      places.set(count, place + 1);
    });
    return batch.take(order);
  }
}
