/** Turns a syntax tree into terms. */

import type { Batch } from "../vector/batch.ts";
import { arithmetic, negative } from "./arithmetic.ts";
import { type BoundExpression, shared } from "./bound.ts";
import { combine, compare, contains, isAmong } from "./compare.ts";
import { convert } from "./convert.ts";
import { buildCall } from "./functions/call.ts";
import { isItemOf, itemAt } from "./lists.ts";
import { choose, connect, not } from "./logic.ts";
import { asBinary, literal, type Scope } from "./names.ts";
import { COMPARISONS, type Node, type Operator } from "./parse.ts";
import { errorAt, type Span, spanning } from "./span.ts";
import type { Flags, Vector } from "./vectors.ts";

export function build(node: Node, scope: Scope): BoundExpression {
  const { zone, numpy } = scope.options, term = buildNode(node, scope);
  return { ...numpy ? asBinary(term) : term, zone };
}

function buildNode(node: Node, scope: Scope): BoundExpression {
  const term = (child: Node): BoundExpression => build(child, scope);
  switch (node.kind) {
    case "literal":
      return {
        ...literal(node, node.value, node.integer),
        namesColumn: typeof node.value === "string" && scope.schema.some(({ name }) => name === node.value),
      };
    case "name":
      return scope.resolve(node);
    case "list":
      throw errorAt(node, "A list is not a value", "Test against one like this: x in [1, 2]");
    case "index":
      return itemAt(node, term(node.subject), term(node.index));
    case "unary":
      return unary(node, node.operator.value, term(node.operand));
    case "choice":
      return choose(node, node.conditions.map(term), node.values.map(term));
    case "call":
      return buildCall(node, term, scope.options);
    case "chain": {
      const { value } = node.operators[0];
      if (value === "and" || value === "or") return connect(node, value, node.operands.map(term));
      if (COMPARISONS.includes(value)) return comparisons(node, node.operands, node.operators, term);
      return fold(node.operands.map(term), node.operators);
    }
  }
}

function unary(at: Span, operator: string, operand: BoundExpression): BoundExpression {
  if (operator === "not" || operator === "~" && operand.type === "bool") return not(at, operand);
  if (operator === "-") return negative(at, operand);
  if (operator === "~") return arithmetic(at, "^", operand, literal(at, -1, true));
  return arithmetic(at, "*", convert(operand, "number"), literal(at, 1, true));
}

function binary(at: Span, { value }: Operator, left: BoundExpression, right: BoundExpression): BoundExpression {
  if (left.type === "bool" && right.type === "bool") {
    if (value === "&" || value === "|") return connect(at, value === "&" ? "and" : "or", [left, right]);
    if (value === "^") return compare(at, "!=", not(at, left), not(at, right));
  }
  return arithmetic(at, value, left, right);
}

/** Joins terms from the left. It runs as a loop, so that a long sum needs no deep stack. */
function fold(terms: readonly BoundExpression[], operators: readonly Operator[]): BoundExpression {
  let held: Vector | undefined;
  const steps: BoundExpression[] = [];
  let left = terms[0];
  for (let index = 1; index < terms.length; index++) {
    const step = binary(spanning(terms[0].at, terms[index].at), operators[index - 1], left, terms[index]);
    steps.push(step);
    left = { at: step.at, type: step.type, integer: step.integer, zone: terms[0].zone, run: () => held! };
  }
  const run = (batch: Batch): Vector => {
    for (const step of steps) held = step.run(batch);
    const result = held!;
    held = undefined;
    return result;
  };
  return { ...left, run };
}

/** `&`, `|` and `^` bind tighter than a comparison, so `a > 5 & b < 1` would test the bits of `5 & b`. */
function comparand(node: Node, isBetweenComparisons: boolean, term: (node: Node) => BoundExpression): BoundExpression {
  if (node.kind !== "chain" || node.isBracketed || !["&", "|", "^"].includes(node.operators[0].value)) {
    return term(node);
  }
  const terms = node.operands.map(term), tests = terms.filter(({ type }) => type === "bool").length;
  if (!isBetweenComparisons && (tests === 0 || tests === terms.length)) return fold(terms, node.operators);
  const [{ value }] = node.operators, word = { "&": ", or write and", "|": ", or write or" }[value] ?? "";
  throw errorAt(
    node.operators[0],
    `${value} is worked out before the comparisons beside it`,
    `Put each comparison in brackets, as in (a > 5) ${value} (b < 1)${word}. For bits, write (a ${value} b)`,
  );
}

function comparisons(
  at: Span,
  operands: readonly Node[],
  operators: readonly Operator[],
  term: (node: Node) => BoundExpression,
): BoundExpression {
  const operand = (index: number): BoundExpression =>
    comparand(operands[index], index > 0 && index < operators.length, term);
  let previous: BoundExpression | undefined;
  const links = operators.map((operator, index): BoundExpression<Flags> => {
    const left = previous ?? operand(index), next = operands[index + 1];
    const negated = (test: BoundExpression<Flags>): BoundExpression<Flags> =>
      operator.value.includes("not") ? not(at, test) : test;
    previous = undefined;
    if (operator.value.endsWith("in") && next.kind === "list") return negated(isAmong(at, left, next.items.map(term)));
    const right = previous = index + 1 < operators.length ? shared(operand(index + 1)) : operand(index + 1);
    if (operator.value.endsWith("in")) {
      // ("a") is no list, and as text it would quietly match its own parts.
      const bracketed = next.source.slice(operator.end, next.start).includes("(");
      if (bracketed && next.kind === "literal") return negated(isAmong(at, left, [right]));
      if (right.type !== "text") throw errorAt(next, "Expected a list or text", "Write a list like [1, 2]");
      return negated(isItemOf(left, right, (text) => contains(at, text, left)));
    }
    if (!operator.value.startsWith("is")) return compare(at, operator.value, left, right);
    if (right.type !== "null") throw errorAt(next, 'Only null can follow "is"', "Compare with == or !=");
    return negated(compare(at, "==", left, right));
  });
  return combine(at, "and", links);
}
