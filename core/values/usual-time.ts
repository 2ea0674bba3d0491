import { dayFromCivil } from "./time.ts";

const [PLUS, MINUS, POINT, COLON, SPACE, T, Z, ZERO] = Array.from("+-.: TZ0", (character) => character.charCodeAt(0));
/** Large enough to put whatever it is added to out of range. */
const NOT_DIGITS = 1e6;

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO, ones = bytes[at + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

/** The seconds that the time just read is ahead of UTC, or NaN if it does not say. */
export const usualOffset = new Float64Array(1);

// HOT PATH, once per cell. The plain twin is `parseIsoTime`.
/**
 * The wall time of `2024-03-01` or `2024-03-01T08:15:00.5+01:00`, in microseconds since 1970; NaN for all that is less
 * usual.
 */
export function readUsualTime(bytes: Uint8Array, at: number, end: number): number {
  usualOffset[0] = NaN;
  if (end - at < 10 || bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS) return NaN;
  const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
  const month = twoDigits(bytes, at + 5), day = twoDigits(bytes, at + 8);
  // In these years a float holds every microsecond.
  const days = year < 1700 || year > 2250 ? undefined : dayFromCivil(year, month, day);
  if (days === undefined) return NaN;
  if (end - at === 10) return days * 86_400e6;

  if (bytes[end - 1] === Z) {
    usualOffset[0] = 0;
    end--;
  } else if (end - at >= 25 && bytes[end - 3] === COLON && (bytes[end - 6] === PLUS || bytes[end - 6] === MINUS)) {
    const hours = twoDigits(bytes, end - 5), minutes = twoDigits(bytes, end - 2);
    if (hours > 23 || minutes > 59) return NaN;
    usualOffset[0] = (bytes[end -= 6] === PLUS ? 60 : -60) * (hours * 60 + minutes);
  }
  const hasClock = end - at >= 19 && (bytes[at + 10] === T || bytes[at + 10] === SPACE);
  if (!hasClock || bytes[at + 13] !== COLON || bytes[at + 16] !== COLON) return NaN;
  const hour = twoDigits(bytes, at + 11), minute = twoDigits(bytes, at + 14), second = twoDigits(bytes, at + 17);
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  let time = (days * 86_400 + hour * 3600 + minute * 60 + second) * 1e6;
  if (end - at > 19 && (bytes[at + 19] !== POINT || end - at === 20 || end - at > 26)) return NaN;
  for (let place = at + 20, worth = 1e5; place < end; place++, worth /= 10) {
    const digit = bytes[place] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    time += digit * worth;
  }
  return time;
}
