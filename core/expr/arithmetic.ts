import { InputError } from "../base/errors.ts";
import { roundNumeric } from "../values/decimal.ts";
import { formatValue } from "../values/to-text.ts";
import type { Batch } from "../vector/batch.ts";
import { type BoundExpression, constantTerm, eachRow } from "./bound.ts";
import { convert } from "./convert.ts";
import { calculateExactly, type ExactOperator } from "./exact.ts";
import { errorAt, type Span, spanText } from "./span.ts";
import { anyUnsafe, eitherNull, exactAt, isInteger, isUnsafe, type Numbers, type Numeric } from "./vectors.ts";
import { type Type, vectorOf } from "./vectors.ts";

type Loop = (a: Float64Array, b: Float64Array, out: Float64Array) => void;

interface Operation {
  /** HOT PATH. Each operator has a loop of its own, so that none makes a call for each row. */
  readonly floats: Loop;
  /** For the rows that floats would round. Undefined if the result is no integer. */
  integers(a: bigint, b: bigint): bigint | undefined;
  /** Whether integers always give an integer, and decimals a decimal. */
  readonly closed?: true;
}

const OPERATIONS: Record<string, Operation> = {
  "+": {
    floats(a, b, out): void {
      for (let row = 0; row < out.length; row++) out[row] = a[row] + b[row];
    },
    integers: (a, b) => a + b,
    closed: true,
  },
  "-": {
    floats(a, b, out): void {
      for (let row = 0; row < out.length; row++) out[row] = a[row] - b[row];
    },
    integers: (a, b) => a - b,
    closed: true,
  },
  "*": {
    floats(a, b, out): void {
      for (let row = 0; row < out.length; row++) out[row] = a[row] * b[row];
    },
    integers: (a, b) => a * b,
    closed: true,
  },
  "/": {
    floats(a, b, out): void {
      for (let row = 0; row < out.length; row++) out[row] = a[row] / b[row];
    },
    integers: (a, b) => a % b === 0n ? a / b : undefined,
  },
  "//": {
    floats(a, b, out): void {
      for (let row = 0; row < out.length; row++) out[row] = floorDivide(a[row], b[row]);
    },
    integers: (a, b) => (a - integerModulo(a, b)) / b,
  },
  "%": {
    floats(a, b, out): void {
      for (let row = 0; row < out.length; row++) out[row] = modulo(a[row], b[row]);
    },
    integers: integerModulo,
  },
  "**": {
    floats(a, b, out): void {
      for (let row = 0; row < out.length; row++) out[row] = b[row] === 2 ? a[row] * a[row] : a[row] ** b[row];
    },
    integers: (a, b) => b < 0n ? undefined : a ** b,
  },
};

function modulo(a: number, b: number): number {
  const rest = a % b;
  return rest === 0 ? 0 * Math.sign(b) : rest < 0 !== b < 0 ? rest + b : rest;
}

/** From the remainder, because `a / b` may round up to a whole number: `1 // 0.1` is 9. */
function floorDivide(a: number, b: number): number {
  if (b === 0) return a / b;
  const rest = a % b;
  return Math.round((a - rest) / b) - Number(rest !== 0 && rest < 0 !== b < 0);
}

export function integerModulo(a: bigint, b: bigint): bigint {
  return (a % b + b) % b;
}

function calculate(operator: string, left: Numbers, right: Numbers): Numbers {
  const { floats, integers, closed } = OPERATIONS[operator], nulls = eitherNull(left.nulls, right.nulls);
  const hasBinary = left.isBinary || right.isBinary;
  if (closed && !hasBinary) return calculateExactly(operator as ExactOperator, left, right, nulls);
  // A floored quotient is whole, whatever it came from.
  const values = new Float64Array(left.values.length), isBinary = operator !== "//";
  floats(left.values, right.values, values);
  for (let row = 0; nulls && row < values.length; row++) if (nulls[row]) values[row] = NaN;
  if (!left.exact && !right.exact && !anyUnsafe(values)) return { values, nulls, isBinary };
  return vectorOf("number", values.length, (row) => {
    if (nulls?.[row]) return null;
    const a = exactAt(left, row), b = exactAt(right, row), value = values[row];
    const rounded = isUnsafe(value) || typeof a === "bigint" || typeof b === "bigint";
    // Stopping where floats overflow also bounds the size of a bigint.
    if (!rounded || !Number.isFinite(value) || !isInteger(a) || !isInteger(b)) return value;
    return integers(BigInt(a as bigint), BigInt(b as bigint)) ?? value;
  }, isBinary) as Numbers;
}

/** The types that the operands are read as, and the type of the result. */
function signature(at: Span, operator: string, left: Type, right: Type): [Type, Type, Type] {
  const additive = operator === "+" || operator === "-";
  if (additive && (left === "time" || right === "time")) {
    if (operator === "-" && (right === "time" || right === "text")) return ["time", "time", "duration"];
    if (left === right) throw errorAt(at, "Cannot add two times", 'Add a duration, such as duration(3, "day")');
    return left === "time" ? ["time", "number", "time"] : ["number", "time", "time"];
  }
  if (additive && left === "text" && right === "duration") return ["time", "number", "time"];
  if (operator === "+" && left === "duration" && right === "text") return ["number", "time", "time"];
  const lasts = additive || operator === "%"
    ? left === "duration" || right === "duration"
    : operator === "*"
    ? (left === "duration") !== (right === "duration")
    : operator !== "**" && left === "duration" && right !== "duration";
  return ["number", "number", lasts ? "duration" : "number"];
}

export function arithmetic(
  at: Span,
  operator: string,
  leftTerm: BoundExpression,
  rightTerm: BoundExpression,
): BoundExpression {
  if (Object.hasOwn(BITWISE, operator)) return bitwise(at, operator, leftTerm, rightTerm);
  const [leftType, rightType, type] = signature(at, operator, leftTerm.type, rightTerm.type);
  const left = convert(leftTerm, leftType) as BoundExpression<Numbers>,
    right = convert(rightTerm, rightType) as BoundExpression<Numbers>;
  const operation = OPERATIONS[operator];
  const run = (batch: Batch): Numbers => calculate(operator, left.run(batch), right.run(batch));
  if (type === "number") return { at, type, integer: operation.closed && left.integer && right.integer, run };
  return microseconds({ at, type: "number", run }, type);
}

/** A number as a time or a duration: whole microseconds that fit 64 bits. */
export function microseconds(term: BoundExpression, type: Type): BoundExpression {
  const whole = eachRow(term.at, type, [term], (value: Numeric) => {
    if (Number(value) >= -(2 ** 63) && (value as bigint) < 2 ** 63) {
      return typeof value === "number" ? Math.round(value) : roundNumeric(value, 0);
    }
    throw new InputError(`${formatValue(value, "float64")} microseconds is out of range for a ${type}`);
  }, "decimal");
  return { ...whole, integer: true };
}

export function negative(at: Span, term: BoundExpression): BoundExpression {
  const { constant, type, integer } = term;
  // A name such as pi is no decimal, and must stay so.
  if (
    type === "number" &&
    (typeof constant === "number" && !/^[a-z]/i.test(spanText(term.at)) || typeof constant === "bigint")
  ) {
    return constantTerm(at, type, -constant, integer);
  }
  return arithmetic(at, "*", term, constantTerm(at, "number", -1, true));
}

const LONGEST_SHIFT = 64n;

function shiftCount(count: bigint): bigint {
  if (count >= 0n && count <= LONGEST_SHIFT) return count;
  throw new InputError(`Expected a shift of 0 to ${LONGEST_SHIFT} bits, found ${count}`);
}

const BITWISE: Record<string, (a: bigint, b: bigint) => bigint> = {
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << shiftCount(b),
  ">>": (a, b) => a >> shiftCount(b),
};

/** The same for flags and masks that fit 32 bits, with no bigint made. */
const NARROW_BITWISE: Record<string, ((a: number, b: number) => number) | undefined> = {
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
};

function isInt32(value: Numeric): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function wholeNumber(value: Numeric): number | bigint {
  if (typeof value === "bigint" || Number.isInteger(value)) return value as number | bigint;
  throw new InputError(`Expected a whole number, found ${formatValue(value, "float64")}`);
}

function bitwise(at: Span, operator: string, left: BoundExpression, right: BoundExpression): BoundExpression {
  const operate = BITWISE[operator];
  const narrow = NARROW_BITWISE[operator];
  const compute = (a: Numeric, b: Numeric): Numeric =>
    narrow && isInt32(a) && isInt32(b) ? narrow(a, b) : operate(BigInt(wholeNumber(a)), BigInt(wholeNumber(b)));
  return {
    ...eachRow(at, "number", [convert(left, "number"), convert(right, "number")], compute, "decimal"),
    integer: true,
  };
}
