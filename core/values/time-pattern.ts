/** Times written and read by a strftime pattern, with English names. */

import { quoted, UsageError } from "../base/errors.ts";
import { civilFromTime, type CivilTime, formatOffset, fullYear, MICROS_PER_DAY, microsOfFraction } from "./time.ts";
import { padded, parseOffset, timeFromCivil, type WrittenTime } from "./time.ts";
import { UTC, wallTime, type Zone } from "./zones.ts";

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
const MIDNIGHT = { hour: 0, minute: 0, second: 0, microsecond: 0 };
/** The last three are as in the C locale. */
const SHORTHANDS: Record<string, string> = {
  "%F": "%Y-%m-%d",
  "%T": "%H:%M:%S",
  "%R": "%H:%M",
  "%D": "%m/%d/%y",
  "%c": "%a %b %e %H:%M:%S %Y",
  "%x": "%m/%d/%y",
  "%X": "%H:%M:%S",
};
const MONDAY = 1, THURSDAY = 4, SUNDAY = 7;

/** Monday is 1 and Sunday 7. */
export function weekdayOf(civil: CivilTime): number {
  return (Number(timeFromCivil({ ...civil, ...MIDNIGHT })! / MICROS_PER_DAY) % 7 + 10) % 7 + 1;
}

/** From 1. */
export function dayOfYear(civil: CivilTime): number {
  return Number((timeFromCivil(civil)! - timeFromCivil({ ...civil, month: 1, day: 1 })!) / MICROS_PER_DAY) + 1;
}

/** The week in its year, where week 1 starts on the year's first `firstDay`. */
function weekOfYear(civil: CivilTime, firstDay: number): number {
  return Math.floor((dayOfYear(civil) + 6 - (weekdayOf(civil) - firstDay + 7) % 7) / 7);
}

/** An ISO week is in the year of its Thursday. */
function thursdayOf(civil: CivilTime): CivilTime {
  return civilFromTime(timeFromCivil(civil)! + BigInt(THURSDAY - weekdayOf(civil)) * MICROS_PER_DAY);
}

export function isoWeek(civil: CivilTime): number {
  return weekOfYear(thursdayOf(civil), THURSDAY);
}

interface Reading extends CivilTime {
  weekday?: number;
  /** With the weekday that starts a week; ISO's weeks are counted from the one that holds 4 January. */
  week?: { number: number; firstDay: number; isIso: boolean };
  afternoon?: boolean;
  dayOfYear?: number;
  offset?: number;
  hasShortYear?: boolean;
}

interface Directive {
  /** A regular expression with no capturing group. */
  readonly shape: string;
  write(civil: CivilTime, offset: number): string;
  read(text: string, into: Reading): void;
}

function numeric(part: keyof CivilTime, shape: string, digits = 2): Directive {
  return { shape, write: (civil) => padded(civil[part], digits), read: (text, into) => into[part] = Number(text) };
}

function named(names: readonly string[], numberOf: (civil: CivilTime) => number, length?: number): Directive {
  return {
    shape: names.flatMap((name) => [name, name.slice(0, 3)]).join("|"),
    write: (civil) => names[numberOf(civil) - 1].slice(0, length),
    read(text, into): void {
      const number = names.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase())) + 1;
      into[names === MONTHS ? "month" : "weekday"] = number;
    },
  };
}

function week(firstDay: number, isIso = false): Directive {
  return {
    shape: isIso ? String.raw`5[0-3]|[1-4]\d|0?[1-9]` : String.raw`5[0-3]|[0-4]?\d`,
    write: (civil) => padded(isIso ? isoWeek(civil) : weekOfYear(civil, firstDay), 2),
    read: (text, into) => into.week = { number: Number(text), firstDay, isIso },
  };
}

/** The day that a week and a weekday name, counted from 1 January as 1. With no weekday, the week's first. */
function dayOfWeekDate({ year, week, weekday }: Reading): number {
  const { number, firstDay, isIso } = week!, anchor = isIso ? 4 : 7;
  const intoWeek = (day: number): number => (day - firstDay + 7) % 7;
  const firstWeekStart = anchor - intoWeek(weekdayOf({ year, month: 1, day: anchor, ...MIDNIGHT }));
  return firstWeekStart + 7 * (number - 1) + intoWeek(weekday ?? firstDay);
}

function directives(century?: number): Record<string, Directive> {
  const day = numeric("day", String.raw`3[01]|[012]?\d`), hour = numeric("hour", String.raw`2[0-3]|[01]?\d`);
  return {
    Y: numeric("year", String.raw`\d{4}`, 4),
    y: {
      shape: String.raw`\d\d`,
      write: ({ year }) => padded(year % 100, 2),
      read: (text, into) => Object.assign(into, { year: fullYear(Number(text), century), hasShortYear: true }),
    },
    m: numeric("month", String.raw`1[0-2]|0?\d`),
    b: named(MONTHS, ({ month }) => month, 3),
    B: named(MONTHS, ({ month }) => month),
    d: day,
    e: { ...day, shape: ` ?(?:${day.shape})`, write: (civil) => String(civil.day).padStart(2) },
    j: {
      shape: String.raw`\d{1,3}`,
      write: (civil) => padded(dayOfYear(civil), 3),
      read: (text, into) => into.dayOfYear = Number(text),
    },
    a: named(WEEKDAYS, weekdayOf, 3),
    A: named(WEEKDAYS, weekdayOf),
    u: { shape: "[1-7]", write: (civil) => `${weekdayOf(civil)}`, read: (text, into) => into.weekday = Number(text) },
    w: {
      shape: "[0-6]",
      write: (civil) => `${weekdayOf(civil) % 7}`,
      read: (text, into) => into.weekday = Number(text) || SUNDAY,
    },
    U: week(SUNDAY),
    W: week(MONDAY),
    V: week(MONDAY, true),
    G: { ...numeric("year", String.raw`\d{4}`), write: (civil) => padded(thursdayOf(civil).year, 4) },
    H: hour,
    I: { ...hour, shape: "1[0-2]|0?[1-9]", write: (civil) => padded(civil.hour % 12 || 12, 2) },
    p: {
      shape: "[AP]M",
      write: (civil) => civil.hour < 12 ? "AM" : "PM",
      read: (text, into) => into.afternoon = /p/i.test(text),
    },
    M: numeric("minute", String.raw`[0-5]?\d`),
    S: numeric("second", String.raw`[0-5]?\d`),
    f: {
      ...numeric("microsecond", String.raw`\d{1,9}`, 6),
      read: (text, into) => into.microsecond = microsOfFraction(text),
    },
    z: {
      shape: String.raw`Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?`,
      write: (_, offset) => formatOffset(offset, ""),
      read: (text, into) => into.offset = parseOffset(text),
    },
    Z: {
      shape: "UTC|GMT|Z",
      write: (_, offset) => offset === 0 ? "UTC" : formatOffset(offset),
      read: (_, into) => into.offset ??= 0,
    },
  };
}

/** The pattern with each code that stands for several spelled out. */
export function expandedPattern(pattern: string): string {
  return pattern.replace(/%./g, (code) => SHORTHANDS[code] ?? code);
}

function piecesOf(pattern: string, century?: number): (string | Directive)[] {
  const known = directives(century);
  return expandedPattern(pattern).split(/(%.?)/s).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === "%%") return "%";
    if (Object.hasOwn(known, piece.slice(1))) return known[piece.slice(1)];
    const codes = [...Object.keys(known).map((letter) => `%${letter}`), ...Object.keys(SHORTHANDS), "%%"];
    throw new UsageError(`A time pattern has no ${quoted(piece)}`, { hint: `Choose from ${codes.join(" ")}` });
  });
}

export function timeWriter(pattern: string, zone: Zone = UTC): (time: bigint) => string {
  const pieces = piecesOf(pattern);
  return (time) => {
    const wall = wallTime(time, zone), civil = civilFromTime(wall), offset = Number(wall - time) / 1e6;
    let text = "";
    for (const piece of pieces) text += typeof piece === "string" ? piece : piece.write(civil, offset);
    return text;
  };
}

/** The reader gives undefined for text that does not fit the pattern or the calendar. Missing parts are as in 1970-01-01. */
export function timeReader(pattern: string, century?: number): (text: string) => WrittenTime | undefined {
  // The runtime refuses a very long regular expression, and only when it is first used.
  if (pattern.length > 1000) throw new UsageError("A pattern of a time has at most 1000 characters");
  const pieces = piecesOf(pattern, century), parts = pieces.filter((piece) => typeof piece !== "string");
  const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, "\\s+");
  const shapes = pieces.map((piece) => typeof piece === "string" ? literally(piece) : `(${piece.shape})`);
  const whole = new RegExp(`^${shapes.join("")}$`, "i");
  return (text) => {
    const match = whole.exec(text);
    if (!match) return undefined;
    const reading: Reading = { year: 1970, month: 1, day: 1, ...MIDNIGHT };
    parts.forEach((part, index) => part.read(match[index + 1], reading));
    if (reading.afternoon !== undefined && reading.hour <= 12) {
      reading.hour = reading.hour % 12 + (reading.afternoon ? 12 : 0);
    }
    const byWeek = reading.week && reading.dayOfYear === undefined && !/%[deDFcx]/.test(pattern);
    const day = byWeek ? dayOfWeekDate(reading) : reading.dayOfYear;
    let time = timeFromCivil(day === undefined ? reading : { ...reading, month: 1, day: 1 });
    if (time === undefined) return undefined;
    if (day !== undefined) {
      const civil = civilFromTime(time += BigInt(day - 1) * MICROS_PER_DAY);
      // The first and last weeks reach into the years beside theirs.
      const year = !byWeek ? civil.year : reading.week!.isIso ? thursdayOf(civil).year : reading.year;
      if (year !== reading.year) return undefined;
    }
    return { wall: time, offset: reading.offset, hasShortYear: reading.hasShortYear };
  };
}
