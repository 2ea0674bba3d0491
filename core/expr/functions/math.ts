import { compareNumerics, POWERS_OF_TEN, type Rounding, roundNumeric } from "../../values/decimal.ts";
import { arithmetic, wholeNumber } from "../arithmetic.ts";
import { type BoundExpression, eachRow, type RowFunction } from "../bound.ts";
import { commonType, convert } from "../convert.ts";
import { roundShort } from "../exact.ts";
import { literal } from "../names.ts";
import type { Span } from "../span.ts";
import type { Numbers, Numeric } from "../vectors.ts";
import type { CallSite, Definition, FunctionTable } from "./definition.ts";

function ofFloats(usage: string, help: string, row: RowFunction, ...aliases: string[]): Definition {
  return { usage, help, aliases, takes: ["float"], gives: "number", row };
}

function floatTest(help: string, row: (value: number) => boolean): Definition {
  return { usage: "x", help, takes: ["float"], gives: "bool", row };
}

/** A function whose result is of the type of its arguments: an integer, a time or a duration stays one. */
function keepingType(usage: string, help: string, row: RowFunction, ...aliases: string[]): Definition {
  const build = (at: Span, ...terms: BoundExpression[]): BoundExpression => {
    const common = commonType(terms), type = common === "time" || common === "duration" ? common : "number";
    const args = terms.map((term) => convert(term, type));
    return { ...eachRow(at, type, args, row), integer: args.every((arg) => arg.integer) };
  };
  return { usage, help, aliases, takes: ["any"], build };
}

function rounding(help: string, how: Rounding, ...aliases: string[]): Definition {
  return keepingType("x", help, (value: Numeric) => roundNumeric(value, 0, how), ...aliases);
}

function ofOperator(operator: string, ...aliases: string[]): Definition {
  const build = (at: Span, a: BoundExpression, b: BoundExpression): BoundExpression => arithmetic(at, operator, a, b);
  return { usage: "a, b", help: `a ${operator} b`, aliases, takes: ["any"], build };
}

/** Adds in halves, so that a long list makes no deep tree. */
function total(at: Span, ...terms: BoundExpression[]): BoundExpression {
  if (terms.length === 1) return terms[0];
  const half = Math.ceil(terms.length / 2);
  return arithmetic(at, "+", total(at, ...terms.slice(0, half)), total(at, ...terms.slice(half)));
}

const lesser = (a: Numeric, b: Numeric): Numeric => compareNumerics(b, a) < 0 || Number.isNaN(b) ? b : a;
const greater = (a: Numeric, b: Numeric): Numeric => compareNumerics(b, a) > 0 || Number.isNaN(b) ? b : a;

function absolute(x: Numeric): Numeric {
  if (typeof x === "number") return Math.abs(x);
  return Number(x) >= 0 ? x : typeof x === "bigint" ? -x : x.negated();
}

function halfToEven(value: number): number {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** As numpy does it: by scaling the float. */
function roundFloat(value: Numeric, digits: number): Numeric {
  if (typeof value !== "number") return roundNumeric(value, digits);
  const scale = POWERS_OF_TEN[Math.abs(digits)] ?? Number(`1e${Math.min(Math.abs(digits), 308)}`);
  if (digits < 0) return halfToEven(value / scale) * scale;
  // Past 2^52 there is no fraction left to round, and scaling back could change the value.
  return Math.abs(value * scale) < 2 ** 52 ? halfToEven(value * scale) / scale : value;
}

function round(at: CallSite, ...args: BoundExpression[]): BoundExpression {
  const toPlaces = at.numpy ? roundFloat : roundNumeric;
  const compute = (value: Numeric, digits: Numeric = 0): Numeric => toPlaces(value, Number(wholeNumber(digits)));
  const places = args.length > 1 ? args[1].constant : 0;
  const quick = Number.isInteger(places) && !at.numpy ? (x: Numbers) => roundShort(x, places as number) : undefined;
  return eachRow(at, "number", args, compute, "decimal", quick);
}

export const MATH_FUNCTIONS: FunctionTable = {
  abs: keepingType("x", "x without its sign", absolute, "absolute", "fabs"),
  sign: {
    usage: "x",
    help: "-1, 0 or 1",
    takes: ["number"],
    build: (at, x) => eachRow(at, "number", [x], (value) => Math.sign(Number(value)), "decimal"),
  },
  floor: rounding("The greatest whole number not above x", "floor"),
  ceil: rounding("The least whole number not below x", "ceil"),
  trunc: rounding("x without its fraction", "trunc", "fix"),
  round: {
    usage: "x, digits?",
    help: "x to so many decimals, by default none; halves go to the even digit",
    aliases: ["around", "rint"],
    takes: ["number", "whole"],
    build: round,
  },
  min: keepingType("a, b, ...", "The least argument", (...values) => values.reduce(lesser), "minimum"),
  max: keepingType("a, b, ...", "The greatest argument", (...values) => values.reduce(greater), "maximum"),
  sum: { usage: "a, b, ...", help: "The sum of the arguments", takes: ["number"], build: total },
  mean: {
    usage: "a, b, ...",
    help: "The mean of the arguments",
    takes: ["number"],
    build: (at, ...terms) => arithmetic(at, "/", total(at, ...terms), literal(at, terms.length)),
  },
  clip: keepingType("x, low, high", "x, kept between low and high", (x, low, high) => lesser(greater(x, low), high)),
  pow: ofOperator("**", "power"),
  mod: ofOperator("%", "remainder"),
  fmod: ofFloats("a, b", "The remainder with the sign of a", (a, b) => a % b),
  square: ofFloats("x", "x times x", (x) => x * x),
  sqrt: ofFloats("x", "Square root", Math.sqrt),
  cbrt: ofFloats("x", "Cube root", Math.cbrt),
  hypot: ofFloats("a, b, ...", "The length of a vector", Math.hypot),
  exp: ofFloats("x", "e to the power x", Math.exp),
  expm1: ofFloats("x", "exp(x) - 1, accurate near 0", Math.expm1),
  log: ofFloats("x", "Natural logarithm", Math.log, "ln"),
  log1p: ofFloats("x", "log(1 + x), accurate near 0", Math.log1p),
  log2: ofFloats("x", "Logarithm to base 2", Math.log2),
  log10: ofFloats("x", "Logarithm to base 10", Math.log10),
  sin: ofFloats("x", "Sine of x radians", Math.sin),
  cos: ofFloats("x", "Cosine of x radians", Math.cos),
  tan: ofFloats("x", "Tangent of x radians", Math.tan),
  arcsin: ofFloats("x", "Inverse sine", Math.asin, "asin"),
  arccos: ofFloats("x", "Inverse cosine", Math.acos, "acos"),
  arctan: ofFloats("x", "Inverse tangent", Math.atan, "atan"),
  arctan2: ofFloats("y, x", "The angle of the point (x, y), from -pi to pi", Math.atan2, "atan2"),
  sinh: ofFloats("x", "Hyperbolic sine", Math.sinh),
  cosh: ofFloats("x", "Hyperbolic cosine", Math.cosh),
  tanh: ofFloats("x", "Hyperbolic tangent", Math.tanh),
  arcsinh: ofFloats("x", "Inverse hyperbolic sine", Math.asinh, "asinh"),
  arccosh: ofFloats("x", "Inverse hyperbolic cosine", Math.acosh, "acosh"),
  arctanh: ofFloats("x", "Inverse hyperbolic tangent", Math.atanh, "atanh"),
  degrees: ofFloats("x", "Radians as degrees", (x) => x * (180 / Math.PI), "rad2deg"),
  radians: ofFloats("x", "Degrees as radians", (x) => x * (Math.PI / 180), "deg2rad"),
  isnan: floatTest("Whether x is nan", Number.isNaN),
  isinf: floatTest("Whether x is inf or -inf", (x) => Math.abs(x) === Infinity),
  isfinite: floatTest("Whether x is neither nan nor infinite", Number.isFinite),
};
