/** Exact decimal arithmetic, for what the scaled integers of the fast paths cannot hold. */

/** A number stands for its shortest decimal. The others hold what has more digits than a float keeps. */
export type Numeric = number | bigint | Decimal;

/** No two decimals of this many digits have the same float. */
export const FLOAT_DIGITS = 15;
/** The least integer that has more. */
export const LEAST_LONG = 10 ** FLOAT_DIGITS;
/** Those that a float holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** A result is rounded to this many digits, which is what the widest decimal of Arrow holds. */
const MOST_DIGITS = 76;
/** As a float is printed: with an exponent where that saves more zeros than this. */
const MOST_PADDING = { before: 6, after: 20 };
const LEAST_NORMAL = 2 ** -1022;

export type Rounding = "half even" | "floor" | "ceil" | "trunc";

const bigPowers: bigint[] = [];

function tenTo(power: number): bigint {
  return bigPowers[power] ??= 10n ** BigInt(power);
}

/** `digits` times ten to the `exponent`. */
export class Decimal {
  constructor(readonly digits: bigint, readonly exponent: number) {}

  /** Text with a point, a sign and an exponent at most. */
  static parse(plain: string): Decimal {
    const [mantissa, exponent = 0] = plain.split(/e/i), [whole, fraction = ""] = mantissa.split(".");
    const digits = BigInt(whole + fraction);
    return new Decimal(digits, digits === 0n ? 0 : Number(exponent) - fraction.length);
  }

  /** The value must be finite. */
  static of(value: Numeric): Decimal {
    if (value instanceof Decimal) return value;
    if (typeof value === "bigint" || Number.isSafeInteger(value)) return new Decimal(BigInt(value), 0);
    const scale = scaleOf(value);
    if (scale === undefined) return Decimal.parse(String(value));
    return new Decimal(BigInt(Math.round(value * POWERS_OF_TEN[scale])), -scale);
  }

  plus(other: Decimal): Decimal {
    const exponent = Math.min(this.exponent, other.exponent);
    return new Decimal(this.#digitsAt(exponent) + other.#digitsAt(exponent), exponent);
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.digits * other.digits, this.exponent + other.exponent);
  }

  negated(): Decimal {
    return new Decimal(-this.digits, this.exponent);
  }

  /** The float nearest to the quotient. */
  over(divisor: number): number {
    return new Decimal(this.digits * tenTo(MOST_DIGITS) / BigInt(divisor), this.exponent - MOST_DIGITS).valueOf();
  }

  /** With at most so many decimals, which may be fewer than none. */
  rounded(places: number, rounding: Rounding = "half even"): Decimal {
    const { digits } = this, dropped = -places - this.exponent;
    if (dropped <= 0) return this;
    const unit = tenTo(Math.min(dropped, String(digits).length + 1)), kept = digits / unit, rest = digits % unit;
    const sign = digits < 0n ? -1n : 1n, twiceRest = 2n * rest * sign;
    const goesAway = rounding === "half even"
      ? twiceRest > unit || twiceRest === unit && kept % 2n !== 0n
      : rest !== 0n && rounding === (digits < 0n ? "floor" : "ceil");
    const result = goesAway ? kept + sign : kept;
    return new Decimal(result, result === 0n ? 0 : -places);
  }

  /** The significant digits, and how many places lie before the point. */
  significand(): { text: string; magnitude: number } {
    const all = String(this.digits < 0n ? -this.digits : this.digits);
    let length = all.length;
    while (all[length - 1] === "0") length--;
    return { text: all.slice(0, length), magnitude: all.length + this.exponent };
  }

  /** The cheapest form that loses no digit, up to the most that a result has. Out of a float's range, it is a float. */
  simplest(mostDigits: number = MOST_DIGITS): Numeric {
    const { text, magnitude } = this.significand(), float = this.valueOf(), size = Math.abs(float);
    if (text.length <= FLOAT_DIGITS || size < LEAST_NORMAL || size === Infinity) return float;
    if (text.length > mostDigits) return this.rounded(mostDigits - magnitude).simplest();
    if (magnitude < text.length || magnitude - text.length > MOST_PADDING.after) return this;
    return Number.isSafeInteger(float) ? float : this.toBigInt();
  }

  /** Cut towards zero. */
  toBigInt(): bigint {
    return this.rounded(0, "trunc").#digitsAt(0);
  }

  /** With exactly so many decimals. */
  toFixed(places: number): string {
    const digits = this.rounded(places).#digitsAt(-places);
    const text = String(digits < 0n ? -digits : digits).padStart(places + 1, "0");
    return (this.digits < 0n ? "-" : "") + (places > 0 ? `${text.slice(0, -places)}.${text.slice(-places)}` : text);
  }

  /** The nearest float. */
  valueOf(): number {
    return Number(`${this.digits}e${this.exponent}`);
  }

  /** The shortest form, which is the same for equal values. */
  toString(): string {
    const { text, magnitude } = this.significand();
    if (text === "") return "0";
    if (magnitude > -MOST_PADDING.before && magnitude - text.length <= MOST_PADDING.after) {
      return this.toFixed(Math.max(0, text.length - magnitude));
    }
    const mantissa = text.length > 1 ? `${text[0]}.${text.slice(1)}` : text;
    return `${this.digits < 0n ? "-" : ""}${mantissa}e${magnitude > 0 ? "+" : ""}${magnitude - 1}`;
  }

  #digitsAt(exponent: number): bigint {
    return exponent === this.exponent ? this.digits : this.digits * tenTo(this.exponent - exponent);
  }
}

/** The fewest decimals, from `least` on, that a float is written with. Undefined if it is no short decimal. */
export function scaleOf(value: number, least = 0): number | undefined {
  for (let scale = least; scale < POWERS_OF_TEN.length; scale++) {
    const power = POWERS_OF_TEN[scale], scaled = Math.round(value * power);
    if (!(Math.abs(scaled) < LEAST_LONG)) break;
    if (scaled / power === value) return scale;
  }
  return undefined;
}

/** Negative, zero or positive as `a` is less, equal or greater, and NaN if either is NaN. */
export function compareNumerics(a: Numeric, b: Numeric): number {
  const left = Number(a), right = Number(b);
  if (left !== right) return left - right;
  if (typeof a === "number" && typeof b === "number" || !Number.isFinite(left)) return 0;
  const { digits } = Decimal.of(a).plus(Decimal.of(b).negated());
  return digits < 0n ? -1 : digits > 0n ? 1 : 0;
}

export function roundNumeric(value: Numeric, places: number, rounding: Rounding = "half even"): Numeric {
  if (typeof value !== "number") {
    const rounded = Decimal.of(value).rounded(places, rounding);
    return typeof value === "bigint" ? rounded.toBigInt() : rounded.simplest();
  }
  if (!Number.isFinite(value)) return value;
  if (rounding !== "half even" && places === 0) return Math[rounding](value);
  const power = POWERS_OF_TEN[places], scaled = value * power;
  if (rounding !== "half even" || !(Math.abs(scaled) < LEAST_LONG / 10)) {
    return Decimal.of(value).rounded(places, rounding).simplest();
  }
  // Rounding keeps order, so the float of the half-way decimal tells on which side of that the value lies.
  const below = Math.floor(scaled), half = (below + 0.5) / power;
  return (value > half || value === half && below % 2 !== 0 ? below + 1 : below) / power;
}
