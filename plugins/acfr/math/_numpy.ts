/** The numpy functions of math-array, with the result types of numpy 1. */

import { quoted, suggest, UsageError } from "tk";
import { ARRAYS, type ArrayType, type Code, eachItem, isFloat, isWide, type Item, type Items } from "./_arrays.ts";
import { type Plan, rearrange, reduce, rewrite, sizeOf } from "./_arrays.ts";
import { Keywords, type Literal, wholeNumbers } from "./_call.ts";
import { floatSummer, integerSum, rounding } from "./_sums.ts";

type Planner = (type: ArrayType, keywords: Keywords) => Plan;

const allAxes = ({ shape }: ArrayType): number[] => [...shape.keys()];
const totalCode = (code: Code): Code => isFloat(code) ? code : code.startsWith("u") ? "ul" : "l";
const meanCode = (code: Code): Code => code === "f" ? "f" : "d";

function reducedAxes(keywords: Keywords, how: "axis" | "axes" = "axes"): number[] | null {
  // It changes the shape of the result, but not its bytes.
  keywords.get("keepdims", false);
  return keywords[how]("axis", null);
}

function flip(type: ArrayType, axes: readonly number[] | null): Plan {
  const { shape } = type;
  return rearrange(type, allAxes(type), (axis, at) => axes?.includes(axis) ?? true ? shape[axis] - 1 - at : at);
}

const transpose: Planner = (type, keywords) => {
  const order = keywords.axes("axes", null) ?? allAxes(type).reverse(), rank = type.shape.length;
  if (order.length !== rank) throw new UsageError(`The new order must name each of the ${rank} axes`);
  return rearrange(type, order);
};

const swapaxes: Planner = (type, keywords) => {
  const [first] = keywords.axis("axis1")!, [second] = keywords.axis("axis2")!;
  return rearrange(type, allAxes(type).with(first, second).with(second, first));
};

const moveaxis: Planner = (type, keywords) => {
  const from = keywords.axes("source")!, to = keywords.axes("destination")!;
  if (from.length !== to.length) throw new UsageError("source and destination must have as many axes as each other");
  const others = allAxes(type).filter((axis) => !from.includes(axis));
  return rearrange(type, allAxes(type).map((place) => from[to.indexOf(place)] ?? others.shift()));
};

const roll: Planner = (given, keywords) => {
  const shifts = wholeNumbers("shift", keywords.get("shift")), named = keywords.axes("axis", null, true);
  const type = named ? given : { ...given, shape: [sizeOf(given.shape)] }, axes = named ?? [0], { shape } = type;
  const count = shifts.length === 1 ? axes.length : shifts.length, totals = shape.map(() => 0);
  if (axes.length !== 1 && axes.length !== count) throw new UsageError("Give one shift, or one for each axis");
  for (let at = 0; at < count; at++) {
    const axis = axes[at % axes.length];
    totals[axis] = (totals[axis] + shifts[at % shifts.length] % shape[axis]) % shape[axis];
  }
  return rearrange(type, allAxes(type), (axis, at) => (at - totals[axis] + shape[axis]) % shape[axis]);
};

/** Where the first least or greatest item is. A NaN comes before all else. */
function extremeAt(lane: Items, isGreatest: boolean): number {
  let best = 0;
  for (let at = 0; at < lane.length; at++) {
    if (lane[at] !== lane[at]) return at;
    if (isGreatest ? lane[at] > lane[best] : lane[at] < lane[best]) best = at;
  }
  return best;
}

const extreme = (isGreatest: boolean): Planner => (type, keywords) =>
  reduce(type, reducedAxes(keywords), type.code, (lane) => lane[extremeAt(lane, isGreatest)]);

const placeOfExtreme = (isGreatest: boolean): Planner => (type, keywords) =>
  reduce(type, reducedAxes(keywords, "axis"), "l", (lane) => BigInt(extremeAt(lane, isGreatest)));

const sum: Planner = (type, keywords) => {
  const axes = reducedAxes(keywords);
  return reduce(type, axes, totalCode(type.code), isFloat(type.code) ? floatSummer(type, axes) : integerSum);
};

const prod: Planner = (type, keywords) => {
  const round = rounding(type.code), isWhole = !isFloat(type.code);
  return reduce(type, reducedAxes(keywords), totalCode(type.code), (lane) => {
    let whole = 1n, float = 1;
    for (let at = 0; at < lane.length; at++) {
      if (isWhole) whole = BigInt.asIntN(64, whole * BigInt(lane[at]));
      else float = round(float * (lane[at] as number));
    }
    return isWhole ? whole : float;
  });
};

const mean: Planner = (type, keywords) => {
  const axes = reducedAxes(keywords), add = floatSummer(type, axes), code = meanCode(type.code);
  return reduce(type, axes, code, (lane) => add(lane) / lane.length, code);
};

const spread = (finish: (variance: number) => number): Planner => (type, keywords) => {
  const axes = reducedAxes(keywords), add = floatSummer(type, axes), code = meanCode(type.code);
  const round = rounding(code), lost = Number(keywords.number("ddof", 0n));
  return reduce(type, axes, code, (lane) => {
    const centre = round(add(lane) / lane.length);
    for (let at = 0; at < lane.length; at++) lane[at] = round(lane[at] as number - centre) ** 2;
    return finish(round(add(lane) / Math.max(lane.length - lost, 0)));
  }, code);
};

const median: Planner = (type, keywords) => {
  const code = meanCode(type.code), round = rounding(code);
  return reduce(type, reducedAxes(keywords), code, (items) => {
    const lane = items as Items<number>, middle = lane.length >> 1;
    lane.sort();
    if (Number.isNaN(lane[lane.length - 1])) return NaN;
    return lane.length % 2 === 1 ? lane[middle] : round(lane[middle - 1] + lane[middle]) / 2;
  }, code);
};

/** `combine` is given two numbers or two bigints; the lane's own type rounds or wraps each step. */
const running = (combine: (total: number, item: number) => number): Planner => (type, keywords) =>
  rewrite(type, keywords.axis("axis", null), totalCode(type.code), (lane) => {
    for (let at = 1; at < lane.length; at++) lane[at] = combine(lane[at - 1] as number, lane[at] as number);
  });

/** The smallest type that holds every value of `code` and each bound. */
function clipCode(code: Code, bounds: readonly Item[]): Code {
  if (isFloat(code)) {
    return bounds.map(Number).some((bound) => isFinite(bound) && !isFinite(Math.fround(bound))) ? "d" : code;
  }
  if (bounds.some((bound) => typeof bound === "number")) return "d";
  const rangeOf = (of: Code): bigint[] => {
    const span = 1n << BigInt(8 * ARRAYS[of].BYTES_PER_ELEMENT);
    return of.startsWith("u") ? [0n, span - 1n] : [-span / 2n, span / 2n - 1n];
  };
  const needed = [...rangeOf(code), ...bounds];
  return (["ub", "b", "uw", "w", "ui", "i", "ul", "l"] as const).find((candidate) => {
    const [least, most] = rangeOf(candidate);
    return needed.every((value) => value >= least && value <= most);
  }) ?? "d";
}

const clip: Planner = (type, keywords) => {
  const bounds = [keywords.number("a_min", null), keywords.number("a_max", null)];
  if (bounds.every((bound) => bound === null)) throw new UsageError("np.clip needs a_min=... or a_max=...");
  const code = clipCode(type.code, bounds.filter((bound) => bound !== null));
  const [low, high] = [bounds[0] ?? -Infinity, bounds[1] ?? Infinity];
  if (isWide(code)) {
    return eachItem(type, code, (item: bigint) => item > high || low > high ? high : item < low ? low : item);
  }
  const least = Number(low), most = Number(high);
  return eachItem(type, code, (item: number) => Math.min(Math.max(item, least), most));
};

/** For a function of floats: integers become the smallest float that holds them. */
const real = (compute: (item: number) => number): Planner => (type) => {
  const bytes = ARRAYS[type.code].BYTES_PER_ELEMENT;
  return eachItem(type, isFloat(type.code) ? type.code : bytes === 1 ? "half" : bytes === 2 ? "f" : "d", compute);
};

const abs: Planner = (type) =>
  eachItem(type, type.code, isWide(type.code) ? (item: bigint) => item < 0n ? -item : item : Math.abs);

const square: Planner = (type) =>
  eachItem(type, type.code, (item: number) => type.code.endsWith("i") ? Math.imul(item, item) : item * item);

const FUNCTIONS: Readonly<Record<string, Planner>> = {
  transpose,
  swapaxes,
  moveaxis,
  flip: (type, keywords) => flip(type, keywords.axes("axis", null)),
  flipud: (type) => flip(type, [0]),
  fliplr: (type) => flip(type, new Keywords(new Map(), type.shape.length).axis("axis", 1n)),
  roll,
  sum,
  prod,
  mean,
  median,
  std: spread(Math.sqrt),
  var: spread((variance) => variance),
  min: extreme(false),
  max: extreme(true),
  amin: extreme(false),
  amax: extreme(true),
  argmin: placeOfExtreme(false),
  argmax: placeOfExtreme(true),
  cumsum: running((total, item) => total + item),
  cumprod: running((total, item) => total * item),
  sort: (type, keywords) => rewrite(type, keywords.axis("axis", -1n), type.code, (lane) => void lane.sort()),
  clip,
  abs,
  absolute: abs,
  negative: (type) => eachItem(type, type.code, (item: number) => -item),
  square,
  sqrt: real(Math.sqrt),
  floor: real(Math.floor),
  ceil: real(Math.ceil),
  exp: real(Math.exp),
  log: real(Math.log),
  sin: real(Math.sin),
  cos: real(Math.cos),
};

export const FUNCTION_NAMES = Object.keys(FUNCTIONS).map((name) => `np.${name}`);

export function planCall(name: string, given: ReadonlyMap<string, Literal>, type: ArrayType): Plan {
  if (!FUNCTION_NAMES.includes(name)) {
    throw new UsageError(`Unknown operation ${quoted(name)}`, {
      hint: `Choose from split, transpose, ${FUNCTION_NAMES.join(", ")}`,
    });
  }
  const keywords = new Keywords(given, type.shape.length), plan = FUNCTIONS[name.slice(3)](type, keywords);
  const unknown = [...given.keys()].find((key) => !keywords.asked.has(key));
  if (unknown === undefined) return plan;
  throw new UsageError(`${name} takes no ${quoted(unknown)}`, { hint: suggest(unknown, [...keywords.asked]) });
}
