const MICROS_PER_SECOND = 1_000_000n;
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

/** Microseconds since 1970, or undefined if the calendar has no such moment. */
export function timeFromCivil({ year, month, day, hour, minute, second, microsecond }: CivilTime): bigint | undefined {
  if (month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return undefined;
  const days = daysSince1970(year, month, day);
  if (day > 28 && days >= daysSince1970(month === 12 ? year + 1 : year, month % 12 + 1, 1)) return undefined;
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

const CLOCK = String.raw`(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)? ?(?:Z|UTC|([+-])(\d\d)(?::?([0-5]\d))?)?`;
const ISO_TIME = new RegExp(String.raw`^(\d{4})(-?)(\d\d)\2(\d\d)(?:[T ]${CLOCK})?$`, "i");

/** Reads ISO 8601, basic or extended. No zone means UTC; digits past the microsecond are cut. */
export function parseIsoTime(text: string): bigint | undefined {
  const match = ISO_TIME.exec(text);
  if (!match) return undefined;
  const part = (group: number): number => Number(match[group] ?? 0);
  const time = timeFromCivil({
    year: part(1),
    month: part(3),
    day: part(4),
    hour: part(5),
    minute: part(6),
    second: part(7),
    microsecond: match[8] ? Number(match[8].slice(0, 6).padEnd(6, "0")) : 0,
  });
  if (time === undefined || !match[9]) return time;
  if (part(10) > 23) return undefined;
  return time - BigInt((match[9] === "-" ? -60 : 60) * (part(10) * 60 + part(11))) * MICROS_PER_SECOND;
}

/** ISO 8601 in UTC, with six decimals unless the second is whole. */
export function formatIsoTime(time: bigint): string {
  const { year, month, day, hour, minute, second, microsecond } = civilFromTime(time);
  const padded = (value: number, digits = 2): string => String(value).padStart(digits, "0");
  const date = `${year < 0 ? "-" : ""}${padded(Math.abs(year), 4)}-${padded(month)}-${padded(day)}`;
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
  return { read: timeReader(pattern), write: timeWriter(pattern) };
}
