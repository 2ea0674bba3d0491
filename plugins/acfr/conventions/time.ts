/** comma's time: int64 microseconds since 1970, written `YYYYMMDDTHHMMSS[.ffffff]` in UTC. */

import { type Batch, cellText, quoted, type TypedData } from "tk";
import { civilFromTime, microsOfFraction, padded, timeFromCivil } from "tk/internal";

export const NOT_A_TIME = -(2n ** 63n);
const MINUS_INFINITY = NOT_A_TIME + 1n;
const PLUS_INFINITY = 2n ** 63n - 1n;

const SPECIAL_TIMES: [string, bigint][] = [
  ["not-a-date-time", NOT_A_TIME],
  ["-infinity", MINUS_INFINITY],
  ["+infinity", PLUS_INFINITY],
];
const TIME_TEXT = /^(-?\d{4,6})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(?:\.(\d*))?$/;

export function isSpecialTime(time: bigint): boolean {
  return time <= MINUS_INFINITY || time === PLUS_INFINITY;
}

export function formatTime(time: bigint): string {
  if (isSpecialTime(time)) return SPECIAL_TIMES.find(([, special]) => special === time)![0];
  const { year, month, day, hour, minute, second, microsecond } = civilFromTime(time);
  const fraction = microsecond === 0 ? "" : `.${padded(microsecond, 6)}`;
  return `${padded(year, 4)}${padded(month * 100 + day, 4)}T${
    padded(hour * 10_000 + minute * 100 + second, 6)
  }${fraction}`;
}

/** Undefined for text that is no time. Digits past the microsecond are cut. The plain twin of `readTimes`. */
export function parseTime(text: string): bigint | undefined {
  const match = TIME_TEXT.exec(text);
  if (!match) return SPECIAL_TIMES.find(([name]) => name === text)?.[1];
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map(Number);
  const time = timeFromCivil({ year, month, day, hour, minute, second, microsecond: microsOfFraction(match[7]) });
  return time !== undefined && time > MINUS_INFINITY && time < PLUS_INFINITY ? time : undefined;
}

/** The wall clock, to the microsecond. `Date` has only milliseconds, but follows the clock when it is set. */
export function now(): bigint {
  const fine = performance.timeOrigin + performance.now(), coarse = Date.now();
  return BigInt(Math.floor((Math.abs(fine - coarse) < 2 ? fine : coarse) * 1000));
}

/** The value of `count` digits, or NaN. */
function digitsAt(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (const end = at + count; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

const FRACTION_UNITS = [1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/** A text column as times. An empty cell is not-a-date-time, which is also marked as null. */
export function readTimes(batch: Batch, column: number): TypedData {
  const cells = batch.borrowedCells(column), { bytes, starts, ends } = cells;
  const values = new BigInt64Array(batch.length), halves = new Int32Array(values.buffer);
  let nulls: Uint8Array | undefined, knownDate = NaN, midnight = NaN;
  // HOT PATH, once per cell: the usual spelling is read in floats, and the calendar is asked once a day.
  for (let row = 0; row < values.length; row++) {
    const at = starts[row], decimals = Math.max(ends[row] - at - 16, 0);
    let time = NaN;
    if (bytes[at + 8] === 84 && (ends[row] - at === 15 || (decimals > 0 && decimals <= 6 && bytes[at + 15] === 46))) {
      const date = digitsAt(bytes, at, 8);
      if (date !== knownDate) midnight = Number(parseTime(`${String(knownDate = date).padStart(8, "0")}T000000`));
      const hour = digitsAt(bytes, at + 9, 2), minute = digitsAt(bytes, at + 11, 2);
      const second = digitsAt(bytes, at + 13, 2);
      const micros = digitsAt(bytes, at + 16, decimals) * FRACTION_UNITS[decimals];
      if (hour < 24 && minute < 60 && second < 60) {
        time = midnight + ((hour * 3600 + minute * 60 + second) * 1e6 + micros);
      }
    }
    if (Number.isSafeInteger(time)) {
      halves[2 * row] = time;
      halves[2 * row + 1] = Math.floor(time / 2 ** 32);
      continue;
    }
    const text = cellText(cells, row), exact = text === "" ? NOT_A_TIME : parseTime(text);
    if (exact === undefined) {
      throw batch.error(`Expected a time, found ${quoted(text)}`, row, column, "A time looks like 20240312T081500.25");
    }
    values[row] = exact;
    if (exact === NOT_A_TIME) (nulls ??= new Uint8Array(values.length))[row] = 1;
  }
  return { values, nulls };
}
