import { formatIsoTime } from "tk";
import { civilFromTime, daysSince1970 } from "tk/internal";

export interface Axis {
  /** Where a value lies, from 0 to 1. */
  place(value: number): number;
  readonly ticks: readonly { readonly place: number; readonly label: string }[];
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30.4375 * DAY;
const CLOCK_STEPS = [
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
];

/** The first round step that is no smaller than `least`: 1, 2 or 5 of a power of ten, or a step of the clock. */
export function roundStep(least: number, isTime = false): number {
  if (isTime && least > SECOND) return CLOCK_STEPS.find((step) => step >= least) ?? roundStep(least / DAY) * DAY;
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9))! * power;
}

export function numberLabel(value: number, digits = 12): string {
  const rounded = Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e15 ? rounded.toExponential() : String(rounded);
}

/** The greatest number of milliseconds from 1970 that is shown as a time. */
const LAST_TIME = 1e8 * DAY;

function microsOf(millis: number): bigint {
  return BigInt(Math.trunc(millis)) * 1000n;
}

/** Always to the millisecond. A year that four digits cannot hold has a sign and six. */
function timeLabel(millis: number): string {
  if (!(Math.abs(millis) <= LAST_TIME)) return String(millis);
  const [, year, day, clock, fraction = ".000"] = /^(-?\d+)(.{6})T(.{8})(\.\d{3})?/.exec(
    formatIsoTime(microsOf(millis)),
  )!;
  const wideYear = (year[0] === "-" ? "-" : "+") + year.replace("-", "").padStart(6, "0");
  return `${year.length === 4 ? year : wideYear}${day} ${clock}${fraction}`;
}

/** Labels for values that stand together, each with the digits needed to tell them apart. */
export function labelsOf(values: readonly number[], isTime: boolean): string[] {
  if (!isTime) return values.map((value) => numberLabel(value, 15));
  const texts = values.map(timeLabel);
  const unused = ["-01-01 00:00:00.000", "-01 00:00:00.000", " 00:00:00.000", ":00.000", ".000"]
    .find((end) => texts.every((text) => text.endsWith(end))) ?? "";
  return texts.map((text, index) => {
    const label = text.slice(0, text.length - unused.length), day = `${text.split(" ")[0]} `;
    return index > 0 && texts[index - 1].startsWith(day) && label.startsWith(day) ? label.slice(day.length) : label;
  });
}

/** An axis over a range, with no more than `mostSteps` steps between round ticks. */
export function axisOver([least, most]: readonly [number, number], mostSteps: number, isTime = false): Axis {
  if (most - least < 1e-300) {
    const margin = isTime ? SECOND : Math.abs(least) > 1e-290 ? Math.abs(least) / 10 : 1;
    [least, most] = [least - margin, most + margin];
  }
  const place = (value: number): number => (value - least) / (most - least);
  const leastStep = (most - least) / mostSteps;
  const values = isTime && leastStep > 14 * DAY
    ? monthTicks(least, most, leastStep / MONTH)
    : multiples(least, most, roundStep(leastStep, isTime), mostSteps);
  return { place, ticks: labelsOf(values, isTime).map((label, index) => ({ label, place: place(values[index]) })) };
}

function multiples(least: number, most: number, step: number, mostSteps: number): number[] {
  const first = Math.ceil(least / step - 1e-9), count = Math.floor(most / step + 1e-9) - first + 1;
  return Array.from({ length: Math.min(count, mostSteps + 1) || 0 }, (_, index) => (first + index) * step + 0);
}

function monthTicks(least: number, most: number, leastMonths: number): number[] {
  const step = [1, 2, 3, 6].find((months) => months >= leastMonths) ?? 12 * roundStep(Math.max(1, leastMonths / 12));
  if (!(Math.abs(least) <= LAST_TIME)) return [];
  const startOf = (month: number): number => daysSince1970(Math.floor(month / 12), (month % 12 + 12) % 12 + 1, 1) * DAY;
  const first = Math.floor(civilFromTime(microsOf(least)).year * 12 / step) * step, ticks: number[] = [];
  for (let month = first; startOf(month) <= Math.min(most, LAST_TIME); month += step) {
    if (startOf(month) >= least) ticks.push(startOf(month));
  }
  return ticks;
}
