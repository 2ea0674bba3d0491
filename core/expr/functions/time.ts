import { InputError, quoted, UsageError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { dayOfYear, timeReader, timeWriter, weekdayOf } from "../../values/time-pattern.ts";
import { civilFromTime, type CivilTime, timeFromCivil } from "../../values/time.ts";
import { arithmetic, integerModulo, microseconds } from "../arithmetic.ts";
import { type BoundExpression, computed, constantTerm, eachRow } from "../bound.ts";
import { convert } from "../convert.ts";
import { literal } from "../names.ts";
import type { Span } from "../span.ts";
import type { Numeric } from "../vectors.ts";
import { type Definition, type FunctionTable, prepared } from "./definition.ts";

const DAY = 86_400e6;
/** Each unit's microseconds, by its name and by numpy's. */
const UNITS = [
  ["week", "W", 7 * DAY],
  ["day", "D", DAY],
  ["hour", "h", 3600e6],
  ["minute", "m", 60e6],
  ["second", "s", 1e6],
  ["millisecond", "ms", 1e3],
  ["microsecond", "us", 1],
] as const;
const MONTHS_IN = new Map([["month", 1], ["quarter", 3], ["year", 12]]);
/** 1970 began on a Thursday. */
const FIRST_MONDAY = BigInt(4 * DAY);

function unitMicros(text: string, alsoKnown: readonly string[] = []): number {
  const unit = UNITS.find(([name, short]) => text === name || text === `${name}s` || text === short);
  if (unit) return unit[2];
  const names = [...alsoKnown, ...UNITS.map(([name]) => name)];
  throw new UsageError(`Expected a unit of time, found ${quoted(text)}`, { hint: suggest(text, names) });
}

/** A unit as a number of microseconds. */
function unitTerm(at: Span, unit: BoundExpression | undefined, otherwise: number): BoundExpression {
  return literal(at, unit ? prepared(unit, "a unit of time", unitMicros) : otherwise, true);
}

function part(help: string, pick: (civil: CivilTime) => number): Definition {
  return { usage: "t", help, takes: ["time"], gives: "integer", row: (time) => pick(civilFromTime(BigInt(time))) };
}

function truncator(unit: string): (time: bigint) => bigint {
  const months = MONTHS_IN.get(unit.replace(/s$/, ""));
  if (months === undefined) {
    const micros = BigInt(unitMicros(unit, [...MONTHS_IN.keys()]));
    return (time) => time - integerModulo(time - FIRST_MONDAY, micros);
  }
  return (time) => {
    const { year, month } = civilFromTime(time), first = month - (month - 1) % months;
    return timeFromCivil({ year, month: first, day: 1, hour: 0, minute: 0, second: 0, microsecond: 0 })!;
  };
}

function parseTime(at: Span, subject: BoundExpression, pattern?: BoundExpression): BoundExpression {
  if (!pattern) return computed(at, convert(subject.type === "number" ? convert(subject, "text") : subject, "time"));
  const read = prepared(pattern, "a time pattern", timeReader);
  return eachRow(at, "time", [convert(subject, "text")], (text: string) => {
    const time = text.trim() === "" ? null : read(text.trim());
    if (time !== undefined) return time;
    throw new InputError(`Expected a time like ${quoted(pattern.constant as string)}, found ${quoted(text)}`);
  });
}

export const TIME_FUNCTIONS: FunctionTable = {
  time: {
    usage: "text, pattern?",
    help: "Text as a time, read by the pattern if there is one",
    aliases: ["parse_time", "strptime", "datetime64"],
    takes: ["any", "text"],
    build: parseTime,
  },
  format_time: {
    usage: "t, pattern",
    help: "A time as text",
    aliases: ["strftime"],
    takes: ["time", "text"],
    build(at, subject, pattern): BoundExpression {
      const write = prepared(pattern, "a time pattern", timeWriter);
      return eachRow(at, "text", [subject], (time: Numeric) => write(BigInt(time)));
    },
  },
  date: {
    usage: "t",
    help: "The date as text, such as 2024-03-31",
    takes: ["time"],
    build: (at, subject) => {
      const write = timeWriter("%F");
      return eachRow(at, "text", [subject], (time: Numeric) => write(BigInt(time)));
    },
  },
  now: {
    usage: "",
    help: "The time at which the run started",
    takes: [],
    build: (at) => constantTerm(at, "time", Math.floor(performance.timeOrigin * 1000)),
  },
  year: part("The year", ({ year }) => year),
  quarter: part("1 to 4", ({ month }) => Math.ceil(month / 3)),
  month: part("1 to 12", ({ month }) => month),
  day: part("1 to 31", ({ day }) => day),
  weekday: part("1 for Monday to 7 for Sunday", weekdayOf),
  day_of_year: part("1 to 366", dayOfYear),
  hour: part("0 to 23", ({ hour }) => hour),
  minute: part("0 to 59", ({ minute }) => minute),
  second: part("0 to 59", ({ second }) => second),
  microsecond: part("0 to 999999", ({ microsecond }) => microsecond),
  trunc_time: {
    usage: "t, unit",
    help: "The start of the unit that t is in; a week starts on Monday, and month, quarter and year are units too",
    takes: ["time", "text"],
    build(at, subject, unit): BoundExpression {
      const truncate = prepared(unit, "a unit of time", truncator);
      return eachRow(at, "time", [subject], (time: Numeric) => truncate(BigInt(time)));
    },
  },
  duration: {
    usage: "n, unit?",
    help: "n units, by default microseconds, to add to a time or to divide a difference by",
    aliases: ["timedelta64"],
    takes: ["number", "text"],
    build: (at, count, unit) => microseconds(arithmetic(at, "*", count, unitTerm(at, unit, 1)), "duration"),
  },
  time_diff: {
    usage: "end, start, unit?",
    help: "end minus start in units, by default seconds, with a fraction",
    takes: ["time", "time", "text"],
    build: (at, end, start, unit) =>
      arithmetic(at, "/", convert(arithmetic(at, "-", end, start), "number"), unitTerm(at, unit, 1e6)),
  },
  epoch: {
    usage: "t, unit?",
    help: "The units, by default seconds, since 1970",
    takes: ["time", "text"],
    build: (at, time, unit) => arithmetic(at, "/", { at, type: "number", run: time.run }, unitTerm(at, unit, 1e6)),
  },
  from_epoch: {
    usage: "n, unit?",
    help: "The time n units, by default seconds, after the start of 1970",
    takes: ["number", "text"],
    build: (at, count, unit) => microseconds(arithmetic(at, "*", count, unitTerm(at, unit, 1e6)), "time"),
  },
};
