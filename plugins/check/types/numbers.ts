import { quoted } from "tk";
import { Decimal, FLOAT_DIGITS } from "tk/internal";
import type { Descriptor } from "../descriptor.ts";
import { type CellType, formatOf, type Logical } from "./type.ts";

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;
/** A bigint of more digits, or of a larger power of ten, is slow to make. */
export const MOST_RANKED_DIGITS = 400;

function readInteger(text: string): Logical | undefined {
  if (!INTEGER.test(text)) return undefined;
  const rank = Number(text);
  return Number.isSafeInteger(rank) ? { key: String(rank), rank } : readExactly(text);
}

export function readNumber(text: string): Logical | undefined {
  if (!DECIMAL.test(text)) {
    if (!NOT_FINITE.test(text)) return undefined;
    const rank = Number(text.replace(/inf.*/i, "Infinity"));
    return { key: String(rank), rank };
  }
  const rank = Number(text), key = String(rank), size = Math.abs(rank);
  const isShortest = key === text || text.length <= FLOAT_DIGITS && size > 1e-300;
  return isShortest && size <= Number.MAX_SAFE_INTEGER ? { key, rank } : readExactly(text);
}

/** For a decimal that its float may not stand for. A whole one has the key that an integer field gives it. */
function readExactly(text: string): Logical {
  const [mantissa, exponent = 0] = text.split(/e/i), [whole, fraction = ""] = mantissa.split(".");
  const all = whole + fraction, first = all.search(/[1-9]/), sign = text[0] === "-" ? "-" : "";
  if (first < 0) return { key: "0", rank: 0 };
  let end = all.length;
  while (all[end - 1] === "0") end--;
  const digits = all.slice(first, end), magnitude = whole.length - first + Number(exponent);
  // One digit past the limit tells that there is more, which is all that a bound within the limit needs.
  const ranked = digits.length > MOST_RANKED_DIGITS ? `${digits.slice(0, MOST_RANKED_DIGITS)}1` : digits;
  const reach = Math.max(-MOST_RANKED_DIGITS - 1, Math.min(magnitude, MOST_RANKED_DIGITS + 1));
  const rank = new Decimal(BigInt(sign + ranked), reach - ranked.length);
  if (ranked.length > MOST_RANKED_DIGITS || Math.abs(reach) > MOST_RANKED_DIGITS) {
    return { key: `${sign}0.${digits}e${magnitude}`, rank };
  }
  if (rank.exponent < 0) return { key: String(rank), rank };
  const key = sign + digits.padEnd(magnitude, "0");
  return { key, rank: BigInt(key) };
}

/** Drops what stands before and after a number, but not its sign: `-$5` is -5. */
function stripped(text: string, decimalMark: string): string {
  const first = text.search(/\d/);
  if (first < 0) return text;
  let end = text.length;
  while (!/\d/.test(text[end - 1])) end--;
  let before = text.slice(0, first), mark = "";
  // The point of "Rs.5" ends a word, and that of "$.5" starts a fraction.
  if (before.endsWith(decimalMark) && !/\p{L}/u.test(before.at(-decimalMark.length - 1) ?? "")) {
    [before, mark] = [before.slice(0, -decimalMark.length), decimalMark];
  }
  return (/^[-−]|[-−]$/.test(before) ? "-" : "") + mark + text.slice(first, end);
}

export function numericType(field: Descriptor, kind: "integer" | "number"): CellType {
  formatOf(field);
  const decimalMark = (kind === "number" && field.find("decimalChar")?.string()) || ".";
  const groupMark = field.find("groupChar")?.string() ?? "";
  const isBare = field.find("bareNumber")?.boolean() ?? true;
  if (kind === "number" && groupMark === decimalMark) {
    throw field.get("groupChar").error("It is the same as the decimal mark", "Set decimalChar too");
  }
  const readPlain = kind === "integer" ? readInteger : readNumber;
  const withMark = decimalMark === "." ? "" : ` with ${quoted(decimalMark)} as its decimal mark`;
  return {
    expected: kind === "integer" ? "an integer" : `a number${withMark}`,
    plain: decimalMark === "." && !groupMark && isBare ? kind : undefined,
    read(cell): Logical | undefined {
      let text = cell.trim();
      if (!isBare) text = stripped(text, decimalMark);
      if (groupMark) text = text.replaceAll(groupMark, "");
      if (decimalMark === ".") return readPlain(text);
      return text.includes(".") ? undefined : readPlain(text.replace(decimalMark, "."));
    },
  };
}
