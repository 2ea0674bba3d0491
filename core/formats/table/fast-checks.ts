/** What every run asks of a table's first and last rows. The rest of this folder is loaded only if they fail. */

import type { ReadOptions } from "../../io/options.ts";
import { isUsualMarker } from "../../values/missing.ts";

type Texts = readonly string[];

/** Any label of a total or a balance has one of these, and so have some honest cells. */
export const SUMMARY_WORD =
  /tota+[lu]|\bsum|summe|som[am]|gesamt|balance|sald[oi]|solde|kontostand|^all\b|\bcount\b|overall|average|mean\b|razem|итог|всего|[合总總]計|[合总]计/i;
export const BALANCE_WORD = /balance|sald[oi]|solde|kontostand/i;
/** Likewise for numbers, dates and addresses. A short code such as `07K` is none. */
const VALUE = /^(?!\d{1,2}[a-z]\w?$)(?:[a-z]{1,9}[ .$-])?[^a-z]*\d|@|:\/\/|^(?:true|false)$/i;

/** How many rows hold names. */
export function headerRowCount({ headerRows, noHeader, fields }: ReadOptions): number {
  return headerRows ?? (noHeader || fields !== undefined ? 0 : 1);
}

/** Whether `names` are surely the header, and `first` surely records like the `later` ones. */
export function isPlainStart(names: Texts, first: readonly Texts[], later: readonly Texts[]): boolean {
  if (names.some((name) => VALUE.test(name) || name.includes(": ")) || new Set(names).size < names.length) return false;
  if (first[0]?.some((cell) => BALANCE_WORD.test(cell))) return false;
  return later.every((record) => {
    const columns = [...record.keys()].filter((column) => VALUE.test(record[column]));
    return first.every((row) => {
      const cells = columns.map((column) => row[column]).filter((cell) => cell !== "" && !isUsualMarker(cell));
      return 2 * cells.filter((cell) => VALUE.test(cell)).length > cells.length || cells.length === 0;
    });
  });
}

/** Whether the last row is surely a record like the first. */
export function isPlainEnd(first: Texts, last: Texts): boolean {
  const shapeOf = (cells: Texts): string => cells.map((cell) => cell.trim() && VALUE.test(cell)).join();
  const isFull = 2 * last.filter(Boolean).length > Math.max(last.length, 2);
  return isFull && shapeOf(first) === shapeOf(last) && !last.some((cell) => SUMMARY_WORD.test(cell));
}

export const REPEATED_HEADER =
  "This row repeats the header, and is read as a record; --skip-repeated-headers drops all such rows";
