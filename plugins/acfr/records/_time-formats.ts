import { createTimePattern, quoted, suggest, UsageError } from "tk";
import { parseOffset } from "tk/internal";
import { formatTime, isSpecialTime, NOT_A_TIME, parseTime } from "../conventions/time.ts";
import { Zone } from "./_zone.ts";

export interface TimeFormat {
  /** Undefined for text that is not in this format. */
  read(text: string): bigint | undefined;
  write?(time: bigint): string;
}

const MICROS = 1_000_000n;
const DASHED = /^(\d{4})-(\d\d?)-(\d\d?)[T ](\d\d?):(\d\d?)(?::(\d\d?)(\.\d*)?)?(Z|[+-]\d\d(?::?\d\d)?)?$/;
const SECONDS = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

function ordinary(time: bigint): bigint | undefined {
  return BigInt.asIntN(64, time) === time && !isSpecialTime(time) ? time : undefined;
}

function readDashed(text: string): bigint | undefined {
  const match = DASHED.exec(text);
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part = "") => part.padStart(2, "0"));
  const [fraction = "", zone] = match.slice(7), offset = zone ? parseOffset(zone) : 0;
  const time = parseTime(`${year}${month}${day}T${hour}${minute}${second}${fraction}`);
  return time === undefined || offset === undefined ? undefined : time - BigInt(offset) * MICROS;
}

function writeDashed(time: bigint): string {
  return formatTime(time).replace(/(\d\d)(\d\d)T(\d\d)(\d\d)/, "-$1-$2T$3:$4:");
}

/** From the decimal digits themselves: a double has too few for the microseconds of a distant time. */
function readSeconds(text: string): bigint | undefined {
  const match = text.length < 1000 ? SECONDS.exec(text) : null;
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = 0] = match, shift = Number(exponent) + 6 - fraction.length;
  const digits = BigInt(whole + fraction) * 10n ** BigInt(Math.max(shift, 0)),
    unit = 10n ** BigInt(Math.max(-shift, 0));
  // A tie goes to the earlier microsecond.
  return ordinary(sign === "-" ? -((2n * digits + unit) / (2n * unit)) : (2n * digits + unit - 1n) / (2n * unit));
}

function writeSeconds(time: bigint): string {
  const size = time < 0n ? -time : time, micros = size % MICROS;
  return `${time < 0n ? "-" : ""}${size / MICROS}${micros === 0n ? "" : `.${String(micros).padStart(6, "0")}000`}`;
}

const ISO: TimeFormat = { read: parseTime, write: formatTime };
const XSD: TimeFormat = { read: readDashed, write: writeDashed };
const SQL: TimeFormat = {
  read: (text) => text === "NULL" || text === "null" ? NOT_A_TIME : readDashed(text),
  write: (time) => writeDashed(time).replace("T", " ").replace(/\..*/, ""),
};
const MICROSECONDS: TimeFormat = {
  read: (text) => /^[+-]?\d{1,30}$/.test(text) ? ordinary(BigInt(text)) : undefined,
  write: String,
};
const ANY: TimeFormat = { read: (text) => parseTime(text) ?? SQL.read(text) ?? readSeconds(text) };

const FORMATS: Record<string, TimeFormat> = {
  "iso": ISO,
  "iso-8601-basic": ISO,
  "iso-always-with-fractions": { read: parseTime, write: (time) => formatTime(time).replace(/T\d+$/, "$&.000000") },
  "seconds": { read: readSeconds, write: writeSeconds },
  "microseconds": MICROSECONDS,
  "us": MICROSECONDS,
  "sql": SQL,
  "posix": SQL,
  "ieee-std-1003.1": SQL,
  "xsd": XSD,
  "iso-8601-extended": XSD,
  "any": ANY,
  "guess": ANY,
};

function local(): TimeFormat {
  const zone = new Zone();
  return {
    read(text): bigint | undefined {
      const time = parseTime(text);
      return time === undefined || isSpecialTime(time) ? time : zone.toUtc(time);
    },
    write: (time) => formatTime(zone.toLocal(time)),
  };
}

export function isIso(name: string): boolean {
  return FORMATS[name] === ISO;
}

/** A format by its name. In every one, not-a-date-time and the infinities go by their names. */
export async function timeFormat(name: string): Promise<TimeFormat> {
  const format = name === "local"
    ? local()
    : /^format;./.test(name)
    ? await createTimePattern(name.slice("format;".length))
    : Object.hasOwn(FORMATS, name) && FORMATS[name];
  if (!format) {
    const hint = suggest(name, [...Object.keys(FORMATS), "local", "format;PATTERN"]);
    throw new UsageError(`Unknown time format ${quoted(name)}`, { hint });
  }
  const { read, write } = format;
  const writeSpecial = (time: bigint): string => format === SQL && time === NOT_A_TIME ? "NULL" : formatTime(time);
  return {
    read: (text) => read(text) ?? (/^\D+$/.test(text) ? parseTime(text) : undefined),
    write: write && ((time) => isSpecialTime(time) ? writeSpecial(time) : write(time)),
  };
}
