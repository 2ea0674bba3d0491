import { createTimePattern, printable, UsageError } from "tk";
import type { Descriptor } from "../descriptor.ts";
import { type CellType, formatOf, type Logical } from "./type.ts";

type Kind = "date" | "time" | "datetime";
/** Gives microseconds since 1970. */
type Reader = (text: string) => bigint | undefined;

const MICROS_PER_DAY = 86_400_000_000n;
const ZONE = String.raw`(Z|[+-](?:0\d|1[0-3]):[0-5]\d|[+-]14:00)?`;
const CLOCK = new RegExp(String.raw`^(?:([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d+))?|(24):00:00(?:\.0+)?)${ZONE}$`);
const IN_UTC = /^(.{10}T(?!24).{8})(?:\.(\d{1,6}))?Z?$/;
const YEAR = String.raw`(-?(?:\d{4}|[1-9]\d{4,8}))`;

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function readDate(text: string): bigint | undefined {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return undefined;
  const time = Date.parse(text), lastDay = daysInMonth(Number(text.slice(0, 4)), Number(text.slice(5, 7)));
  return Number.isNaN(time) || Number(text.slice(8)) > lastDay ? undefined : BigInt(time) * 1000n;
}

function readClock(text: string): bigint | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hour = match[5], minute = 0, second = 0, fraction = "", , zone = "Z"] = match;
  const ahead = zone === "Z" ? 0 : Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(4));
  const seconds = (Number(hour) * 60 + Number(minute) - ahead) * 60 + Number(second);
  return BigInt(seconds * 1e6 + Number(fraction.slice(0, 6).padEnd(6, "0")));
}

function readDatetime(text: string): bigint | undefined {
  const date = readDate(text.slice(0, 10)), clock = text[10] === "T" ? readClock(text.slice(11)) : undefined;
  return date === undefined || clock === undefined ? undefined : date + clock;
}

const DEFAULTS = {
  date: { read: readDate, expected: "a date such as 2024-01-26" },
  time: { read: readClock, expected: "a time such as 15:00:00" },
  datetime: { read: readDatetime, expected: "a date and time such as 2024-01-26T15:00:00" },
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
    const micros = remainder(this.rank, 1_000_000n), iso = new Date(Number((this.rank - micros) / 1000n)).toISOString();
    if (this.kind === "date") return iso.slice(0, -"T00:00:00.000Z".length);
    const whole = iso.slice(0, -".000Z".length),
      exact = micros === 0n ? whole : `${whole}.${String(micros).padStart(6, "0")}`;
    return this.kind === "time" ? exact.slice("1970-01-01T".length) : `${exact}Z`;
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
