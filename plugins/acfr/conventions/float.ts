/** No float has more significant digits than this. */
const MOST_DIGITS = 800;

/** The exact value of a finite float's magnitude: `digits * 10 ** exponent`. */
export function exactDecimal(value: number): { digits: bigint; exponent: number } {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0];
  const biased = Number(bits >> 52n), twos = Math.max(biased, 1) - 1075;
  const mantissa = BigInt.asUintN(52, bits) + (biased > 0 ? 1n << 52n : 0n);
  return { digits: twos >= 0 ? mantissa << BigInt(twos) : mantissa * 5n ** BigInt(-twos), exponent: Math.min(twos, 0) };
}

/** A float as C's `%.Ng` prints it. `toPrecision` will not do: it rounds ties up. The plain twin of the kernel. */
export function formatFloat(value: number, precision: number): string {
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (value === 0 || !Number.isFinite(value)) return sign + (value === 0 ? "0" : "inf");
  precision = Math.min(Math.max(precision, 1), MOST_DIGITS);
  const exact = exactDecimal(value), dropped = Math.max(String(exact.digits).length - precision, 0);
  const unit = 10n ** BigInt(dropped), kept = exact.digits / unit, twiceRest = exact.digits % unit * 2n;
  const rounded = String(twiceRest > unit || (twiceRest === unit && kept % 2n === 1n) ? kept + 1n : kept);
  const exponent = rounded.length - 1 + dropped + exact.exponent, digits = rounded.replace(/0+$/, "");
  const withPoint = (whole: number): string =>
    digits.length > whole ? `${digits.slice(0, whole)}.${digits.slice(whole)}` : digits.padEnd(whole, "0");
  if (exponent < -4 || exponent >= precision) {
    return `${sign}${withPoint(1)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  }
  return sign + (exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : withPoint(exponent + 1));
}
