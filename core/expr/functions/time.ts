import { InputError, quoted, UsageError } from "../../base/errors.ts";
import { nearestName, suggest } from "../../base/suggest.ts";
import { changedFormat, PLAIN_FORMAT } from "../../values/column-format.ts";
import { isMissing } from "../../values/missing.ts";
import { announce, claimsOn } from "../../values/reading-log.ts";
import { timeOfWritten } from "../../values/time-cell.ts";
import { dayOfYear, isoWeek, timeReader, timeWriter, weekdayOf } from "../../values/time-pattern.ts";
import { parseSpan, type TimeSpan } from "../../values/time-span.ts";
import { civilFromTime, type CivilTime } from "../../values/time.ts";
import { UTC, wallTime, zoneOf } from "../../values/zones.ts";
import type { Batch } from "../../vector/batch.ts";
import { arithmetic, microseconds, wholeNumber } from "../arithmetic.ts";
import { type BatchFunction, type BoundExpression, computed, constantTerm, eachRow } from "../bound.ts";
import { addMonths, truncate } from "../calendar.ts";
import { formatOf, sourcesOfAny } from "../column-format.ts";
import { convert } from "../convert.ts";
import { literal } from "../names.ts";
import { movedByDay, numbersByPeriod, patternWriter, type Period, PERIODS, shortBuckets } from "../periods.ts";
import type { Span } from "../span.ts";
import { type Numeric, type Scalar, textsOfCells, type Type, type Vector } from "../vectors.ts";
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
/** So many months take no time that a float holds out of range. */
const USUAL_MONTHS = 12_000;

function findUnit(text: string): number | undefined {
  return UNITS.find(([name, short]) => text === name || text === `${name}s` || text === short)?.[2];
}

function unitMicros(text: string): number {
  const micros = findUnit(text), names = UNITS.map(([name]) => name);
  if (micros) return micros;
  throw new UsageError(`Expected a unit of time, found ${quoted(text)}`, { hint: suggest(text, names) });
}

function spanOf(text: string): TimeSpan {
  const micros = findUnit(text), span = micros ? { micros } : parseSpan(text);
  if (span) return span;
  const word = text.replace(/^[\d. ]*/, "");
  const nearest = nearestName(word, ["year", "quarter", "month", ...UNITS.map(([name]) => name)]);
  throw new UsageError(`Expected a span of time, found ${quoted(text)}`, {
    hint: nearest && !parseSpan(word)
      ? `Did you mean ${quoted(word === text ? nearest : text.replace(word, `${nearest}s`))}?`
      : 'Write it like "day", "15 minutes" or "6 months", with a count above 0',
  });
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
  compute: (time: bigint, other: Numeric) => Scalar,
  quick?: BatchFunction,
  ...others: BoundExpression[]
): BoundExpression {
  const term = eachRow(at, type, [subject, ...others], (time, other) => compute(BigInt(time), other), "same", quick);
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

function truncateTime(at: CallSite, subject: BoundExpression, span: TimeSpan): BoundExpression {
  const zone = zoneOf(at.zone), compute = (time: bigint): bigint => truncate(time, span, zone);
  const quick = "months" in span || span.micros % DAY === 0
    ? numbersByPeriod(PERIODS.day, zone, compute)
    : span.micros < DAY
    ? shortBuckets(span.micros, zone)
    : undefined;
  return byCalendar(at, "time", subject, compute, quick);
}

function moveByMonths(at: CallSite, subject: BoundExpression, count: BoundExpression): BoundExpression {
  const zone = zoneOf(at.zone), { constant } = count;
  const compute = (time: bigint, months: Numeric): bigint => addMonths(time, Number(wholeNumber(months)), zone);
  const isUsual = zone === UTC && Number.isInteger(constant) && Math.abs(constant as number) <= USUAL_MONTHS;
  const quick = isUsual ? movedByDay((time) => compute(time, constant as number)) : undefined;
  return byCalendar(at, "time", subject, compute, quick, count);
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
  iso_week: part("1 to 53, as in ISO 8601: a week starts on Monday, and is in the year of its Thursday", isoWeek),
  hour: part("0 to 23", ({ hour }) => hour, PERIODS.hour),
  minute: part("0 to 59", ({ minute }) => minute, PERIODS.minute),
  second: part("0 to 59", ({ second }) => second, PERIODS.second),
  microsecond: part("0 to 999999", ({ microsecond }) => microsecond, null),
  trunc_time: {
    usage: "t, span",
    help: 'The start of the span that t is in, such as "day", "15 minutes" or "quarter"',
    takes: ["time", "text"],
    build: (at, subject, span) => truncateTime(at, subject, prepared(span, "a span of time", spanOf)),
  },
  add_months: {
    usage: "t, n",
    help: "n months later, or earlier if negative; a day that the month lacks becomes its last",
    takes: ["time", "number"],
    build: moveByMonths,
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
