import { quoted } from "tk";
import type { Descriptor } from "../descriptor.ts";
import { type CellType, formatOf, type Logical } from "./type.ts";

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;
/** Longer integers are past the range of a float, and slow to make a bigint of. */
const MOST_RANKED_DIGITS = 400;

function readInteger(text: string): Logical | undefined {
  if (!INTEGER.test(text)) return undefined;
  const rank = Number(text);
  if (Number.isSafeInteger(rank)) return { key: String(rank), rank };
  const key = text.replace(/^\+?(-?)0*/, "$1");
  return { key, rank: key.length > MOST_RANKED_DIGITS ? rank : BigInt(key) };
}

export function readNumber(text: string): Logical | undefined {
  if (INTEGER.test(text)) return readInteger(text);
  if (!DECIMAL.test(text) && !NOT_FINITE.test(text)) return undefined;
  const rank = Number(text.replace(/inf.*/i, "Infinity"));
  return { key: Number.isInteger(rank) ? String(BigInt(rank)) : String(rank), rank };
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
