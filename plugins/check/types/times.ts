import { createTimePattern, formatIsoTime, printable, UsageError } from "tk";
import { MICROS_PER_DAY, padded, parseIsoTime } from "tk/internal";
import type { Descriptor } from "../descriptor.ts";
import { type CellType, formatOf, type Logical } from "./type.ts";

type Kind = "date" | "time" | "datetime";
/** Gives microseconds since 1970. */
type Reader = (text: string) => bigint | undefined;

const ZONE = String.raw`(Z|[+-](?:0\d|1[0-3]):[0-5]\d|[+-]14:00)?`;
const DATE = String.raw`\d{4}-\d\d-\d\d`;
const CLOCK = String.raw`(?:(?!24)\d\d:\d\d:\d\d(?:\.\d+)?|24:00:00(?:\.0+)?)${ZONE}`;
const IN_UTC = /^(.{10}T(?!24).{8})(?:\.(\d{1,6}))?Z?$/;
const YEAR = String.raw`(-?(?:\d{4}|[1-9]\d{4,8}))`;

/** Table Schema takes fewer spellings than ISO 8601 has. `before` makes one of them a whole time. */
function isoReader(spelling: string, before = ""): Reader {
  const shape = new RegExp(`^${spelling}$`);
  return (text) => {
    const time = shape.test(text) ? parseIsoTime(before + text) : undefined;
    return time?.offset ? time.wall - BigInt(time.offset * 1e6) : time?.wall;
  };
}

const DEFAULTS = {
  date: { read: isoReader(DATE), expected: "a date such as 2024-01-26" },
  time: { read: isoReader(CLOCK, "1970-01-01T"), expected: "a time such as 15:00:00" },
  datetime: { read: isoReader(`${DATE}T${CLOCK}`), expected: "a date and time such as 2024-01-26T15:00:00" },
};

const ANY_DATE = ["%Y %m %d", "%Y%m%d", "%m %d %Y", "%d %m %Y", "%m %d %y", "%d %m %y"]
  .concat("%d %b %Y", "%b %d %Y", "%d %b %y", "%Y %b %d");
const ANY_CLOCK = ["%H:%M", "%H:%M:%S", "%H:%M:%S.%f", "%I%p", "%I:%M%p", "%I:%M:%S%p"]
  .flatMap((clock) => [clock, `${clock}%z`, `${clock}%Z`]);
const CLOCK_START = /(?<=^|[ T])\d\d?(?::| ?[ap]m)/i;
const LONGEST_TIME = 80;

async function firstOf(patterns: readonly string[]): Promise<Reader> {
  const readers = (await Promise.all(patterns.map(createTimePattern))).map(({ read }) => read);
  return (text) => readers.reduce<bigint | undefined>((time, read) => time ?? read(text), undefined);
}

/** The usual spellings, in English. Where both fit, the month comes before the day. */
async function anyReader(kind: Kind): Promise<Reader> {
  const dateOf = await firstOf(ANY_DATE), clockOf = await firstOf(ANY_CLOCK);
  return (cell) => {
    if (cell.length > LONGEST_TIME) return undefined;
    const text = cell.trim(), split = text.search(CLOCK_START);
    const dateText = (split < 0 ? text : text.slice(0, split))
      .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|T$)|\b(?:of|at)\b/gi, "")
      .replace(/[\s,./-]+/g, " ").trim();
    const date = kind === "time" && dateText === "" ? 0n : dateOf(dateText);
    const clock = split >= 0 ? clockOf(text.slice(split).replaceAll(" ", "")) : kind === "time" ? undefined : 0n;
    if (date === undefined || clock === undefined) return undefined;
    return kind === "date" ? date : kind === "time" ? clock : date + clock;
  };
}

async function patternReader(format: Descriptor, pattern: string): Promise<Reader> {
  try {
    return (await createTimePattern(pattern)).read;
  } catch (error) {
    throw error instanceof UsageError ? format.error(error.message, error.details.hint) : error;
  }
}

class LogicalTime implements Logical {
  readonly rank: bigint;

  /** `iso` is the cell, if it is in the default format. */
  constructor(private readonly kind: Kind, time: bigint, private readonly iso?: string) {
    const ofDay = kind === "datetime" ? 0n : remainder(time, MICROS_PER_DAY);
    this.rank = kind === "time" ? ofDay : time - ofDay;
  }

  /** Made only when asked for, since most checks need no more than the rank. */
  get key(): string {
    if (this.iso && this.kind === "date") return this.iso;
    const [, seconds, fraction = ""] = IN_UTC.exec(this.iso ?? "") ?? [];
    if (seconds) return Number(fraction) === 0 ? `${seconds}Z` : `${seconds}.${fraction.padEnd(6, "0")}Z`;
    // ISO 8601 gives a sign and six digits to a year that four cannot hold.
    const iso = formatIsoTime(this.rank)
      .replace(/^(?:-\d+|\d{5,})/, (year) => (year[0] === "-" ? "" : "+") + padded(Number(year), 6));
    return this.kind === "datetime" ? iso : this.kind === "date" ? iso.split("T")[0] : iso.split("T")[1].slice(0, -1);
  }
}

function remainder(time: bigint, unit: bigint): bigint {
  return (time % unit + unit) % unit;
}

export async function temporalType(field: Descriptor, kind: Kind): Promise<CellType> {
  const format = field.find("format")?.string().replace(/^fmt:/, "") ?? "default";
  let { read, expected } = DEFAULTS[kind] as { read: Reader; expected: string };
  if (format === "any") [read, expected] = [await anyReader(kind), `a ${kind}`];
  else if (format !== "default") {
    read = await patternReader(field.get("format"), format);
    expected = `a ${kind} as ${printable(format)}${format.includes("%") ? "" : " (a format needs codes such as %Y)"}`;
  }
  return {
    expected,
    plain: format === "default" && kind !== "time" ? kind : undefined,
    read(text): Logical | undefined {
      const time = read(text);
      return time === undefined ? undefined : new LogicalTime(kind, time, format === "default" ? text : undefined);
    },
  };
}

export function calendarType(field: Descriptor, kind: "year" | "yearmonth"): CellType {
  formatOf(field);
  const shape = new RegExp(`^${YEAR}${kind === "year" ? "()" : "(-0[1-9]|-1[0-2])"}${ZONE}$`);
  return {
    expected: kind === "year" ? "a year such as 2024" : "a year and month such as 2024-01",
    read(text): Logical | undefined {
      const [, year, month] = shape.exec(text) ?? [];
      return year ? { key: Number(year) + month, rank: Number(year) * 12 + Number(month.slice(1)) } : undefined;
    },
  };
}

const DURATION = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const SECONDS_PER_MEAN_MONTH = 2_629_746;

export function durationType(field: Descriptor): CellType {
  formatOf(field);
  return {
    expected: "a duration such as P1DT12H",
    read(text): Logical | undefined {
      const match = DURATION.exec(text);
      if (!match) return undefined;
      const [years, ownMonths, days, hours, minutes, ownSeconds] = match.slice(2).map((n) =>
        Number(match[1] + (n ?? 0))
      );
      const months = years * 12 + ownMonths, seconds = ((days * 24 + hours) * 60 + minutes) * 60 + ownSeconds;
      return { key: `P${months}MT${seconds}S`, rank: months * SECONDS_PER_MEAN_MONTH + seconds };
    },
  };
}
