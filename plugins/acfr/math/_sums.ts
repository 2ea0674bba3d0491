/** Sums that round where numpy's do, so that results agree with it to the last bit. */

import { type ArrayType, type Code, type Items, sizeOf } from "./_arrays.ts";

type Round = (value: number) => number;

const PAIRWISE_BLOCK = 128;
const ACCUMULATORS = 8;
/** numpy sums this many items at a time. */
const BUFFER_ITEMS = 8192;
/** No sum of this many 32-bit integers is past what a float holds exactly. */
const EXACT_ITEMS = 2 ** 20;

export function rounding(code: Code): Round {
  return code === "f" ? Math.fround : (value) => value;
}

function pairwise(lane: Items<number>, start: number, count: number, round: Round): number {
  if (count > PAIRWISE_BLOCK) {
    const half = (count >> 1) - (count >> 1) % ACCUMULATORS;
    return round(pairwise(lane, start, half, round) + pairwise(lane, start + half, count - half, round));
  }
  const whole = count - count % ACCUMULATORS;
  let sum = whole === 0 ? 0 : interleaved(lane, start, ACCUMULATORS, start + whole, round);
  for (let at = start + whole; at < start + count; at++) sum = round(sum + lane[at]);
  return sum;
}

/** The sum, as a tree, of `ways` neighbouring accumulators that each take every eighth item. */
function interleaved(lane: Items<number>, start: number, ways: number, end: number, round: Round): number {
  const half = ways >> 1;
  if (half > 0) {
    return round(interleaved(lane, start, half, end, round) + interleaved(lane, start + half, half, end, round));
  }
  let sum = 0;
  for (let at = start; at < end; at += ACCUMULATORS) sum = round(sum + lane[at]);
  return sum;
}

/** Sums a lane of floats: pairwise over items that are neighbours in the array, and otherwise in order. */
export function floatSummer({ code, shape }: ArrayType, axes: readonly number[] | null): (lane: Items) => number {
  const lastKept = shape.findLastIndex((length, axis) => length > 1 && axes !== null && !axes.includes(axis));
  const run = sizeOf(shape.slice(lastKept + 1)), round = rounding(code);
  return (lane) => {
    let sum = 0;
    for (let start = 0; start < lane.length; start += run) {
      for (let at = 0; at < run; at += BUFFER_ITEMS) {
        sum = round(sum + pairwise(lane as Items<number>, start + at, Math.min(run - at, BUFFER_ITEMS), round));
      }
    }
    return sum;
  };
}

export function integerSum(lane: Items): bigint {
  let sum = 0n;
  if (typeof lane[0] === "bigint") {
    for (let at = 0; at < lane.length; at++) sum = BigInt.asIntN(64, sum + (lane[at] as bigint));
    return sum;
  }
  for (let at = 0; at < lane.length;) {
    let part = 0;
    for (const end = Math.min(at + EXACT_ITEMS, lane.length); at < end; at++) part += lane[at] as number;
    sum += BigInt(part);
  }
  return sum;
}
