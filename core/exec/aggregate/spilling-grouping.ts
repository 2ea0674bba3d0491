import { withRoomFor } from "../../base/growth.ts";
import { DECIMAL_FORMAT } from "../../values/column-format.ts";
import type { FieldType } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { encodeKeys } from "../hash/keys.ts";
import { batchesOf, type Numbered, pick, rowsWhere } from "../spill/numbered.ts";
import { Partitions } from "../spill/partitions.ts";
import { type Spilling, stateBudget } from "../spill/spilling.ts";
import { argumentsOf } from "./external.ts";
import { Grouping } from "./grouping.ts";

const ROWS_PER_BATCH = 4096;
/** The records that are put aside come after every group of the first table. */
const FIRST_SPILLED_ORDINAL = 2 ** 32;
/** Each of these can hold what those before it do. */
const WIDENING: FieldType[] = ["int64", "float64", "string"];

/** A result whose type depends on all the groups. It goes to disk as text. */
interface LateColumn {
  type: FieldType;
  /** Whether it has cells that its type's array would change. */
  staysText: boolean;
  /** Whether it has the results of binary arithmetic. */
  isBinary: boolean;
}

/** Once a grouping has filled its memory, it takes no more keys. Records with others are put aside, and grouped later. */
export class SpillingGrouping {
  /** The columns that are used, which are all that goes to disk. */
  readonly #used: number[];
  #partitions?: Partitions;
  /** Below the top, where each group's first record stood. */
  #ordinals = new Float64Array(0);

  /** `grouping` must have its heap to itself. */
  constructor(
    private readonly grouping: Grouping,
    private readonly spilling: Spilling,
    private readonly depth = 0,
    private readonly late = new Map<number, LateColumn>(),
  ) {
    const read = grouping.aggregates.flatMap(({ column, other }) => [column, other].filter((at) => at !== undefined));
    this.#used = [...new Set([...grouping.keys, ...read])];
  }

  get hasSpilled(): boolean {
    return this.#partitions !== undefined;
  }

  add(records: Numbered): void {
    const { grouping, depth } = this, { batch, ordinals } = records, { table, keys } = grouping;
    if (!this.#partitions && (table.size === 0 || grouping.byteLength <= stateBudget(this.spilling, depth))) {
      const known = table.size, ids = grouping.add(batch);
      if (!ordinals) return;
      const firsts = this.#ordinals = withRoomFor(this.#ordinals, table.size);
      return table.firstRows(ids, known).forEach((row, index) => firsts[known + index] = ordinals[row]);
    }
    const schema = this.#used.map((column) => grouping.schema[column]);
    const key = { columns: keys.map((column) => this.#used.indexOf(column)), types: table.types };
    this.#partitions ??= new Partitions(schema, key, this.spilling, depth, FIRST_SPILLED_ORDINAL);
    const ids = table.find(batch, keys), found = rowsWhere(ids, true);
    if (depth === 0) this.#validate(batch);
    if (found.length > 0) grouping.add(batch.take(found));
    this.#partitions.add(pick({ batch: batch.reshape(schema, this.#used), ordinals }, rowsWhere(ids, false)));
  }

  /** What `Grouping.finish` would have given, in batches. */
  async finish(): Promise<{ schema: Schema; batches: AsyncIterable<Batch> }> {
    const { schema: stored, results } = this.#results(), batches = batchesOf(results), late = this.late;
    // The first batch comes once every partition has been grouped.
    const first = await batches.next();
    const schema = stored.map((field, column) => ({ ...field, type: late.get(column)?.type ?? field.type }));
    function retyped(text: Batch): Batch {
      const batch = text.reshape(schema, [...schema.keys()]);
      return batch.reshape(
        schema,
        schema.map((_, column) => {
          const { staysText = true, isBinary } = late.get(column) ?? {};
          return staysText ? column : { ...batch.typed(column), format: isBinary ? undefined : DECIMAL_FORMAT };
        }),
      );
    }
    async function* all(): AsyncGenerator<Batch, void> {
      if (!first.done) yield retyped(first.value);
      for await (const batch of batches) yield retyped(batch);
    }
    return { schema, batches: all() };
  }

  /** A bad cell must be found while its place is known. */
  #validate(batch: Batch): void {
    for (const { function: name, column, other, external } of this.grouping.aggregates) {
      if (column === undefined || ["first", "last", "list", "string_agg"].includes(name)) continue;
      if (name === "corr") batch.borrowedNumbers(other!, true);
      if (external) argumentsOf(external, batch.schema, [column, other!])(batch);
      else if (name === "min_by" || name === "max_by") batch.orderValues(other!);
      else if (name === "count") batch.nulls(column);
      else if (name === "distinct") encodeKeys(batch, [column], [batch.schema[column].type]);
      else if (name === "min" || name === "max") batch.orderValues(column);
      else batch.borrowedNumbers(column, true);
    }
  }

  #results(): { schema: Schema; results: AsyncIterable<Numbered> } {
    const { grouping, depth } = this, whole = grouping.finish(), firsts = this.#ordinals;
    const schema = whole.schema.map((field, column) =>
      this.#noteIfLate(whole, column) ? { ...field, type: "string" as const } : field
    );
    function* own(): Generator<Numbered, void> {
      for (let start = 0; start < whole.length; start += ROWS_PER_BATCH) {
        const batch = whole.slice(start, start + ROWS_PER_BATCH).reshape(schema, [...schema.keys()]);
        const ordinals = depth > 0
          ? firsts.subarray(start, start + batch.length)
          : new Float64Array(batch.length).map((_, row) => start + row);
        yield { batch, ordinals };
      }
    }
    async function* onlyOwn(): AsyncGenerator<Numbered, void> {
      yield* own();
    }
    return {
      schema,
      results: this.#partitions?.combine(schema, (index) => this.#groupPartition(index), own()) ?? onlyOwn(),
    };
  }

  async *#groupPartition(index: number): AsyncGenerator<Numbered, void> {
    const { schema, keys, aggregates, table: { heap } } = this.grouping,
      place = (column: number): number => this.#used.indexOf(column);
    heap.reset();
    const grouping = new Grouping(
      this.#used.map((column) => schema[column]),
      keys.map(place),
      aggregates.map((aggregate) => ({
        ...aggregate,
        column: aggregate.column === undefined ? undefined : place(aggregate.column),
        other: aggregate.other === undefined ? undefined : place(aggregate.other),
      })),
      heap,
    );
    const inner = new SpillingGrouping(grouping, this.spilling, this.depth + 1, this.late);
    for await (const records of this.#partitions!.read(index)) inner.add(records);
    if (grouping.size > 0) yield* inner.#results().results;
  }

  #noteIfLate(whole: Batch, column: number): boolean {
    const { keys, aggregates, schema } = this.grouping, aggregate = aggregates[column - keys.length];
    const name = aggregate?.function,
      picksText = (name === "min" || name === "max") && schema[aggregate.column!].type === "string";
    // Counts are not late, but text goes to disk faster.
    const mayBeLong = ["sum", "median", "quantile", "mode"].includes(name) && whole.schema[column].type !== "time";
    if (!picksText && !mayBeLong && name !== "count" && name !== "distinct") return false;
    const { type = WIDENING[0], staysText = false, isBinary = false } = this.late.get(column) ?? {};
    this.late.set(column, {
      isBinary: isBinary || whole.parts.columns[column].isBinary,
      type: WIDENING[Math.max(WIDENING.indexOf(type), WIDENING.indexOf(whole.schema[column].type))],
      staysText: staysText || !whole.parts.columns[column].storage.typed || hasLongInteger(whole, column),
    });
    return true;
  }
}

function hasLongInteger(batch: Batch, column: number): boolean {
  if (batch.schema[column].type !== "int64") return false;
  const { buffer, byteOffset, length } = batch.typed(column).values,
    words = new Int32Array(buffer, byteOffset, 2 * length);
  for (let high = 1; high < words.length; high += 2) if (Math.abs(words[high]) >= 2 ** 21) return true;
  return false;
}
