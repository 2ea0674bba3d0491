/** Numbers as people write them: with a decimal point or comma, and marks between the thousands. */

import { InputError, quoted } from "../base/errors.ts";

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

/** A cell without the currency or percent sign at either end. */
export function withoutUnit(text: string): string {
  return text.replace(/^\s*\p{Sc}|[\p{Sc}%]\s*$/u, "");
}

/** The marks that some cell of a column can only be read with. A column that is mostly words shows none. */
export function marksShownBy(cells: readonly string[]): DecimalMark[] {
  const marks = new Set<DecimalMark>();
  let numbers = 0, others = 0;
  for (const text of cells.map(withoutUnit)) {
    const withPoint = respellNumber(text, ".") !== undefined;
    const withComma = respellNumber(text, ",") !== undefined && !IP_ADDRESS.test(text);
    if (withPoint !== withComma) marks.add(withPoint ? "." : ",");
    if (withPoint || withComma) numbers++;
    else if (/\d/.test(text)) others++;
  }
  return numbers > others ? [...marks] : [];
}

/** Reads a number by itself. `settle` is asked for the mark only if there are two readings. */
export function respellEitherWay(text: string, settle: () => DecimalMark | undefined): string | undefined {
  const withPoint = respellNumber(text, "."), withComma = respellNumber(text, ",");
  // Digits with several points are more often an address or a version than a number.
  if (withPoint === undefined) return text.includes(",") || settle() === "," ? withComma : undefined;
  if (withComma === undefined || withComma === withPoint) return withPoint;
  const mark = settle();
  if (mark) return mark === "." ? withPoint : withComma;
  throw new InputError(`${quoted(text)} could be ${withPoint} or ${withComma}`, {
    hint: "Name the decimal mark: --decimal . or --decimal ,",
  });
}
