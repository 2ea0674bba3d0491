/** The local time zone. The runtime knows the zones that have names, but not a POSIX rule such as `ACST-9:30`. */

import { civilFromTime, daysSince1970 } from "tk/internal";

/** How many seconds local time is ahead of UTC, at a moment in seconds since 1970. */
type Offset = (seconds: number) => number;

const DAY = 86_400;
const WEEKDAY_OF_1970 = 4;
const NAME = String.raw`(?:[A-Za-z]{3,}|<[\w+-]+>)`, CLOCK = String.raw`[+-]?\d{1,3}(?::\d\d?){0,2}`;
const CHANGE = String.raw`,(M\d\d?\.[1-5]\.[0-6]|J?\d{1,3})(?:/(${CLOCK}))?`;
const RULE = new RegExp(`^${NAME}(${CLOCK})(?:${NAME}(${CLOCK})?${CHANGE}${CHANGE})?$`);

function secondsOf(clock: string): number {
  const [hours, minutes = 0, seconds = 0] = clock.split(":").map((part) => Math.abs(Number(part)));
  return (clock.startsWith("-") ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

/** Midnight of a rule's day: `Mm.w.d`, `Jn` that never counts 29 February, or `n` from 0. */
function midnightOf(day: string, year: number): number {
  const on = (month: number, date: number): number => daysSince1970(year, month, date) * DAY;
  const [first, week, weekday] = day.replace(/^[MJ]/, "").split(".").map(Number);
  if (day.startsWith("J")) return first < 60 ? on(1, first) : on(3, first - 59);
  if (!day.startsWith("M")) return on(1, first + 1);
  const firstWeekday = (daysSince1970(year, first, 1) + WEEKDAY_OF_1970) % 7;
  const wanted = on(first, 1 + (weekday - firstWeekday + 7) % 7 + 7 * (week - 1));
  return wanted < on(first + 1, 1) ? wanted : wanted - 7 * DAY;
}

function offsetOf(zone: string): Offset {
  const rule = RULE.exec(zone);
  if (!rule) return (seconds) => Math.round(-60 * new Date(seconds * 1000).getTimezoneOffset()) || 0;
  const [, west, summerWest, startDay, startClock = "2", endDay, endClock = "2"] = rule;
  const standard = -secondsOf(west), summer = summerWest ? -secondsOf(summerWest) : standard + 3600;
  return (seconds) => {
    if (!startDay) return standard;
    const { year } = civilFromTime(BigInt(seconds) * 1_000_000n);
    const start = midnightOf(startDay, year) + secondsOf(startClock) - standard;
    const end = midnightOf(endDay, year) + secondsOf(endClock) - summer;
    return (start < end ? seconds >= start && seconds < end : seconds >= start || seconds < end) ? summer : standard;
  };
}

export class Zone {
  readonly #offset: Offset;

  constructor(zone: string = Deno.env.get("TZ") ?? "") {
    this.#offset = offsetOf(zone);
  }

  toLocal(time: bigint): bigint {
    return time + BigInt(this.#offset(Math.floor(Number(time) / 1e6))) * 1_000_000n;
  }

  /** A local time that comes twice is the earlier; one that is skipped is read by the offset before the change. */
  toUtc(local: bigint): bigint {
    const seconds = Math.floor(Number(local) / 1e6), before = this.#offset(seconds - DAY);
    const fits = (offset: number): boolean => this.#offset(seconds - offset) === offset;
    return local - BigInt([before, this.#offset(seconds + DAY)].find(fits) ?? before) * 1_000_000n;
  }
}
