import { quoted } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { compileNode } from "../../expr/compile.ts";
import { AGGREGATES, WINDOW_FUNCTIONS } from "../../expr/functions/over-records.ts";
import type { ExpressionOptions } from "../../expr/mod.ts";
import { type Node, parseStatements } from "../../expr/parse.ts";
import { withChildren } from "../../expr/rewrite.ts";
import { errorAt, spanText, withinStack } from "../../expr/span.ts";
import { Batch } from "../../vector/batch.ts";
import { distinctNames, type Field, findColumn, type Schema } from "../../vector/schema.ts";
import type { ColumnData } from "../../vector/storage.ts";
import type { Heap } from "../../wasm/heap.ts";
import type { Aggregation } from "../mod.ts";
import { aggregateOf, type Call, isAggregate, likelyType } from "./calls.ts";
import type { Aggregate } from "./functions.ts";
import { Grouping } from "./grouping.ts";
import { roundResult } from "./round.ts";

/** A column of the result: one of the grouping's own, or an expression over those and the results before it. */
type Result = { name: string } & ({ aggregate: number } | { expression: Node });

/** Groups by `keys`, and computes statements such as `n = count(), r = max(x) - min(x * 2)`. */
export function groupByStatements(
  schema: Schema,
  keys: readonly number[],
  text: string,
  options: ExpressionOptions = {},
  heap?: Heap,
): Aggregation {
  const plan = new Plan(schema, keys, options);
  const statements = text.trim() === "" && keys.length > 0 ? [] : parseStatements(text, options);
  for (const { target, value } of statements) withinStack(() => plan.add(target, value));
  const grouping = new Grouping(plan.fields, keys, plan.aggregates, heap);
  // A mistake in an expression should show before the input is read, not after.
  plan.finish(Batch.fromRows(plan.groupedFields(), []));
  return {
    add: (batch) => void grouping.add(plan.withArguments(batch)),
    grouping,
    columns: [...new Set([...keys, ...plan.read])],
    withArguments: (batch) => plan.withArguments(batch),
    withResults: (grouped) => plan.finish(grouped),
    state: () => grouping.state(),
    merge: (state) => grouping.merge(state as ReturnType<Grouping["state"]>),
    finish: () => plan.finish(grouping.finish(true)),
  };
}

class Plan {
  /** The input's fields, then one for each argument that is computed. */
  readonly fields: Field[];
  readonly aggregates: Aggregate[] = [];
  /** The input's columns that the arguments read. */
  readonly read: number[] = [];
  readonly #arguments: ((batch: Batch) => number | ColumnData)[] = [];
  readonly #results: Result[] = [];

  constructor(
    private readonly input: Schema,
    private readonly keys: readonly number[],
    private readonly options: ExpressionOptions,
  ) {
    this.fields = [...input];
  }

  add(target: Node & { kind: "name" } | undefined, value: Node): void {
    const name = target?.name ?? spanText(value);
    if (this.#results.some((result) => result.name === name)) {
      throw errorAt(target ?? value, `Two results are named ${quoted(name)}`);
    }
    const source = isAggregate(value, this.options)
      ? { aggregate: this.#plan(value, false) }
      : { expression: this.#lift(value) };
    this.#results.push({ name, ...source });
  }

  withArguments(batch: Batch): Batch {
    if (this.#arguments.length === 0) return batch;
    return batch.reshape(this.fields, [...this.input.keys(), ...this.#arguments.map((evaluate) => evaluate(batch))]);
  }

  /** What the grouping gives, as far as can be said before it has run. */
  groupedFields(): Schema {
    const results = this.aggregates.map((aggregate) => ({
      name: aggregate.name,
      type: likelyType(aggregate, this.fields),
    }));
    return [...this.keys.map((key) => this.input[key]), ...results];
  }

  finish(grouped: Batch): Batch {
    let batch = grouped;
    for (const result of this.#results) {
      const { source, ...field } = "aggregate" in result
        ? { ...grouped.schema[this.keys.length + result.aggregate], source: this.keys.length + result.aggregate }
        : this.#evaluate(result.expression, batch);
      const { schema } = batch;
      const name = distinctNames([...schema.slice(0, this.keys.length).map((key) => key.name), result.name]).at(-1)!;
      batch = batch.reshape([...schema, { ...field, name }], [...schema.keys(), source]);
    }
    const shown = [...batch.schema.keys()].toSpliced(this.keys.length, this.aggregates.length);
    return batch.reshape(shown.map((column) => batch.schema[column]), shown);
  }

  #evaluate(node: Node, batch: Batch): { type: Field["type"]; source: number | ColumnData } {
    const { type, evaluate } = compileNode(node, batch.schema, this.options);
    const source = batch.length === 0 ? [] : evaluate(batch);
    if (type !== "float64" || typeof source === "number" || "format" in source) return { type, source };
    if (Array.isArray(source)) {
      return { type, source: source.map((value) => typeof value === "number" ? roundResult(value) : value) };
    }
    const { values, nulls } = batch.reshape([{ name: "", type }], [source]).typed(0);
    return { type, source: { values: (values as Float64Array).map(roundResult), nulls } };
  }

  /** The same expression with a column of the grouping in place of each aggregate. */
  #lift(node: Node, within?: Call): Node {
    if (isAggregate(node, this.options)) {
      return { ...node, kind: "name", name: this.aggregates[this.#plan(node, true)].name };
    }
    if (node.kind === "name") return this.#checkName(node, within);
    return withChildren(node, (child) => this.#lift(child, node.kind === "call" ? node : within));
  }

  #checkName(node: Node & { kind: "name" }, within?: Call): Node {
    if (this.#results.some(({ name }) => name === node.name)) return node;
    const column = findColumn(this.input, node.name);
    if (column === undefined || this.keys.includes(column)) return node;
    if (within) {
      throw errorAt(
        within.nameSpan,
        `${quoted(within.name)} is not an aggregate`,
        Object.hasOwn(WINDOW_FUNCTIONS, within.name)
          ? "It gives a value for each record, so use `window`"
          : suggest(/^(avg|average)$/i.test(within.name) ? "mean" : within.name, Object.keys(AGGREGATES)),
      );
    }
    const message = `${quoted(node.name)} is not a key, so a group has no single value for it`;
    throw errorAt(node, message, `Put it inside an aggregate, such as first(${spanText(node)})`);
  }

  /** Adds an aggregate, and gives its position. */
  #plan(call: Parameters<typeof aggregateOf>[0], unrounded: boolean): number {
    const aggregate = aggregateOf(call, (node) => this.#argument(node), this.options);
    // The position keeps the name apart from the user's own.
    return this.aggregates.push({ name: `${spanText(call)} #${this.aggregates.length + 1}`, ...aggregate, unrounded }) -
      1;
  }

  #argument(node: Node): number {
    if (isAggregate(node, this.options)) {
      throw errorAt(node, "An aggregate cannot be inside another", "Group twice, with `then`");
    }
    const { type, columns, evaluate } = compileNode(node, this.input, this.options);
    for (const column of columns) this.read.push(column);
    if (node.kind === "name" && columns.length === 1) return columns[0];
    const name = spanText(node);
    const known = this.fields.findIndex((field, column) => column >= this.input.length && field.name === name);
    if (known >= 0) return known;
    this.#arguments.push(evaluate);
    return this.fields.push({ name, type }) - 1;
  }
}
