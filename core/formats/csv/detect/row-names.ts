import { columnKinds, isTyped, isValue, kindsOf } from "../../table/rows.ts";
import { type Dialect, SPACE } from "../dialect.ts";
import type { SampledRow } from "./rows.ts";

const TAB = 9;

/** R writes a name, or a number in quotes, before each record, and nothing over them. */
export function hasRowNames([header, ...body]: readonly SampledRow[], { delimiter }: Dialect): boolean {
  if (body.length === 0 || body.some((row) => row.width !== header.width + 1)) return false;
  const read = body.filter(({ cells }) => cells.length > 0), names = read.map(({ cells }) => cells[0]);
  if (!read.some((row) => row.usedWidth === row.width && row.cells.at(-1)!.trim()) || header.filled < header.width) {
    return false;
  }
  if (names.includes("") || new Set(names).size < names.length || kindsOf(header).some(isValue)) return false;
  if (header.quoted === header.width && read.every(({ text }) => text[0] === '"')) {
    return header.width > 1 || body.length > 1;
  }
  const kinds = columnKinds(read), hasValues = kinds.slice(1).some(Boolean);
  if (body.length < 2) return false;
  if (delimiter === TAB || delimiter === SPACE) {
    const areNames = !names.some(isTyped) || header.width > 1 && names.every((name, row) => name === `${row + 1}`);
    return areNames &&
      (delimiter === TAB ? header.width > 1 || hasValues : header.width > 1 && kinds.slice(1).every(Boolean));
  }
  // Elsewhere, the extra cell may be the end of `12,50` or of `Smith, Ann`, which lacks its quotes.
  const isSplit = read.every(({ text, spaced }) => spaced > 0 || /\d,\d\d$|\d,\d{3}\b/.test(text));
  return header.width > 1 && !names.some(isTyped) && hasValues && !isSplit;
}
