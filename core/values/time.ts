const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_DAY = 86_400_000_000n;
const SECONDS_PER_DAY = 86_400;

/** A moment by the calendar, in UTC. Months and days count from 1. */
export interface CivilTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
}

// Both conversions count in 400-year eras of years that start in March, which puts the leap day last.
const DAYS_PER_ERA = 146_097;
const DAYS_BEFORE_1970 = 719_468;

export function daysSince1970(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const leapDays = Math.floor(marchYear / 4) - Math.floor(marchYear / 100) + Math.floor(marchYear / 400);
  return marchYear * 365 + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1 - DAYS_BEFORE_1970;
}

/** Days since 1970, or undefined if the calendar has no such day. */
export function dayFromCivil(year: number, month: number, day: number): number | undefined {
  if (!(month >= 1 && month <= 12 && day >= 1)) return undefined;
  const days = daysSince1970(year, month, day);
  return day > 28 && days >= daysSince1970(month === 12 ? year + 1 : year, month % 12 + 1, 1) ? undefined : days;
}

/** Microseconds since 1970, or undefined if the calendar has no such moment. */
export function timeFromCivil({ year, month, day, hour, minute, second, microsecond }: CivilTime): bigint | undefined {
  const days = dayFromCivil(year, month, day);
  if (days === undefined || hour > 23 || minute > 59 || second > 59) return undefined;
  return BigInt(days * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + BigInt(microsecond);
}

export function civilFromTime(time: bigint): CivilTime {
  const microsecond = (Number(time % MICROS_PER_SECOND) + 1e6) % 1e6;
  const seconds = Number((time - BigInt(microsecond)) / MICROS_PER_SECOND);
  const days = Math.floor(seconds / SECONDS_PER_DAY), ofDay = seconds - days * SECONDS_PER_DAY;
  const era = Math.floor((days + DAYS_BEFORE_1970) / DAYS_PER_ERA);
  const ofEra = days + DAYS_BEFORE_1970 - era * DAYS_PER_ERA;
  const leapDays = Math.floor(ofEra / 1460) - Math.floor(ofEra / 36_524) + Math.floor(ofEra / (DAYS_PER_ERA - 1));
  const marchYear = era * 400 + Math.floor((ofEra - leapDays) / 365);
  const ofYear = days - daysSince1970(marchYear, 3, 1);
  const marchMonth = Math.floor((5 * ofYear + 2) / 153);
  return {
    year: marchMonth < 10 ? marchYear : marchYear + 1,
    month: (marchMonth + 2) % 12 + 1,
    day: ofYear - Math.floor((153 * marchMonth + 2) / 5) + 1,
    hour: Math.floor(ofDay / 3600),
    minute: Math.floor(ofDay / 60) % 60,
    second: ofDay % 60,
    microsecond,
  };
}

/** A time as text gives it. */
export interface WrittenTime {
  /** What its clock shows, in microseconds since 1970. */
  readonly wall: bigint;
  /** Seconds ahead of UTC, if it says. */
  readonly offset?: number;
  /** Whether its century was left out. */
  readonly hasShortYear?: boolean;
}

/** The microseconds that the digits after a second's point stand for. Further digits are cut. */
export function microsOfFraction(digits = ""): number {
  return Number(digits.slice(0, 6).padEnd(6, "0"));
}

/** Microseconds since midnight. `24:00` is the day's end. */
export function clockMicros(hour: number, minute: number, second: number, fraction?: string): number | undefined {
  const micros = (hour * 3600 + minute * 60 + second) * 1e6 + microsOfFraction(fraction);
  return minute > 59 || second > 59 || micros > SECONDS_PER_DAY * 1e6 ? undefined : micros;
}

/** The seconds that `Z`, `+02`, `-0530` or `+05:30` is ahead of UTC. */
export function parseOffset(text: string): number | undefined {
  const match = /^(?:Z|UTC|([+-])(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?)$/i.exec(text);
  const [hours, minutes, seconds] = [2, 3, 4].map((group) => Number(match?.[group] ?? 0));
  if (!match || hours > 23) return undefined;
  return (match[1] === "-" ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds) + 0;
}

export function formatOffset(offset: number, separator = ":"): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return `${offset < 0 ? "-" : "+"}${padded(Math.floor(minutes / 60))}${separator}${padded(minutes % 60)}`;
}

/** As POSIX has it, unless the century is given: 69 is 1969, and 68 is 2068. */
export function fullYear(short: number, century?: number): number {
  return short + (century ?? (short < 69 ? 2000 : 1900));
}

const CLOCK = String.raw`(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?`;
const ISO_TIME = new RegExp(String.raw`^(\d{4})(-?)(\d\d)\2(\d\d)(?:[T ]${CLOCK})?$`, "i");

/** Reads ISO 8601, basic or extended. */
export function parseIsoTime(text: string): WrittenTime | undefined {
  const match = ISO_TIME.exec(text);
  if (!match) return undefined;
  const part = (group: number): number => Number(match[group] ?? 0);
  const day = dayFromCivil(part(1), part(3), part(4)), clock = clockMicros(part(5), part(6), part(7), match[8]);
  const offset = match[9] === undefined ? undefined : parseOffset(match[9]);
  if (day === undefined || clock === undefined || match[9] && offset === undefined) return undefined;
  return { wall: BigInt(day) * MICROS_PER_DAY + BigInt(clock), offset };
}

export function padded(value: number, digits = 2): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(digits, "0");
}

/** ISO 8601 in UTC, with six decimals unless the second is whole. */
export function formatIsoTime(time: bigint): string {
  const { year, month, day, hour, minute, second, microsecond } = civilFromTime(time);
  const date = `${padded(year, 4)}-${padded(month)}-${padded(day)}`;
  const fraction = microsecond === 0 ? "" : `.${padded(microsecond, 6)}`;
  return `${date}T${padded(hour)}:${padded(minute)}:${padded(second)}${fraction}Z`;
}

/** Times, in microseconds since 1970, as text of one pattern. */
export interface TimePattern {
  /** Undefined for text that does not fit. */
  read(text: string): bigint | undefined;
  write(time: bigint): string;
}

/** Reads and writes times by a strftime pattern, in UTC. */
export async function createTimePattern(pattern: string): Promise<TimePattern> {
  const { timeReader, timeWriter } = await import("./time-pattern.ts");
  const readWritten = timeReader(pattern);
  function read(text: string): bigint | undefined {
    const written = readWritten(text);
    return written && written.wall - BigInt(written.offset ?? 0) * MICROS_PER_SECOND;
  }
  return { read, write: timeWriter(pattern) };
}
