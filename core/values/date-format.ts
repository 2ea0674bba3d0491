/** The grammar of dates and times as people write them. */

import type { DateEvidence } from "./column-format.ts";
import { monthNamed } from "./month-names.ts";
import { clockMicros, dayFromCivil, fullYear, parseIsoTime, parseOffset } from "./time.ts";
import { offsetsNamed } from "./zones.ts";

export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |[\p{L}-]+\.?, (?:den )?(?=\d\d?\D))/iu;
const PART = String.raw`(?:(\d{1,4})(?:st|nd|rd|th|er|º)?|([\p{L}\p{M}]{3,12})\.??)`;
const PARTS = new RegExp(String.raw`^${PART}([-/.年 ]) ?${PART}([-/.月, ]) ?(\d{1,4})[日.]?$`, "iu");
const MONTH_AND_YEAR = /^(?:(\d\d)\/|([\p{L}\p{M}]{3,12})\.?,?[-/ ])([12]\d{3})$/u;
const CLOCK =
  /(?:^|T|,? (?:at |um |à )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?|Uhr)? ?([a-z]{1,4})?([+-][\d:]+)?$/i;
/** As `date` and logs write it. */
const YEAR_AFTER_CLOCK = /( \d\d:\d\d:\d\d(?: [A-Z]+| [+-]\d+)?)( \d{4})$/;
const VERSION = /^\s*(?:\d\.\d\d?|\d\d\.\d)\.\d\d\s*$/;
const LONGEST_DATE = 64;

/** Text cut into its date, which is not yet read, and the rest. */
export interface SplitTime {
  /** Empty for a time of day. */
  readonly date: string;
  /** Microseconds since midnight. */
  readonly clock: number;
  /** What its zone can mean, in seconds ahead of UTC. Empty if it has none. */
  readonly offsets: readonly number[];
}

export function splitTime(written: string): SplitTime | undefined {
  if (written.length > LONGEST_DATE) return undefined;
  const text = written.trim().replace(/\s+/g, " ").replace(YEAR_AFTER_CLOCK, "$2$1");
  const match = text.includes(":") && CLOCK.exec(text);
  if (!match) return text === "" ? undefined : { date: text, clock: 0, offsets: [] };
  const [, hour, minute, second = 0, fraction, half, name, shift] = match;
  if (half && Number(hour) > 12) return undefined;
  const hours = half ? Number(hour) % 12 + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const clock = clockMicros(hours, Number(minute), Number(second), fraction);
  const named = name ? offsetsNamed(name) : [], offsets = shift ? [parseOffset(shift)!] : named;
  if (clock === undefined || name && (named.length === 0 || shift && named[0] !== 0)) return undefined;
  return shift && offsets[0] === undefined ? undefined : { date: text.slice(0, match.index), clock, offsets };
}

/** The days since 1970 that a date gives, under each order that it can be read in. */
export interface DateReadings extends Partial<Record<DateOrder, number>> {
  /** Whether only its column can tell its order. */
  readonly showsOrder: boolean;
  readonly hasShortYear: boolean;
  /** Whether it is written year first only by those who say so, as `23/11/05` is. */
  readonly isRarelyYearFirst: boolean;
  /** Whether it lacks a day, or all of the date. */
  readonly isPartial?: boolean;
}

const ONE_READING = { showsOrder: false, hasShortYear: false, isRarelyYearFirst: false, isPartial: true };

export function readingsOf(date: string, century?: number): DateReadings | undefined {
  function dayOf(year: string, month: string, day: string): number | undefined {
    if (year.length !== 4 && year.length !== 2 || day.length > 2 || /^\d{3}/.test(month)) return undefined;
    const wholeYear = year.length === 2 ? fullYear(Number(year), century) : Number(year);
    return Number.isNaN(wholeYear) ? undefined : dayFromCivil(wholeYear, Number(month) || monthNamed(month), +day);
  }
  if (date === "") return { ...ONE_READING, ymd: 0 };
  const text = date.replace(WEEKDAY, "").replace(/ (?:del?|of) /gi, " "), match = PARTS.exec(text);
  if (!match) {
    const [, number, name, year] = MONTH_AND_YEAR.exec(text) ?? [],
      ymd = year ? dayOf(year, number ?? name, "1") : undefined;
    return ymd === undefined ? undefined : { ...ONE_READING, ymd };
  }
  const first = match[1] ?? match[2],
    second = match[4] ?? match[5],
    [mark, secondMark, third] = [match[3], match[6], match[7]];
  const hasName = Boolean(match[2] ?? match[5]);
  if (!hasName && mark !== "年" && (mark !== secondMark || mark === " ")) return undefined;
  const [dmy, mdy, ymd] = [dayOf(third, second, first), dayOf(third, first, second), dayOf(first, second, third)];
  // Of the spellings with a short year, only that with dashes is often written year first.
  const isRarelyYearFirst = first.length !== 4 && (mark !== "-" || hasName);
  const hasShortYear = first.length !== 4 && third.length !== 4;
  return { dmy, mdy, ymd, showsOrder: !hasName && first.length <= 2, hasShortYear, isRarelyYearFirst };
}

/** The orders in which a date can be read, unless one is given. */
export function usualOrders(readings: DateReadings): DateOrder[] {
  return DATE_ORDERS.filter((order) =>
    readings[order] !== undefined && !(order === "ymd" && readings.isRarelyYearFirst)
  );
}

function readingsOfText(text: string): DateReadings | undefined {
  const split = splitTime(text), readings = split && readingsOf(split.date);
  return readings && usualOrders(readings).length > 0 ? readings : undefined;
}

/** Whether text is a whole date, with or without a time. */
export function isDateText(text: string): boolean {
  if (parseIsoTime(text.trim())) return true;
  const readings = readingsOfText(text);
  return readings !== undefined && !readings.isPartial;
}

/** `1.10.12` could be a date, but is more often a version. */
export function looksLikeVersion(text: string): boolean {
  return VERSION.test(text);
}

/** Whether text is a date, a month or a time of day. */
export function isOrderedByTime(text: string): boolean {
  return !/^\s*\d*\s*$/.test(text) && !looksLikeVersion(text) &&
    (parseIsoTime(text.trim()) ?? readingsOfText(text)) !== undefined;
}

/** What the dates among a column's first cells show of their order. */
export function evidenceOf(cells: readonly string[]): DateEvidence {
  const dates = new Set(
    cells.filter((text) => /^\D*\d\d?[-/.] ?\d\d?[-/.]/.test(text)).map((text) => splitTime(text)?.date),
  );
  const all = [...dates].flatMap((date) => date && readingsOf(date) || []).filter((date) =>
    usualOrders(date).length > 0
  );
  const orders = DATE_ORDERS.filter((order) => all.every((date) => usualOrders(date).includes(order)));
  const sequence = all.toSorted((a, b) => a[orders[0]]! - b[orders[0]]!);
  return {
    orders,
    mayBeYearFirst: all.length > 0 && all.every(({ ymd }) => ymd !== undefined),
    sortsAlike: orders.every((order) =>
      sequence.every((date, at) => at === 0 || date[order]! >= sequence[at - 1][order]!)
    ),
  };
}
