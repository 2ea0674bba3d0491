import { type Batch, type Context, InputError, limitsOf, printable, quoted, type Schema, UsageError } from "tk";
import { createAggregation, type ExpressionNode, loadCalls, loadParser, loadRewrite } from "tk/internal";
import { cellOf } from "../excerpt.ts";
import type { DeclaredRule } from "./declared.ts";
import { readable } from "./operands.ts";
import type { RuleInput } from "./row-rule.ts";

type Aggregation = Awaited<ReturnType<typeof createAggregation>>;

/** An expression over aggregates of all a table's files, such as `mean(qty) < 50`. */
export class TableRule {
  /** Made for the columns of the first file. */
  #state?: { aggregation: Aggregation; schema: Schema };
  /** Why it cannot be worked out, once that is so. */
  #reason?: string;

  /** `calls` are the aggregates in it, whose values a message shows. */
  private constructor(
    readonly declared: DeclaredRule,
    private readonly calls: readonly string[],
    private readonly reading: Context["reading"],
  ) {}

  static async create(declared: DeclaredRule, reading: Context["reading"]): Promise<TableRule> {
    const [{ parseExpression }, { withChildren }, { isAggregate }] = await Promise.all([
      loadParser(),
      loadRewrite(),
      loadCalls(),
    ]);
    const calls = new Set<string>(), root = parseExpression(oneLine(declared.text), reading);
    function visit(node: ExpressionNode): ExpressionNode {
      if (!isAggregate(node, reading)) return withChildren(node, visit);
      calls.add(node.source.slice(node.start, node.end));
      return node;
    }
    visit(root);
    if (calls.size === 0) {
      throw new UsageError(`The table rule ${quoted(declared.text)} has no aggregate, such as count() or mean(x)`, {
        hint: 'A rule for each record goes in --rule or "tk:rules"',
      });
    }
    return new TableRule(declared, isAggregate(root, reading) ? [] : [...calls], reading);
  }

  /** Gives the function that takes in the batches of one file. */
  async start({ schema: own, bound }: Omit<RuleInput, "name">): Promise<(batch: Batch) => void> {
    const { aggregation, schema } = this.#state ??= { aggregation: await this.#aggregationOf(own), schema: own };
    // A later file may have the columns in another order, or lack an optional one.
    const places = schema.map(({ name }, column) =>
      own[column]?.name === name ? column : own.findIndex((field) => field.name === name)
    );
    const used = bound.filter(({ column }) => aggregation.columns!.includes(places.indexOf(column)));
    return (batch) => {
      if (this.#reason !== undefined) return;
      const { records } = readable(batch, own, used);
      const columns = places.map((place, column) => {
        if (place < 0) return Array<null>(records.length).fill(null);
        return own[place].type === schema[column].type ? place : records.borrowedCells(place);
      });
      this.#attempt(() => aggregation.add(records.reshape(schema, columns)));
    };
  }

  /** What is wrong, if anything is. */
  async finish(): Promise<string | undefined> {
    const text = printable(this.declared.text);
    if (!this.#state) {
      // With no records, JSON has no columns either.
      const isUnknown = await this.start({ schema: [], bound: [] }).then(() => false, (error) => {
        if (error instanceof UsageError) return true;
        throw error;
      });
      if (isUnknown) return `Cannot work out ${text}: The table has no columns`;
    }
    const result = this.#reason === undefined ? this.#attempt(() => this.#state!.aggregation.finish()) : undefined;
    if (!result) return `Cannot work out ${text}: ${printable(this.#reason!)}`;
    if (result.schema[0].type !== "bool") {
      throw new UsageError(`The table rule ${quoted(this.declared.text)} is neither true nor false`, {
        hint: "Compare it with something",
      });
    }
    if (cellOf(result, 0, 0) === "true") return undefined;
    const values = this.calls.map((call, index) => `${printable(call)} = ${quoted(cellOf(result, 0, index + 1))}`);
    return `Expected ${text}${values.length > 0 ? `, found ${values.join(", ")}` : ""}`;
  }

  #aggregationOf(schema: Schema): Promise<Aggregation> {
    const { zone, constants, functions } = this.reading,
      statements = [oneLine(this.declared.text), ...this.calls].join("\n");
    const limits = limitsOf(this.reading);
    return createAggregation(schema, { kind: "group", keys: [], statements, limits, zone, constants, functions });
  }

  #attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#reason = error.message;
    }
  }
}

/** Among statements, a line end would end this one. */
function oneLine(text: string): string {
  return text.replace(/\r?\n/g, " ");
}
