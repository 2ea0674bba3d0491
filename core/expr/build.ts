/** Turns a syntax tree into terms. */

import type { Batch } from "../record/batch.ts";
import { arithmetic, negative } from "./arithmetic.ts";
import { combine, compare, contains, isAmong } from "./compare.ts";
import { convert } from "./convert.ts";
import { buildCall } from "./functions/call.ts";
import { choose, connect, not } from "./logic.ts";
import { literal, type Scope } from "./names.ts";
import { COMPARISONS, type Node, type Operator } from "./parse.ts";
import { errorAt, type Span, spanning } from "./span.ts";
import { shared, type Term } from "./term.ts";
import type { Flags, Vector } from "./vectors.ts";

export function build(node: Node, scope: Scope): Term {
  const term = (child: Node): Term => build(child, scope);
  switch (node.kind) {
    case "literal":
      return literal(node, node.value, node.integer);
    case "name":
      return scope.resolve(node);
    case "list":
      throw errorAt(node, "A list is not a value", "Test against one like this: x in [1, 2]");
    case "unary":
      return unary(node, node.operator.value, term(node.operand));
    case "choice":
      return choose(node, node.conditions.map(term), node.values.map(term));
    case "call":
      return buildCall(node, term);
    case "chain": {
      const { value } = node.operators[0];
      if (value === "and" || value === "or") return connect(node, value, node.operands.map(term));
      if (COMPARISONS.includes(value)) return comparisons(node, node.operands, node.operators, term);
      return fold(node.operands.map(term), (at, left, right, index) => binary(at, node.operators[index], left, right));
    }
  }
}

function unary(at: Span, operator: string, operand: Term): Term {
  if (operator === "not" || operator === "~" && operand.type === "bool") return not(at, operand);
  if (operator === "-") return negative(at, operand);
  if (operator === "~") return arithmetic(at, "^", operand, literal(at, -1, true));
  return arithmetic(at, "*", convert(operand, "number"), literal(at, 1, true));
}

function binary(at: Span, { value }: Operator, left: Term, right: Term): Term {
  if (left.type === "bool" && right.type === "bool") {
    if (value === "&" || value === "|") return connect(at, value === "&" ? "and" : "or", [left, right]);
    if (value === "^") return compare(at, "!=", not(at, left), not(at, right));
  }
  return arithmetic(at, value, left, right);
}

/** Joins terms from the left. It runs as a loop, so that a long sum needs no deep stack. */
function fold(terms: readonly Term[], join: (at: Span, left: Term, right: Term, index: number) => Term): Term {
  let held: Vector | undefined;
  const steps: Term[] = [];
  let left = terms[0];
  for (let index = 1; index < terms.length; index++) {
    const step = join(spanning(terms[0].at, terms[index].at), left, terms[index], index - 1);
    steps.push(step);
    left = { at: step.at, type: step.type, integer: step.integer, run: () => held! };
  }
  const run = (batch: Batch): Vector => {
    for (const step of steps) held = step.run(batch);
    const result = held!;
    held = undefined;
    return result;
  };
  return { ...left, run };
}

function comparisons(
  at: Span,
  operands: readonly Node[],
  operators: readonly Operator[],
  term: (node: Node) => Term,
): Term {
  let previous: Term | undefined;
  const links = operators.map((operator, index): Term<Flags> => {
    const left = previous ?? term(operands[index]), next = operands[index + 1];
    const negated = (test: Term<Flags>): Term<Flags> => operator.value.includes("not") ? not(at, test) : test;
    previous = undefined;
    if (operator.value.endsWith("in") && next.kind === "list") return negated(isAmong(at, left, next.items.map(term)));
    const right = previous = index + 1 < operators.length ? shared(term(next)) : term(next);
    if (operator.value.endsWith("in")) {
      // ("a") is no list, and as text it would quietly match its own parts.
      const bracketed = next.source.slice(operator.end, next.start).includes("(");
      if (bracketed && next.kind === "literal") return negated(isAmong(at, left, [right]));
      if (right.type !== "text") throw errorAt(next, "Expected a list or text", "Write a list like [1, 2]");
      return negated(contains(at, right, left));
    }
    if (!operator.value.startsWith("is")) return compare(at, operator.value, left, right);
    if (right.type !== "null") throw errorAt(next, 'Only null can follow "is"', "Compare with == or !=");
    return negated(compare(at, "==", left, right));
  });
  return combine(at, "and", links);
}
