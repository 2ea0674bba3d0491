/** Reads one cell as a time, by its column's format. */

import { InputError, quoted, UsageError } from "../base/errors.ts";
import { agreedReading, type ColumnFormat, PLAIN_FORMAT } from "./column-format.ts";
import { DATE_ORDERS, type DateOrder, type DateReadings, readingsOf, splitTime, usualOrders } from "./date-format.ts";
import { announce, claim } from "./reading-log.ts";
import { timeReader } from "./time-pattern.ts";
import { MICROS_PER_DAY, parseIsoTime, type WrittenTime } from "./time.ts";
import { offsetShowing, zoneOf } from "./zones.ts";

/**
 * What a time is wanted for. An `order` may guess where the guess would seem not to matter. A `summary` must not fail, so
 * there a date with two readings is no date.
 */
export type TimeUse = "value" | "order" | "summary";

/** Dates repeat, so their readings are remembered. */
const MOST_KEPT_DATES = 1 << 14;
const keptDates = new Map<string, DateReadings | undefined>();

/** Microseconds since 1970, or undefined for text that is no time. Text that could be two times is an InputError. */
export function readTimeCell(text: string, format: ColumnFormat, use: TimeUse = "value"): bigint | undefined {
  if (format.members) {
    return agreedReading(text, format.members.map((member) => readAsMember(text, member, use)), "dates");
  }
  const given = format.dateFormat === undefined ? undefined : givenDateReader(format.dateFormat, format.century);
  let written = given?.pattern?.(text.trim()) ?? parseIsoTime(text.trim());
  // One option serves all columns, so the same order with a time, and a date that needs no order, are read too.
  if (!given || given.order) written ??= readLoosely(text, format, use, given?.order);
  return written && timeOfWritten(written, text, format);
}

/** A date that only one order allows is refused by the others, and so did not come from them. */
function readAsMember(text: string, member: ColumnFormat, use: TimeUse): bigint | undefined {
  try {
    return readTimeCell(text, member, use);
  } catch (error) {
    if (!(error instanceof InputError) || readTimeCell(text, PLAIN_FORMAT) === undefined) throw error;
  }
}

export function timeOfWritten({ wall, offset, hasShortYear }: WrittenTime, text: string, format: ColumnFormat): bigint {
  if (hasShortYear && format.century === undefined && wall > (Date.now() + 86_400_000) * 1000) {
    announce(format, "future", text.trim());
  }
  return wall - BigInt(offsetOf(Number(wall), offset ?? NaN, format, () => text.trim()) * 1e6);
}

/** The seconds that a wall time is ahead of UTC. `written` is NaN if its text does not say. */
export function offsetOf(wall: number, written: number, format: ColumnFormat, text: () => string): number {
  if (format.zone === undefined) {
    if (!written) return 0;
    const isOtherDay = Math.floor(wall / 86_400e6) !== Math.floor((wall - written * 1e6) / 86_400e6);
    // It matters only if the calendar is asked.
    if (isOtherDay) claim(format, "offset", { reading: "other day", isGuess: false, text: "" });
    return written;
  }
  if (!Number.isNaN(written)) return written;
  const { offset, isCertain } = offsetShowing(Math.floor(wall / 1e6), zoneOf(format.zone));
  if (!isCertain) announce(format, "clock change", text());
  return offset;
}

function readLoosely(text: string, format: ColumnFormat, use: TimeUse, given?: DateOrder): WrittenTime | undefined {
  const split = splitTime(text);
  if (!split) return undefined;
  const key = `${format.century} ${split.date}`;
  if (!keptDates.has(key)) {
    if (keptDates.size === MOST_KEPT_DATES) keptDates.clear();
    keptDates.set(key, readingsOf(split.date, format.century));
  }
  const readings = keptDates.get(key), order = readings && orderOf(readings, text, format, use, given);
  if (!order) return undefined;
  const wall = BigInt(readings[order]!) * MICROS_PER_DAY + BigInt(split.clock);
  let { offsets } = split;
  if (offsets.length > 1) {
    const zone = zoneOf(format.zone), near = [-86_400, 86_400].map((shift) => zone(Number(wall) / 1e6 + shift));
    offsets = offsets.filter((offset) => near.includes(offset));
    if (offsets.length !== 1) {
      if (use === "summary") return undefined;
      throw new InputError(`The zone in ${quoted(text)} is the name of several`, {
        hint: "Name the place with --zone, such as --zone America/Chicago",
      });
    }
  }
  return { wall, offset: offsets[0], hasShortYear: readings.hasShortYear };
}

function orderOf(
  readings: DateReadings,
  text: string,
  format: ColumnFormat,
  use: TimeUse,
  given?: DateOrder,
): DateOrder | undefined {
  if (given && readings[given] !== undefined) return given;
  const possible = usualOrders(readings);
  if (possible.length === 0 || !readings.showsOrder && possible.length === 1) return possible[0];
  const { orders = DATE_ORDERS, isBorrowed, mayBeYearFirst, sortsAlike } = format.dateOrder ?? {};
  const allowed = given ? [] : possible.filter((order) => orders.includes(order));
  const differ = (some: DateOrder[]): boolean => some.some((order) => readings[order] !== readings[some[0]]);
  function refuse(message: string): undefined {
    if (use === "summary") return void announce(format, "unordered dates");
    throw new InputError(message, {
      hint: `Give the order with --date-format ${possible.join(" or ")}, or a pattern such as %d/%m/%Y`,
    });
  }
  if (allowed.length === 0) return refuse(`${quoted(text)} is no date in the order ${given ?? orders.join(" or ")}`);
  let [order] = allowed;
  // Wherever dates are written with points, the day comes first.
  if (differ(allowed) && !(/^\s*\d+\./.test(text) && order === "dmy")) {
    if (use !== "order" || !sortsAlike) {
      const other = readings.dmy !== undefined && readings.mdy !== undefined ? "month" : "year";
      return refuse(`Cannot tell the day from the ${other} in ${quoted(text)}`);
    }
    announce(format, "guessed order", order = allowed.includes("mdy") ? "mdy" : order);
  } else if (isBorrowed && differ(possible)) {
    announce(format, "borrowed order", order);
  } else if (mayBeYearFirst && readings.ymd !== undefined && !possible.includes("ymd") && differ([order, "ymd"])) {
    announce(format, "guessed order", order);
  }
  const isGuess = differ(allowed);
  if (use === "summary" || orders.length === 1 || !isGuess && allowed.length > 1) return order;
  const earlier = claim(format, "order", { reading: order, isGuess, text });
  if (!earlier) return order;
  return refuse(`${quoted(text)} is read as ${order}, but ${quoted(earlier.text)} was read as ${earlier.reading}`);
}

const PATTERN_WORDS = { YYYY: "%Y", YY: "%y", MMMM: "%B", MMM: "%b", MM: "%m", M: "%m", DD: "%d", D: "%d" };

interface GivenReader {
  readonly order?: DateOrder;
  pattern?(text: string): WrittenTime | undefined;
}

const givenReaders = new Map<string, GivenReader>();

/** What `--date-format` asks for: an order, a strftime pattern, or one such as DD/MM/YYYY. */
export function givenDateReader(dateFormat: string, century?: number): GivenReader {
  const key = `${century} ${dateFormat}`;
  if (!givenReaders.has(key)) givenReaders.set(key, parseDateFormat(dateFormat, century));
  return givenReaders.get(key)!;
}

function parseDateFormat(format: string, century?: number): GivenReader {
  const named = DATE_ORDERS.find((order) => order === format.toLowerCase());
  if (named) return { order: named };
  const pattern = format.includes("%") ? format : format.toUpperCase()
    .replace(/HH:MM(:SS)?/, (_, seconds) => seconds ? "%T" : "%R")
    .replace(/Y+|M+|D+/g, (word) => PATTERN_WORDS[word as keyof typeof PATTERN_WORDS] ?? word);
  if (!pattern.includes("%")) {
    throw new UsageError(`--date-format takes dmy, mdy, ymd or a pattern such as %d/%m/%Y, not ${quoted(format)}`);
  }
  const letters = pattern.replace("%D", "%m%d%y").match(/(?<=%)[demyY]/g) ?? [];
  const order = DATE_ORDERS.find((order) => order === letters.join("").toLowerCase().replace("e", "d"));
  return { order, pattern: timeReader(pattern, century) };
}
