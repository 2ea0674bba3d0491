/** Runs a window's steps: in one pass if they only look back, and else in as many as they depend on each other. */

import { emptyCells } from "../../base/cells.ts";
import { withRoomFor } from "../../base/growth.ts";
import { BatchStream } from "../../io/batch-stream.ts";
import type { Batch } from "../../vector/batch.ts";
import { Heap } from "../../wasm/heap.ts";
import { HashTable } from "../hash/table.ts";
import { batchesOf, type Numbered, numbered } from "../spill/numbered.ts";
import { Partitions } from "../spill/partitions.ts";
import { type Spilling, stateBudget } from "../spill/spilling.ts";
import { orderChecker } from "./arrival.ts";
import { type Collector, collectorFor } from "./collectors.ts";
import { addingColumn, idsOf, narrowed, type Results } from "./columns.ts";
import { needsWholeInput, type Step, type WindowOptions, WindowPlan } from "./plan.ts";
import { Spool } from "./spool.ts";

/** How the memory is shared. What a step keeps for each key is about as much again as the table. */
const RECORDS_SHARE = 0.4, STEPS_SHARE = 0.3, KEYS_SHARE = 0.15;

export function windowStream(input: BatchStream, options: WindowOptions, spilling?: Spilling): BatchStream {
  let plan = new WindowPlan(input.schema, options);
  if (options.isLive && plan.steps.some(needsWholeInput)) {
    plan = new WindowPlan(input.schema, { ...options, isLive: false });
  }
  return input.derive(plan.schema, batchesOf(new WindowRun(plan, spilling).records(numbered(input))));
}

function shareOf(spilling: Spilling | undefined, share: number): Spilling | undefined {
  return spilling && Object.create(spilling, { memory: { value: spilling.memory * share } });
}

class WindowRun {
  readonly #table: HashTable;
  readonly #results = new Map<Step, Results>();
  readonly #spools: Spool[] = [];

  constructor(
    private readonly plan: WindowPlan,
    private readonly spilling?: Spilling,
    private readonly depth = 0,
    private readonly heap = new Heap(),
  ) {
    heap.reset();
    this.#table = new HashTable(plan.options.by.map((column) => plan.input[column].type), 0, heap);
  }

  get #partitionCount(): number {
    return Math.max(1, this.#table.size);
  }

  /** `again` reads the input once more, if that can be done without holding it. */
  async *records(
    input: AsyncIterable<Numbered>,
    again?: () => AsyncIterable<Numbered>,
  ): AsyncGenerator<Numbered, void> {
    const { plan } = this, waiting = plan.steps.filter(needsWholeInput);
    if (waiting.length === 0) {
      return yield* this.#shown(this.#inOrder(this.#prepared(input, (batch) => this.#intern(batch))));
    }
    const spool = again ? undefined : new Spool(plan.input, shareOf(this.spilling, RECORDS_SHARE));
    const reread = again ?? (() => numbered(spool!.read())), unread = input[Symbol.asyncIterator]();
    const budget = stateBudget(shareOf(this.spilling, KEYS_SHARE), this.depth), table = this.#table;
    let heldIds = spool && new Int32Array(16), heldCount = 0;
    // One key is no reason to split, however long it is.
    const hasTooManyKeys = (): boolean => table.size > 1 && table.byteLength > budget;
    async function* whileKeysFit(): AsyncGenerator<Numbered, void> {
      for (let next; !hasTooManyKeys() && !(next = await unread.next()).done;) yield next.value;
    }
    const hold = (batch: Batch): Int32Array => {
      const ids = this.#intern(batch);
      spool?.add(batch);
      if (spool?.hasSpilled) heldIds = undefined;
      if (heldIds) (heldIds = withRoomFor(heldIds, heldCount + ids.length)).set(ids, heldCount);
      heldCount += ids.length;
      return ids;
    };
    const passAgain = (): BatchStream =>
      this.#prepared(reread(), (batch, first) => heldIds?.subarray(first, first + batch.length) ?? this.#intern(batch));
    try {
      const collectors = new Map<Step, Collector>();
      for (let pass = this.#prepared(whileKeysFit(), hold); this.#results.size < waiting.length; pass = passAgain()) {
        await this.#collect(pass, waiting, collectors);
        if (hasTooManyKeys()) {
          return yield* this.#byHash(again ? [again()] : [reread(), { [Symbol.asyncIterator]: () => unread }]);
        }
        for (const [step, collector] of collectors) {
          const outcome = await collector.finish(this.#partitionCount);
          if (typeof outcome !== "function") collectors.set(step, outcome);
          else collectors.delete(step) && this.#results.set(step, outcome);
        }
      }
      yield* this.#shown(passAgain());
    } finally {
      for (const held of [spool, ...this.#spools]) held?.close();
      await unread.return?.();
    }
  }

  /** Gives the records to each step that waits for no other. */
  async #collect(records: BatchStream, waiting: readonly Step[], collectors: Map<Step, Collector>): Promise<void> {
    const { plan } = this, spilling = shareOf(this.spilling, STEPS_SHARE / waiting.length);
    const ready = waiting.filter((step) =>
      !this.#results.has(step) &&
      this.#neededBy([step]).every((other) => !needsWholeInput(other) || this.#results.has(other))
    );
    for (const step of ready) {
      if (!collectors.has(step)) collectors.set(step, collectorFor(step, { plan, spilling, spools: this.#spools }));
    }
    for await (const batch of this.#computed(records, this.#neededBy(ready))) {
      for (const collector of collectors.values()) collector.add(batch);
    }
  }

  #neededBy(users: readonly Step[]): Step[] {
    const columnsOf = ({ reads, order = [] }: Step): number[] => [...reads, ...order.map(({ column }) => column)];
    const needed = new Set(users.flatMap(columnsOf));
    for (const step of this.plan.steps.toReversed()) {
      if (needed.has(step.column) && !this.#results.has(step)) {
        for (const column of columnsOf(step)) needed.add(column);
      }
    }
    return this.plan.steps.filter(({ column }) => needed.has(column));
  }

  /** Splits the records by key, so that each part has few enough keys. */
  async *#byHash(inputs: AsyncIterable<Numbered>[]): AsyncGenerator<Numbered, void> {
    const { plan, spilling, depth } = this;
    const parts = new Partitions(plan.input, { columns: plan.options.by, types: this.#table.types }, spilling!, depth);
    for (const input of inputs) for await (const records of input) parts.add(records);
    yield* parts.combine(plan.schema, (index) => {
      return new WindowRun(plan, spilling, depth + 1, this.heap).records(parts.read(index), () => parts.read(index));
    });
  }

  #intern(batch: Batch): Int32Array {
    const { by } = this.plan.options;
    return by.length > 0 ? this.#table.intern(batch, by) : new Int32Array(batch.length);
  }

  /** The records with their partitions and ordinals. */
  #prepared(input: AsyncIterable<Numbered>, idsOf: (batch: Batch, first: number) => Int32Array): BatchStream {
    const schema = this.plan.fields.slice(0, this.plan.ordinal + 1), columns = [...this.plan.input.keys()];
    async function* prepared(): AsyncGenerator<Batch, void> {
      let count = 0;
      for await (const { batch, ordinals } of input) {
        const { length } = batch, first = (count += length) - length;
        const counted = { length, load: () => new Float64Array(length).map((_, row) => first + row) };
        yield batch.reshape(schema, [...columns, idsOf(batch, first), ordinals ?? counted]);
      }
    }
    return new BatchStream(schema, prepared());
  }

  #inOrder(records: BatchStream): BatchStream {
    const { order } = this.plan.options, check = orderChecker(order);
    if (order.length === 0 || !this.plan.options.isLive) return records;
    return records.map(
      records.schema,
      (batch) => (check(batch, { ids: idsOf(batch, this.plan), count: this.#partitionCount }), batch),
    );
  }

  /** The records with a column for each step, which is empty unless the step is `wanted`. */
  #computed(records: BatchStream, wanted: readonly Step[]): BatchStream {
    const { plan } = this;
    for (const step of plan.steps.slice(0, plan.steps.indexOf(wanted.at(-1)!) + 1)) {
      const schema = plan.fields.slice(0, step.column + 1), columns = [...records.schema.keys()];
      if (!wanted.includes(step)) {
        records = records.map(schema, (batch) => batch.reshape(schema, [...columns, emptyCells(batch.length)]));
      } else if (step.kind === "expression") {
        records = records.map(schema, (batch) => batch.reshape(schema, [...columns, step.evaluate(batch)]));
      } else if (step.kind === "running" && !step.order) {
        const run = step.create();
        const next = (batch: Batch) =>
          run(narrowed(batch, step.reads), { ids: idsOf(batch, plan), count: this.#partitionCount });
        records = addingColumn(records, plan, step, next);
      } else {
        records = this.#results.get(step)!(records);
      }
    }
    return records;
  }

  async *#shown(records: BatchStream): AsyncGenerator<Numbered, void> {
    const { schema, shown, steps, ordinal } = this.plan;
    for await (const batch of this.#computed(records, steps)) {
      yield { batch: batch.reshape(schema, shown), ordinals: this.depth > 0 ? batch.numbers(ordinal) : undefined };
    }
  }
}
