import { InputError, quoted, UsageError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { changedFormat, PLAIN_FORMAT } from "../../values/column-format.ts";
import { isMissing } from "../../values/missing.ts";
import { announce, claimsOn } from "../../values/reading-log.ts";
import { timeOfWritten } from "../../values/time-cell.ts";
import { dayOfYear, timeReader, timeWriter, weekdayOf } from "../../values/time-pattern.ts";
import { civilFromTime, type CivilTime, timeFromCivil } from "../../values/time.ts";
import { timeOfWall, wallTime, type Zone, zoneOf } from "../../values/zones.ts";
import type { Batch } from "../../vector/batch.ts";
import { arithmetic, integerModulo, microseconds } from "../arithmetic.ts";
import { type BatchFunction, type BoundExpression, computed, constantTerm, eachRow } from "../bound.ts";
import { formatOf, sourcesOfAny } from "../column-format.ts";
import { convert } from "../convert.ts";
import { literal } from "../names.ts";
import { numbersByPeriod, patternWriter, type Period, PERIODS } from "../periods.ts";
import type { Span } from "../span.ts";
import { type Scalar, textsOfCells, type Type, type Vector } from "../vectors.ts";
import { type CallSite, type Definition, type FunctionTable, prepared } from "./definition.ts";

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

/** A function of a time that asks the calendar. With no zone, the user is told if a cell showed another day than UTC's. */
function byCalendar(
  at: CallSite,
  type: Type,
  subject: BoundExpression,
  compute: (time: bigint) => Scalar,
  quick?: BatchFunction,
): BoundExpression {
  const term = eachRow(at, type, [subject], (time: number | bigint) => compute(BigInt(time)), "same", quick);
  function run(batch: Batch): Vector {
    const result = term.run(batch), format = formatOf(subject, batch);
    if (format && claimsOn(format, "offset").length > 0) announce(format, "utc day");
    return result;
  }
  return at.zone === undefined ? { ...term, run } : term;
}

function part(help: string, pick: (civil: CivilTime) => number, period: Period | null = PERIODS.day): Definition {
  function build(at: CallSite, subject: BoundExpression): BoundExpression {
    const zone = zoneOf(at.zone), compute = (time: bigint): number => pick(civilFromTime(wallTime(time, zone)));
    const quick = period ? numbersByPeriod(period, zone, compute) : undefined;
    return { ...byCalendar(at, "number", subject, compute, quick), integer: true };
  }
  return { usage: "t", help, takes: ["time"], build };
}

function formatTime(at: CallSite, subject: BoundExpression, pattern: string): BoundExpression {
  const zone = zoneOf(at.zone), write = timeWriter(pattern, zone), writeAll = patternWriter(pattern, zone);
  return byCalendar(at, "text", subject, write, (times) => {
    const cells = writeAll?.(times);
    return cells && textsOfCells(cells);
  });
}

function truncateTime(at: CallSite, subject: BoundExpression, unit: string): BoundExpression {
  const zone = zoneOf(at.zone), truncate = truncator(unit, zone);
  const isDaily = MONTHS_IN.has(unit.replace(/s$/, "")) || unitMicros(unit) >= DAY;
  return byCalendar(at, "time", subject, truncate, isDaily ? numbersByPeriod(PERIODS.day, zone, truncate) : undefined);
}

function truncator(unit: string, zone: Zone): (time: bigint) => bigint {
  const months = MONTHS_IN.get(unit.replace(/s$/, ""));
  if (months === undefined) {
    const micros = BigInt(unitMicros(unit, [...MONTHS_IN.keys()]));
    return (time) => {
      const wall = wallTime(time, zone), past = integerModulo(wall - FIRST_MONDAY, micros);
      // The hour that clocks repeat is two hours.
      return micros < DAY ? time - past : timeOfWall(wall - past, zone);
    };
  }
  return (time) => {
    const { year, month } = civilFromTime(wallTime(time, zone)), first = month - (month - 1) % months;
    return timeOfWall(
      timeFromCivil({ year, month: first, day: 1, hour: 0, minute: 0, second: 0, microsecond: 0 })!,
      zone,
    );
  };
}

function parseTime(at: CallSite, subject: BoundExpression, pattern?: BoundExpression): BoundExpression {
  if (!pattern) return computed(at, convert(subject.type === "number" ? convert(subject, "text") : subject, "time"));
  const wanted = prepared(pattern, "a time pattern", (text) => (timeReader(text), text)),
    texts = convert(subject, "text");
  const readers = new Map<number | undefined, ReturnType<typeof timeReader>>();
  function run(batch: Batch): Vector {
    const format = changedFormat(formatOf(texts, batch) ?? PLAIN_FORMAT, { zone: at.zone }), { century } = format;
    const read = readers.get(century) ?? readers.set(century, timeReader(wanted, century)).get(century)!;
    return eachRow(at, "time", [texts], (text: string) => {
      const written = read(text.trim());
      if (written) return timeOfWritten(written, text, format);
      if (text.trim() === "" || isMissing(text, format)) return null;
      throw new InputError(`Expected a time like ${quoted(wanted)}, found ${quoted(text)}`);
    }).run(batch);
  }
  return { at, type: "time", sources: sourcesOfAny([texts]), run };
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
    build: (at, subject, pattern) => prepared(pattern, "a time pattern", (text) => formatTime(at, subject, text)),
  },
  date: {
    usage: "t",
    help: "The date as text, such as 2024-03-31",
    takes: ["time"],
    build: (at, subject) => formatTime(at, subject, "%F"),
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
  hour: part("0 to 23", ({ hour }) => hour, PERIODS.hour),
  minute: part("0 to 59", ({ minute }) => minute, PERIODS.minute),
  second: part("0 to 59", ({ second }) => second, PERIODS.second),
  microsecond: part("0 to 999999", ({ microsecond }) => microsecond, null),
  trunc_time: {
    usage: "t, unit",
    help: "The start of the unit that t is in; a week starts on Monday, and month, quarter and year are units too",
    takes: ["time", "text"],
    build: (at, subject, unit) => prepared(unit, "a unit of time", (text) => truncateTime(at, subject, text)),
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
