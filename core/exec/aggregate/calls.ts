/** Reads a call of an aggregate in an expression. */

import { counted } from "../../base/errors.ts";
import { usageOf } from "../../io/external-functions.ts";
import { AGGREGATES } from "../../expr/functions/over-records.ts";
import type { ExpressionOptions } from "../../expr/mod.ts";
import type { Node } from "../../expr/parse.ts";
import { errorAt } from "../../expr/span.ts";
import { Decimal } from "../../values/decimal.ts";
import type { Field, Schema } from "../../vector/schema.ts";
import { type Aggregate, EXTERNAL, PICKING } from "./functions.ts";

export type Call = Node & { kind: "call" };
type AggregateCall = Call & { name: Aggregate["function"] };

/** `min` and `max` of several values are the ordinary functions. */
export function isAggregate(node: Node, { functions }: ExpressionOptions = {}): node is AggregateCall {
  const external = node.kind === "call" && functions?.get(node.name);
  if (external) return external.isAggregate;
  if (node.kind !== "call" || !Object.hasOwn(AGGREGATES, node.name)) return false;
  return node.args.length < 2 || node.name !== "min" && node.name !== "max";
}

export function checkArgumentCount(call: Call, usage: string): void {
  const names = usage.split(", ").filter(Boolean), { name, args: { length } } = call;
  if (length <= names.length && length >= names.filter((name) => !name.endsWith("?")).length) return;
  const written = name === "quantile"
    ? "quantile(x, 0.9)"
    : name === "count"
    ? "count() or count(x)"
    : `${name}(${usage})`;
  throw errorAt(call, `${name} cannot take ${counted(length, "argument")}`, `Write it like: ${written}`);
}

/** The value of an argument that must be the same for all records: written in the expression, or one of `constants`. */
export function constantOf(node: Node, constants: Readonly<Record<string, unknown>> = {}): unknown {
  const value = node.kind === "literal" ? node.value : node.kind === "name" ? constants[node.name] : undefined;
  return value instanceof Decimal ? Number(value) : value;
}

/** `columnOf` gives the column that holds an argument. */
export function aggregateOf(
  call: AggregateCall,
  columnOf: (argument: Node) => number,
  { constants, functions, zone }: ExpressionOptions = {},
): Omit<Aggregate, "name"> {
  const definition = functions?.get(call.name);
  if (definition) {
    checkArgumentCount(call, usageOf(definition));
    const [column, other] = call.args.map((node) => columnOf(node));
    return { function: EXTERNAL, column, other, external: { definition, args: call.args, zone } };
  }
  checkArgumentCount(call, AGGREGATES[call.name].usage);
  const [subject, second] = call.args, aggregate = { function: call.name, column: subject && columnOf(subject) };
  if (!second) return aggregate;
  const constant = constantOf(second, constants);
  if (call.name === "quantile") {
    if (typeof constant === "number" && constant >= 0 && constant <= 1) return { ...aggregate, fraction: constant };
    throw errorAt(second, "Expected a number from 0 to 1");
  }
  if (call.name !== "string_agg") return { ...aggregate, other: columnOf(second) };
  if (typeof constant === "string") return { ...aggregate, separator: constant };
  throw errorAt(second, "Expected a separator in quotes");
}

/** An aggregate's type, as far as can be said before it has run. */
export function likelyType(
  { function: kind, column, external }: Omit<Aggregate, "name">,
  schema: Schema,
): Field["type"] {
  if (external) return external.definition.returns;
  const type = column === undefined ? "int64" : schema[column].type;
  if (kind === "string_agg" || kind === "list") return "string";
  const keepsType = PICKING.includes(kind) || type === "string" && kind === "mode" ||
    type === "time" && ["mean", "median", "quantile", "mode"].includes(kind);
  return keepsType ? type : "int64";
}
