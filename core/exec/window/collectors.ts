/** The steps that must see the whole input before they give a result. */

import { withRoomFor } from "../../base/growth.ts";
import { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { gatherIndexes } from "../../vector/storage.ts";
import { Grouping } from "../aggregate/grouping.ts";
import { Sorter } from "../sort/sorter.ts";
import type { Spilling } from "../spill/spilling.ts";
import { MOST_STORE_BYTES } from "../store/record-store.ts";
import { addingColumn, alone, idsOf, narrowed, type Results } from "./columns.ts";
import { HeldStep } from "./held.ts";
import type { Step, WindowPlan } from "./plan.ts";
import { sortedRanks } from "./ranks.ts";
import type { Running } from "./running.ts";
import { Spool } from "./spool.ts";

export interface Collector {
  add(batch: Batch): void;
  /** Gives another collector if this one ran out of memory. */
  finish(partitionCount: number): Results | Collector | Promise<Results>;
}

export interface Resources {
  readonly plan: WindowPlan;
  readonly spilling?: Spilling;
  readonly spools: Spool[];
}

export function collectorFor(step: Step, resources: Resources): Collector {
  if (step.kind === "aggregate") return aggregating(step, resources);
  if (step.kind === "expression") throw new TypeError("An expression needs only its own record");
  const { plan, spilling } = resources, memory = Math.min(spilling?.memory ?? Infinity, MOST_STORE_BYTES);
  const create = step.kind === "rank" ? () => sortedRanks(step.isDense) : step.create;
  let held: HeldStep | undefined = new HeldStep(step, plan);
  return {
    add(batch): void {
      // A sorted record no longer knows its line, so a cell that the function refuses is looked for now.
      if (step.kind === "running") step.check(narrowed(batch, step.reads));
      held?.add(batch);
      if (held && held.byteLength > memory) held = undefined;
    },
    finish: (partitionCount) => held?.finish(partitionCount) ?? runningInOrder(step, create, resources),
  };
}

function aggregating(step: Step & { kind: "aggregate" }, resources: Resources): Collector {
  const { plan } = resources,
    columns = [plan.partition, ...step.reads],
    sorted = step.order && sorterFor(step, resources);
  const grouping = new Grouping(columns.map((column) => plan.fields[column]), plan.options.by.length > 0 ? [0] : [], [
    step.aggregate,
  ]);
  let groupsById = new Int32Array(1);
  function add(batch: Batch): void {
    const groups = grouping.add(batch), ids = batch.typed(0).values as Int32Array;
    for (let row = 0; row < ids.length; row++) {
      (groupsById = withRoomFor(groupsById, ids[row] + 1))[ids[row]] = groups[row];
    }
  }
  return {
    add: (batch) => sorted ? sorted.add(batch) : add(narrowed(batch, columns)),
    async finish(): Promise<Results> {
      for await (const batch of sorted?.drain() ?? []) add(narrowed(batch, [...columns.keys()]));
      const grouped = grouping.finish(), results = narrowed(grouped, [grouped.schema.length - 1]);
      const resultsOf = (batch: Batch): Column =>
        results.take(gatherIndexes(groupsById, idsOf(batch, plan))).parts.columns[0];
      return (records) => addingColumn(records, plan, step, resultsOf);
    },
  };
}

/** Sorts the arguments, runs the function over them, and sorts its results back. */
function runningInOrder(step: Step, create: () => Running, resources: Resources): Collector {
  const { plan, spilling, spools } = resources, sorted = sorterFor(step, resources), field = plan.fields[step.column];
  const args = step.reads.map((_, index) => 1 + index), ordinal = 1 + args.length;
  return {
    add: (batch) => sorted.add(batch),
    async finish(count): Promise<Results> {
      const run = create(), back = new Sorter([plan.fields[plan.ordinal], field], [{ column: 0 }], spilling);
      for await (const batch of sorted.drain()) {
        const results = run(narrowed(batch, args), { ids: batch.typed(0).values as Int32Array, count });
        back.add(narrowed(batch, [ordinal]).beside(alone(results, field, batch.length)));
      }
      const spool = new Spool([field], spilling);
      spools.push(spool);
      for await (const batch of back.drain()) spool.add(narrowed(batch, [1]));
      return (records) => records.derive([...records.schema, field], zipped(records, spool.read()));
    },
  };
}

/** Sorts the partition, the arguments and the ordinal of each record, in that order, by the step's keys. */
function sorterFor({ reads, order }: Step, { plan, spilling }: Resources): Pick<Sorter, "add" | "drain"> {
  const columns = [plan.partition, ...reads, plan.ordinal];
  for (const { column } of order!) if (!columns.includes(column)) columns.push(column);
  const keys = order!.map((key) => ({ ...key, column: columns.indexOf(key.column) }));
  const sorter = new Sorter(columns.map((column) => plan.fields[column]), keys, spilling);
  return { add: (batch) => sorter.add(narrowed(batch, columns)), drain: () => sorter.drain() };
}

async function* zipped(
  records: AsyncIterable<Batch>,
  results: AsyncIterator<Batch, void>,
): AsyncGenerator<Batch, void> {
  let own = Batch.of([], []), used = 0;
  for await (const batch of records) {
    for (let done = 0; done < batch.length;) {
      if (used === own.length) [own, used] = [(await results.next()).value!, 0];
      const count = Math.min(batch.length - done, own.length - used);
      yield batch.slice(done, done += count).beside(own.slice(used, used += count));
    }
  }
}
