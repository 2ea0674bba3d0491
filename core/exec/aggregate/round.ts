const DIGITS = 15;
const LARGEST_EXACT_POWER = 22;
let powers: Float64Array | undefined;

/** A result as it is printed: to 15 significant digits, which hides the noise of binary fractions. */
export function roundResult(value: number): number {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return value + 0;
  powers ??= Float64Array.from({ length: LARGEST_EXACT_POWER + 1 }, (_, power) => Number(`1e${power}`));
  const scale = powers[DIGITS - 1 - Math.floor(Math.log10(Math.abs(value)))];
  const scaled = Math.abs(value * scale), digits = Math.round(scaled);
  // Scaling is off by 1/16 at most, so away from a tie it rounds as the exact product does.
  const certain = scaled > 1e14 && scaled < 1e15 && Math.abs(scaled - digits) < 0.4;
  if (certain) return Math.sign(value) * digits / scale;
  const rounded = Number(value.toPrecision(DIGITS));
  return Number.isFinite(rounded) ? rounded : value;
}
