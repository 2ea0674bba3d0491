/** Turns the statements of `window` into steps that each add one column. */

import { quoted, UsageError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { compileNode } from "../../expr/compile.ts";
import { WINDOW_FUNCTIONS } from "../../expr/functions/over-records.ts";
import type { Expression, ExpressionOptions } from "../../expr/mod.ts";
import { type Node, parseStatements } from "../../expr/parse.ts";
import { withChildren } from "../../expr/rewrite.ts";
import { errorAt, spanText, withinStack } from "../../expr/span.ts";
import type { SortKey } from "../../plan/fragment.ts";
import { parseSpan } from "../../values/time-span.ts";
import { isNumeric } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { type Field, findColumn, type Schema } from "../../vector/schema.ts";
import { aggregateOf, type Call, checkArgumentCount, constantOf, isAggregate, likelyType } from "../aggregate/calls.ts";
import { listOf } from "../aggregate/collect.ts";
import { type Aggregate, EXTERNAL, PICKING } from "../aggregate/functions.ts";
import type { Extent } from "./frames.ts";
import { extremes, fillDown, lag } from "./picks.ts";
import { rowNumbers, type Running } from "./running.ts";
import { rollingSums, runningSums } from "./sums.ts";

export interface WindowOptions {
  readonly statements: string;
  /** The columns that tell partitions apart. */
  readonly by: readonly number[];
  readonly order: readonly SortKey[];
  /** The input may have no end. If all steps look back, it is not sorted, and must arrive in that order. */
  readonly isLive?: boolean;
  readonly expressions?: ExpressionOptions;
}

/** `reads` are its arguments. One with an `order` must be given them in that, and not in the input's. */
export type Step =
  & { readonly column: number; readonly reads: readonly number[]; readonly order?: readonly SortKey[] }
  & (
    | { readonly kind: "expression"; readonly evaluate: Expression["evaluate"] }
    | { readonly kind: "running"; create(): Running; check(values: Batch): void }
    | { readonly kind: "rank"; readonly isDense: boolean }
    | { readonly kind: "aggregate"; readonly aggregate: Aggregate }
  );

type Unplaced<Kind = Step> = Kind extends Step ? Omit<Kind, "column"> : never;

const ORDERED_AGGREGATES = ["first", "last", "min_by", "max_by", "string_agg", "list", EXTERNAL];

export function needsWholeInput(step: Step): boolean {
  return step.order !== undefined || step.kind === "aggregate";
}

/** It must be known before any cell is, so a sum of text is not taken for an integer. */
function sumType({ type }: Field): "int64" | "float64" {
  return type === "bool" || type.includes("int") ? "int64" : "float64";
}

export class WindowPlan {
  /** The input's fields, the record's partition and its ordinal, and then one for each step. */
  readonly fields: Field[];
  readonly partition: number;
  readonly ordinal: number;
  readonly steps: Step[] = [];
  /** The result's fields, and the place of each in `fields`. */
  schema: Schema;
  readonly shown: number[];
  /** As `fields`, under the names by which a statement finds them now. */
  #scope: Schema;
  readonly #calls = new Map<string, number>();
  readonly #order?: readonly SortKey[];

  constructor(readonly input: Schema, readonly options: WindowOptions) {
    this.partition = input.length;
    this.ordinal = input.length + 1;
    this.fields = [...input, { name: "partition #", type: "int32" }, { name: "ordinal #", type: "float64" }];
    [this.#scope, this.schema, this.shown] = [[...this.fields], [...input], [...input.keys()]];
    if (options.order.length > 0 && !options.isLive) this.#order = options.order;
    for (const { target, value } of parseStatements(options.statements, options.expressions)) {
      withinStack(() => this.#assign(target?.name ?? spanText(value), value));
    }
  }

  #assign(name: string, value: Node): void {
    const spelled = new Set<string>(), source = this.#columnOf(this.#lift(value, spelled, value));
    // As in `map`: a name that differs only in case is the same column, unless the statement also spells that exactly.
    const found = findColumn(this.schema, name), old = this.schema[found!]?.name;
    const place = found === undefined || old !== name && spelled.has(old) ? this.schema.length : found;
    const field = { ...this.fields[source], name: this.schema[place]?.name ?? name }, hidden = this.shown[place];
    this.schema = this.schema.toSpliced(place, 1, field);
    this.shown[place] = this.#add(field, { kind: "expression", reads: [source], evaluate: () => source });
    this.#scope = this.#scope.map((held, column) =>
      column === hidden ? { ...held, name: `${held.name} #${column}` } : column === this.shown[place] ? field : held
    );
  }

  /** The same expression with a column in place of each function of many records. */
  #lift(node: Node, spelled: Set<string>, statement: Node): Node {
    if (node.kind === "name") spelled.add(node.name);
    const lifted = withChildren(node, (child) => this.#lift(child, spelled, statement));
    if (lifted.kind !== "call" || !this.#isOverRecords(lifted)) return lifted;
    const key = JSON.stringify([spanText(node), node === statement, [...spelled].map((name) => this.#find(name))]);
    const column = this.#calls.get(key) ?? this.#planCall(lifted, node === statement);
    this.#calls.set(key, column);
    return { ...node, kind: "name", name: this.#scope[column].name };
  }

  #isOverRecords(call: Call): boolean {
    const { expressions } = this.options, { name } = call;
    return isAggregate(call, expressions) ||
      Object.hasOwn(WINDOW_FUNCTIONS, name) && !expressions?.functions?.has(name);
  }

  #find(name: string): number | undefined {
    return this.shown[findColumn(this.schema, name)!];
  }

  #planCall(call: Call, isResult: boolean): number {
    const name = spanText(call);
    if (isAggregate(call, this.options.expressions)) {
      const aggregate = {
        name,
        ...aggregateOf(call, (node) => this.#columnOf(node), this.options.expressions),
        unrounded: !isResult,
      };
      const { function: kind, column, other } = aggregate, reads = [column, other].filter((at) => at !== undefined);
      const type = likelyType(aggregate, this.fields),
        isSure = kind === "count" || kind === "distinct" || kind === EXTERNAL;
      const field: Field = PICKING.includes(kind) ? { ...this.fields[column!], name } : {
        name,
        type: kind === "sum" ? sumType(this.fields[column!]) : type === "int64" && !isSure ? "float64" : type,
        ...kind === "list" && { logical: listOf(this.fields[column!]) },
      };
      const order = ORDERED_AGGREGATES.includes(kind) ? this.#order : undefined;
      return this.#add(field, {
        kind: "aggregate",
        reads,
        order,
        aggregate: { ...aggregate, column: column === undefined ? undefined : 1, other: 2 },
      });
    }
    const kind = call.name as keyof typeof WINDOW_FUNCTIONS, [subject, second] = call.args;
    checkArgumentCount(call, WINDOW_FUNCTIONS[kind].usage);
    if (kind === "row_number") return this.#rowNumbers();
    const column = this.#columnOf(subject),
      picked = { ...this.fields[column], name },
      summed = { name, type: kind === "rolling_mean" ? "float64" : sumType(picked) };
    if (kind === "rank" || kind === "dense_rank") {
      return this.#add({ name, type: "int64" }, {
        kind: "rank",
        reads: [column],
        order: [{ column }],
        isDense: kind === "dense_rank",
      });
    }
    const addsUp = /sum|mean/.test(kind);
    if (addsUp && picked.type !== "string" && picked.type !== "bool" && !isNumeric(picked.type)) {
      throw errorAt(
        subject,
        `Cannot add up ${quoted(spanText(subject))}: it holds ${picked.type === "time" ? "times" : "bytes"}`,
      );
    }
    const extent = kind.startsWith("rolling") ? this.#extentOf(second) : { length: Infinity };
    const distance = second && !kind.startsWith("rolling") ? this.#wholeNumber(second, 0) : 1;
    const create = {
      lag: () => lag(distance),
      lead: () => lag(distance),
      fill_down: fillDown,
      fill_up: fillDown,
      cumsum: runningSums,
      cummin: () => extremes(extent, false),
      cummax: () => extremes(extent, true),
      rolling_sum: () => rollingSums(extent, false),
      rolling_mean: () => rollingSums(extent, true),
      rolling_min: () => extremes(extent, false),
      rolling_max: () => extremes(extent, true),
    }[kind];
    // To look ahead is to look back in the reverse order.
    const order = kind === "lead" || kind === "fill_up"
      ? [{ column: this.#order ? this.#rowNumbers() : this.ordinal, descending: true }]
      : this.#order;
    const reads = extent.isTime ? [column, this.options.order[0].column] : [column];
    function check(values: Batch): void {
      if (addsUp) values.borrowedNumbers(0, true);
      if (extent.isTime) values.typed(1, "time");
    }
    return this.#add(addsUp ? summed : picked, { kind: "running", reads, order, create, check });
  }

  #rowNumbers(): number {
    const column = this.#calls.get("") ??
      this.#add({ name: "row_number()", type: "int64" }, {
        kind: "running",
        reads: [],
        order: this.#order,
        create: rowNumbers,
        check() {},
      });
    return this.#calls.set("", column).get("")!;
  }

  #extentOf(node: Node): Extent {
    const text = constantOf(node, this.options.expressions?.constants);
    if (typeof text !== "string") return { length: this.#wholeNumber(node, 1) };
    const span = parseSpan(text);
    if (!span || !("micros" in span)) {
      const hint = span
        ? 'Months differ in length: give days, such as "30 days"'
        : 'Write it like "5 minutes", or without quotes for a number of records';
      throw errorAt(node, `${quoted(text)} is no fixed length of time`, hint);
    }
    if (this.options.order.length === 0) {
      throw errorAt(node, "A length of time needs a column of times", "Name it with --order");
    }
    return { length: span.micros, isTime: true };
  }

  #wholeNumber(node: Node, least: number): number {
    const value = constantOf(node, this.options.expressions?.constants);
    if (Number.isSafeInteger(value) && value as number >= least) return value as number;
    throw errorAt(node, `Expected a whole number from ${least}`);
  }

  #columnOf(node: Node): number {
    try {
      const { type, columns, evaluate } = compileNode(node, this.#scope, this.options.expressions);
      if (node.kind === "name" && columns.length === 1) return columns[0];
      return this.#add({ name: spanText(node), type }, { kind: "expression", reads: columns, evaluate });
    } catch (error) {
      const missing = error instanceof UsageError ? error.details : undefined;
      if (missing?.missingColumn && missing.hint?.includes(" #")) {
        missing.hint = suggest(missing.missingColumn, this.schema.map(({ name }) => name));
      }
      throw error;
    }
  }

  #add(field: Field, step: Unplaced): number {
    const column = this.fields.push(field) - 1;
    this.#scope = [...this.#scope, { ...field, name: `${field.name} #${column}` }];
    this.steps.push({ ...step, column });
    return column;
  }
}
