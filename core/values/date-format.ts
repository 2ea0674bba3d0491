/** Dates as people write them. */

import { InputError, quoted, UsageError } from "../base/errors.ts";
import { MONTHS, timeReader } from "./time-pattern.ts";
import { parseIsoTime } from "./time.ts";

export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const PARTS =
  /^(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/.年 ]) ?(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?([-/.月, ]) ?(\d{1,4})日?/i;
const CLOCK =
  /^(?:T|,? +(?:at )?)(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?([+-][\d:]+)?$/i;
const LONGEST_DATE = 64;

function isoClock(text: string): string | undefined {
  if (text === "") return "";
  const [, hour, minute, second = "", half, offset = ""] = CLOCK.exec(text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return undefined;
  const hours = half ? Number(hour) % 12 + (/p/i.test(half) ? 12 : 0) : hour;
  return `T${String(hours).padStart(2, "0")}:${minute}${second}${offset}`;
}

function timeOf(year: string, month: string, day: string, clock: string): bigint | undefined {
  if (/\D/.test(month)) month = `${MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1}`;
  // As POSIX has it: 69 is 1969, and 68 is 2068.
  if (year.length === 2) year = (year < "69" ? "20" : "19") + year;
  if (year.length !== 4 || month.length > 2 || day.length > 2) return undefined;
  return parseIsoTime(`${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}${clock}`);
}

/** The time that a text gives under each order that it can be read in. */
function readingsOf(written: string, anyOrder = false): Map<DateOrder, bigint> {
  const readings = new Map<DateOrder, bigint>();
  if (written.length > LONGEST_DATE) return readings;
  const text = written.trim().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const [date = "", first, mark, second, secondMark, third] = PARTS.exec(text) ?? [];
  const clock = date ? isoClock(text.slice(date.length)) : undefined;
  if (clock === undefined) return readings;
  const hasName = /\D/.test(first + second);
  if (!hasName && mark !== "年" && (mark !== secondMark || mark === " ")) return readings;
  // Of the spellings with a short year, only that with dashes is often written year first.
  const mayStartWithYear = anyOrder || first.length === 4 || (mark === "-" && !hasName);
  const times = {
    dmy: timeOf(third, second, first, clock),
    mdy: timeOf(third, first, second, clock),
    ymd: mayStartWithYear ? timeOf(first, second, third, clock) : undefined,
  };
  for (const order of DATE_ORDERS) if (times[order] !== undefined) readings.set(order, times[order]);
  return readings;
}

function showsNoOrder(text: string): boolean {
  return !/^[^\d]*\d\d?[-/.] ?\d\d?[-/.]/.test(text);
}

export function isDateText(text: string): boolean {
  return readingsOf(text).size > 0 || parseIsoTime(text.trim()) !== undefined;
}

/** Whether text is a date whose year does not come first. `1.10.12` is taken for a version. */
export function isUnsortableDate(text: string): boolean {
  return !/^\s*(?:\d{4}|(?:\d\.\d\d?|\d\d\.\d)\.\d\d\s*$)/.test(text) && readingsOf(text).size > 0;
}

/** The orders in which all the dates among `cells` can be read. */
export function ordersShownBy(cells: readonly string[]): readonly DateOrder[] {
  let orders = DATE_ORDERS;
  for (const text of cells) {
    const readings = showsNoOrder(text) ? undefined : readingsOf(text);
    if (readings?.size) orders = orders.filter((order) => readings.has(order));
  }
  return orders;
}

/** Reads a date in any usual spelling. `settle` is asked which orders its column has only if the order matters. */
export function readDate(text: string, settle: () => readonly DateOrder[], anyOrder = false): bigint | undefined {
  const iso = parseIsoTime(text.trim());
  if (iso !== undefined) return iso;
  const readings = readingsOf(text, anyOrder);
  if (readings.size === 0) return undefined;
  const orders = showsNoOrder(text) ? DATE_ORDERS : settle();
  const times = new Set(orders.flatMap((order) => readings.get(order) ?? []));
  if (times.size === 1) return [...times][0];
  const hint = `Give the order with --date-format ${[...readings.keys()].join(" or ")}, or a pattern such as %d/%m/%Y`;
  if (times.size === 0) {
    throw new InputError(`${quoted(text)} is no date in the order ${orders.join(" or ")}`, { hint });
  }
  // Wherever dates are written with points, the day comes first.
  if (/^\s*\d+\./.test(text) && orders.includes("dmy")) return readings.get("dmy");
  const other = readings.has("dmy") && readings.has("mdy") ? "month" : "year";
  throw new InputError(`Cannot tell the day from the ${other} in ${quoted(text)}`, { hint });
}

const PATTERN_WORDS = { YYYY: "%Y", YY: "%y", MMMM: "%B", MMM: "%b", MM: "%m", M: "%m", DD: "%d", D: "%d" };

/** The reader that `--date-format` asks for: an order, a strftime pattern, or one such as DD/MM/YYYY. */
export function givenDateReader(format: string): (text: string) => bigint | undefined {
  const named = DATE_ORDERS.find((order) => order === format.toLowerCase());
  if (named) return (text) => readDate(text, () => [named], true);
  const pattern = format.includes("%") ? format : format.toUpperCase()
    .replace(/HH:MM(:SS)?/, (_, seconds) => seconds ? "%T" : "%R")
    .replace(/Y+|M+|D+/g, (word) => PATTERN_WORDS[word as keyof typeof PATTERN_WORDS] ?? word);
  if (!pattern.includes("%")) {
    throw new UsageError(`--date-format takes dmy, mdy, ymd or a pattern such as %d/%m/%Y, not ${quoted(format)}`);
  }
  const read = timeReader(pattern), letters = pattern.replace("%D", "%m%d%y").match(/(?<=%)[demyY]/g) ?? [];
  const order = DATE_ORDERS.find((order) => order === letters.join("").toLowerCase().replace("e", "d"));
  // One option serves all columns, so the same order with a time, and a date that needs no order, are read too.
  return (text) => read(text.trim()) ?? (order ? readDate(text, () => [order], true) : parseIsoTime(text.trim()));
}
