/** Cutting times into buckets and moving them by months, both by a zone's wall clock. */

import { InputError } from "../base/errors.ts";
import type { TimeSpan } from "../values/time-span.ts";
import { civilFromTime, daysSince1970, MICROS_PER_DAY } from "../values/time.ts";
import { timeOfWall, wallTime, type Zone } from "../values/zones.ts";
import { integerModulo } from "./arithmetic.ts";

/** Buckets are counted from 3 January 2000, a Monday, and those of months from that January, as in DuckDB. */
export const BUCKET_ORIGIN = daysSince1970(2000, 1, 3) * Number(MICROS_PER_DAY);
const ORIGIN_YEAR = 2000;
/** Further than any two times are apart. */
const MOST_MONTHS = 12 * 600_000;

/** The day, from 1970, on which a month starts. January of `year` is month 0, and others may lie in any year. */
function firstDayOf(year: number, month: number): number {
  const years = Math.floor(month / 12);
  return daysSince1970(year + years, month - 12 * years + 1, 1);
}

function inRange(time: bigint): bigint {
  if (BigInt.asIntN(64, time) === time) return time;
  throw new InputError("The result is out of range for a time");
}

/** The start of the bucket that a time is in. */
export function truncate(time: bigint, span: TimeSpan, zone: Zone): bigint {
  const wall = wallTime(time, zone);
  if ("months" in span) {
    const { year, month } = civilFromTime(wall), months = 12 * (year - ORIGIN_YEAR) + month - 1;
    const day = firstDayOf(ORIGIN_YEAR, Math.floor(months / span.months) * span.months);
    return inRange(firstReaching(BigInt(day) * MICROS_PER_DAY, zone));
  }
  const past = integerModulo(wall - BigInt(BUCKET_ORIGIN), BigInt(span.micros));
  // The hour that clocks repeat is two hours.
  const isSteady = span.micros < MICROS_PER_DAY && wallTime(time - past, zone) === wall - past;
  return inRange(isSteady ? time - past : firstReaching(wall - past, zone));
}

/** When the clocks first show `wall`, or jump over it. */
function firstReaching(wall: bigint, zone: Zone): bigint {
  let late = timeOfWall(wall, zone), early = late - (wallTime(late, zone) - wall);
  while (late - early > 1n) {
    const middle = (early + late) / 2n;
    if (wallTime(middle, zone) < wall) early = middle;
    else late = middle;
  }
  return late;
}

/** The same time of day, on the same day of the month or else on its last. */
export function addMonths(time: bigint, count: number, zone: Zone): bigint {
  if (count === 0) return time;
  const wall = wallTime(time, zone), { year, month, day } = civilFromTime(wall);
  const target = month - 1 + Math.max(-MOST_MONTHS, Math.min(count, MOST_MONTHS));
  const targetDay = Math.min(firstDayOf(year, target) + day, firstDayOf(year, target + 1)) - 1;
  return inRange(timeOfWall(BigInt(targetDay) * MICROS_PER_DAY + integerModulo(wall, MICROS_PER_DAY), zone));
}
