/** Numbers as people write them: with a decimal point or comma, and marks between the thousands. */

import { splitAmount } from "./amounts.ts";

export type DecimalMark = "." | ",";

// Thousands are in threes, or as in India in twos above the last three.
const WITH_POINT =
  /^[+-]?(?=\.?\d)(?:\d*|[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?(?=,?\d)(?:\d*|[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*)(?:,\d+)?(?:e[+-]?\d+)?$/i;
const IP_ADDRESS = /^(?:[12]?\d?\d\.){3}[12]\d\d$/;
/** Such as `1.200`. */
export const POINT_OR_THOUSANDS = /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/;

/** The number with a point and no other mark, if `mark` is its decimal mark. */
export function respellNumber(written: string, mark: DecimalMark): string | undefined {
  const text = written.trim().replace("−", "-");
  if (mark === ".") return WITH_POINT.test(text) ? text.replace(/[,'’\s]/g, "") : undefined;
  return WITH_COMMA.test(text) ? text.replace(/[.'’\s]/g, "").replace(",", ".") : undefined;
}

export function isNumberText(text: string): boolean {
  return (respellNumber(text, ".") ?? respellNumber(text, ",")) !== undefined;
}

/** A cell without what an amount has around its digits. */
export function withoutUnit(text: string): string {
  return /^-?\d[\d.,]*$/.test(text) ? text : splitAmount(text)?.digits ?? text;
}

/** The marks that some cell of a column can only be read with. A column that is mostly words shows none. */
export function marksShownBy(cells: readonly string[]): DecimalMark[] {
  const marks = new Set<DecimalMark>();
  let numbers = 0, others = 0;
  for (const cell of cells) {
    if (/^-?\d+$/.test(cell)) numbers++;
    if (/^-?\d+$|^\D*$/.test(cell)) continue;
    const text = withoutUnit(cell);
    const withPoint = respellNumber(text, ".") !== undefined;
    const withComma = respellNumber(text, ",") !== undefined && !IP_ADDRESS.test(text);
    if (withPoint !== withComma) marks.add(withPoint ? "." : ",");
    if (withPoint || withComma) numbers++;
    else others++;
  }
  return numbers > others ? [...marks] : [];
}
