/** A length of time. Months have no fixed one. */
export type TimeSpan = { readonly micros: number } | { readonly months: number };

const SECOND = 1e6, DAY = 86_400 * SECOND;
const MICROS: [RegExp, number][] = [
  [/^(us|microseconds?)$/, 1],
  [/^(ms|milliseconds?)$/, 1e3],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(mins?|minutes?)$/, 60 * SECOND],
  [/^(h|hours?)$/, 3600 * SECOND],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
];
const MONTHS: [RegExp, number][] = [[/^months?$/, 1], [/^quarters?$/, 3], [/^(y|years?)$/, 12]];

/** Reads text such as `15 minutes`, `0.5s` or `month`. A span is a whole number of microseconds or months, and not 0. */
export function parseSpan(text: string): TimeSpan | undefined {
  const [, count = "1", unit = ""] = /^(\d{1,15}(?:\.\d{1,6})?)? *([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const lengthIn = (units: [RegExp, number][]): number | undefined => {
    const length = Number((Number(count) * (units.find(([name]) => name.test(unit))?.[1] ?? 0)).toPrecision(15));
    return Number.isSafeInteger(length) && length > 0 ? length : undefined;
  };
  const micros = lengthIn(MICROS), months = lengthIn(MONTHS);
  return micros ? { micros } : months ? { months } : undefined;
}
