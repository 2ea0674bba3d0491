/** Reads one cell as a number, by its column's format. This is the plain twin of the kernel, and reads all that it leaves. */

import { InputError, quoted } from "../base/errors.ts";
import { impliesPoint, splitAmount } from "./amounts.ts";
import { agreedReading, type ColumnFormat } from "./column-format.ts";
import { isOrderedByTime } from "./date-format.ts";
import { Decimal, FLOAT_DIGITS, type Numeric } from "./decimal.ts";
import { isMissing } from "./missing.ts";
import { type DecimalMark, isNumberText, respellNumber } from "./number-format.ts";
import { announce, claim } from "./reading-log.ts";

/** What a cell turned out to be when it was read as a number. */
export const NumberKind = { integer: 0, decimal: 1, empty: 2, text: 3 } as const;

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const WITH_COMMA = /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][+-]?\d+)?$/;
const NOT_FINITE = /^[+-]?(?:nan|NaN|inf|Inf|Infinity)$/;
/** Longer numbers are taken as floats: as integers they are past its range, and they are slow to make a bigint of. */
export const MOST_EXACT_DIGITS = 400;
const MARK_NAMES = { ".": "point", ",": "comma" };
const MEND_HINT = `; if it has both and no thousands, use replace(x, ",", ".")`;
const MARK_HINT = "Name the decimal mark: --decimal . or --decimal ,";

/** Amounts and markers of missing values are read only if a number `isWanted`. */
export function readNumberCell(text: string, format: ColumnFormat, isWanted = true): { kind: number; value: Numeric } {
  if (/^[ \t]*$/.test(text) || (isWanted || format.nulls) && isMissing(text, format)) {
    return { kind: NumberKind.empty, value: NaN };
  }
  if (NOT_FINITE.test(text)) return { kind: NumberKind.decimal, value: Number(text.replace(/inf$/i, "Infinity")) };
  const plain = INTEGER.test(text) ? text : plainNumber(text, format, isWanted);
  if (plain === undefined) return { kind: NumberKind.text, value: NaN };
  const value = Number(plain), isShort = plain.length <= FLOAT_DIGITS || plain.length > MOST_EXACT_DIGITS;
  if (INTEGER.test(plain)) {
    return { kind: NumberKind.integer, value: isShort || Number.isSafeInteger(value) ? value : BigInt(plain) };
  }
  const isInRange = value !== 0 && Number.isFinite(value);
  return { kind: NumberKind.decimal, value: isShort || !isInRange ? value : Decimal.parse(plain).simplest(Infinity) };
}

/** The number with a point, and nothing around or between its digits. */
function plainNumber(text: string, format: ColumnFormat, isWanted: boolean, isOwn = true): string | undefined {
  if (format.members) {
    return agreedReading(text, format.members.map((member) => plainNumber(text, member, isWanted, false)), "numbers");
  }
  if (format.isPlain) return DECIMAL.test(text.trim()) ? text.trim() : undefined;
  if (format.decimal === "," && text.endsWith(",") && WITH_COMMA.test(text)) return text.replace(",", ".");
  if (isNumberText(text)) return withOneMark(text, text, format, isWanted && isOwn);
  const amount = isWanted ? splitAmount(text) : undefined;
  if (!amount || !isNumberText(amount.digits)) return undefined;
  const { digits, isNegative, unit } = amount;
  if (unit && format.units && format.units.length > 1) return undefined;
  const plain = withOneMark(digits, text, format, isOwn, unit);
  if (plain === undefined) return undefined;
  const earlier = unit && claim(format, "unit", { reading: unit, isGuess: true, text });
  if (earlier) throw mixedUnits(text, earlier.reading);
  if (unit === "%") announce(format, "percent");
  return `${isNegative ? "-" : ""}${plain}${unit === "%" ? "e-2" : ""}`;
}

/**
 * Reads the `digits` of a cell by the one decimal mark that they allow, or else by their column's. The cell can contradict
 * others only if it `isEvidence`: surely a number, and of this very column.
 */
function withOneMark(
  digits: string,
  text: string,
  format: ColumnFormat,
  isEvidence: boolean,
  unit?: string,
): string | undefined {
  const readings = { ".": respellNumber(digits, "."), ",": respellNumber(digits, ",") };
  if (readings["."] === readings[","]) return readings["."];
  const { decimal, decimalBasis: basis } = format, isGuess = readings["."] !== undefined && readings[","] !== undefined;
  if (basis === "given") return readings[decimal!];
  let mark: DecimalMark | undefined = isGuess ? decimal : readings["."] === undefined ? "," : ".";
  // Digits with several points are more often an address or a version than a number.
  if (!isGuess && mark === "," && !digits.includes(",") && decimal !== "," && !unit) return undefined;
  if (basis === "own" && decimal) {
    if (mark === decimal || !isEvidence) return readings[decimal];
    const message = `${quoted(text)} has a decimal ${MARK_NAMES[mark!]}, but the column's first cells have a`;
    throw new InputError(`${message} ${MARK_NAMES[decimal]}`, { hint: `${MARK_HINT}${MEND_HINT}` });
  }
  if (isGuess && basis === "assumed") {
    const isUsual = !digits.includes(",") && (unit === undefined || unit === "%");
    mark = impliesPoint(unit) ? "." : isUsual ? decimal : undefined;
  }
  if (!mark) throw new InputError(`${quoted(text)} could be ${readings["."]} or ${readings[","]}`, { hint: MARK_HINT });
  const earlier = isEvidence && claim(format, "mark", { reading: mark, isGuess, text });
  if (earlier) {
    const [shown, guessed] = isGuess ? [earlier.text, text] : [text, earlier.text];
    const name = MARK_NAMES[(isGuess ? earlier.reading : mark) as DecimalMark];
    const message = `${quoted(shown)} has a decimal ${name}, so ${quoted(guessed)} has two readings`;
    throw new InputError(message, { hint: MARK_HINT });
  }
  const isUnusual = mark === "," || digits.includes(",") && !impliesPoint(unit);
  if (isGuess && basis === "borrowed" && isUnusual) announce(format, "borrowed mark", MARK_NAMES[mark]);
  return readings[mark];
}

function mixedUnits(text: string, other: string): InputError {
  const kinds = other === "%" || text.includes("%") ? "percentages and a currency" : "two currencies";
  return new InputError(`The column has ${kinds}: ${quoted(text)} is not in ${other}`, {
    hint: `Keep one with filter 'contains(x, "${other}")', or sort them as text with x:text`,
  });
}

/** The error for a cell of the kind `text`, where a number is needed. */
export function notANumber(text: string, format: ColumnFormat): InputError {
  const amount = splitAmount(text), other = amount?.unit && format.units?.find((unit) => unit !== amount.unit);
  if (other) return mixedUnits(text, other);
  const hint = isOrderedByTime(text)
    ? 'Add a duration, as in x + duration(7, "day"), or subtract times with time_diff(end, start)'
    : !format.isPlain && isNumberText(amount?.digits ?? text)
    ? MARK_HINT
    : "If it stands for a missing value, name it with --null; or pass over such cells with `is_number(x) and ...`";
  return new InputError(`Expected a number, found ${quoted(text)}`, { hint });
}
