/** Which of a table's last rows are totals, balances or notes. In doubt, none. */

import { quoted } from "../../base/errors.ts";
import { splitAmount } from "../../values/amounts.ts";
import { type DecimalMark, respellNumber } from "../../values/number-format.ts";
import { BALANCE_WORD, SUMMARY_WORD } from "./fast-checks.ts";
import { type CellKind, columnKinds, filledCells, isValue, kindsOf, type Note, type TableRow } from "./rows.ts";

export const MOST_FOOTER_ROWS = 150;
/** A row is judged by this many records above it. */
export const JUDGING_RECORDS = 40;

const TOTAL_WORD = "(?:sub-? ?)?(?:tota+l[est]?|totales|totaux)|(?:gesamt|zwischen|end)?summe|(?:ins)?gesamt" +
  "(?:ergebnis|betrag)?|summ?a?|somm?[ae]|razem|итого|всего|[合总總]計|[合总]计";
const WHAT_IS_ADDED = String.raw`g[eé]n[eé]ral|geral|amounts?|sum|due|value|credits?|debits?|(?:for|of|in) .*|\(.*\)`;
/** Labels that no record has. "Total Recall" is not one. */
const TOTAL = new RegExp(`^(?:(?:grand|overall|net) )?(?:${TOTAL_WORD})(?: (?:${WHAT_IS_ADDED}))?$|:$`, "i");
const BALANCE = new RegExp(
  "^(?:(?:opening|closing|beginning|starting|ending|final|previous|available|statement) balance|" +
    "balance (?:brought |carried )?(?:forward|[bc]/?f|as of|at|on)|" +
    "(?:anfangs|end|schluss|er[oö]ffnungs|begin|eind|alter |neuer )(?:saldo|kontostand)|kontostand|" +
    "saldo (?:final|inicial|iniziale|finale|anterior)|(?:nouveau|ancien) solde|solde (?:au|final|initial))(?!\\p{L})",
  "iu",
);
/** How notes, credits and rules start. */
const NOTE = /^(?:\p{L}[\p{L} ]{0,30}: |[*†©#]|\(c\)|\(?\d{1,2}\) |\[\d+\]|[-_=]{3,}|end of |copyright )/iu;

/** `sign`: it is no record. `odd`: it may be one, unless it stands among rows that are not. */
type Verdict = "record" | "odd" | "sign";

export function isBalance(cell: string): boolean {
  return BALANCE.test(cell.trim());
}

/**
 * `rows` are the last of a table, and with `isWhole` all its records. Where blank rows are records too, `endLine` is the
 * line after the last.
 */
export function findFooter(
  rows: readonly TableRow[],
  { isWhole, endLine }: { isWhole: boolean; endLine?: number },
): Note | undefined {
  for (let start = Math.max(1, rows.length - MOST_FOOTER_ROWS); start < rows.length; start++) {
    const first = rows[start];
    const isLikeLast = kindsOf(first).join() === kindsOf(rows[start - 1]).join();
    if (isLikeLast && !first.followsBlank && !first.cells.some((cell) => SUMMARY_WORD.test(cell))) continue;
    const body = new Body(rows.slice(0, start), isWhole), footer = rows.slice(start);
    if (body.judge(first) !== "sign" && !first.followsBlank && !body.lacksKey(first)) continue;
    if (footer.some((row) => body.judge(row) === "record") || !footer.some((row) => body.judge(row) === "sign")) {
      continue;
    }
    const count = endLine === undefined ? footer.length : endLine - first.line,
      label = first.cells.find((cell) => SUMMARY_WORD.test(cell));
    const text = quoted(label ?? filledCells(first)[0] ?? "");
    const what = label ? `a ${BALANCE_WORD.test(label) ? "balance" : "total"}` : "a footer";
    const message = count === 1
      ? `This row looks like ${what} (${text}), and is read as a record; --skip-footer 1 drops it`
      : `The last ${count} rows, from ${text} on, look like a footer, and are read as records; ` +
        `--skip-footer ${count} drops them`;
    return { message, line: first.line };
  }
}

/** The records above a possible footer. */
class Body {
  readonly #near: readonly TableRow[];
  readonly #kinds: readonly (CellKind | undefined)[];
  /** The columns that nearly every record fills. */
  readonly #usual: readonly number[];
  readonly #width: number;
  readonly #hasBlanks: boolean;

  constructor(private readonly records: readonly TableRow[], private readonly isWhole: boolean) {
    const near = this.#near = records.slice(-JUDGING_RECORDS);
    this.#kinds = columnKinds(near);
    this.#usual = [...this.#kinds.keys()].filter((column) =>
      near.filter((row) => isFilled(row, column)).length >= 0.75 * near.length
    );
    this.#width = Math.min(...near.map((row) => row.width));
    this.#hasBlanks = near.slice(1).some((row) => row.followsBlank);
  }

  /** Whether a row lacks the first cell that records have, such as their date. */
  lacksKey(row: TableRow): boolean {
    return this.#usual.length > 0 && !isFilled(row, this.#usual[0]);
  }

  judge(row: TableRow): Verdict {
    const kinds = kindsOf(row), first = kinds.findIndex((kind) => kind !== "empty");
    const gaps = this.#usual.filter((column) => !isFilled(row, column)).length;
    const isSparse = gaps > 0 && 2 * gaps >= this.#usual.length, isThin = isSparse || row.width < this.#width;
    const isMisplaced = (column: number): boolean => kinds[column] === "text" && this.#kinds[column] !== undefined;
    const isSetApart = row.followsBlank && !this.#hasBlanks;

    const at = row.cells.findIndex((cell, column) => kinds[column] === "text" && SUMMARY_WORD.test(cell));
    const isFuller = row.filled > this.#usual.length && kinds.some(isValue);
    // A label that records have too is a category.
    if (at >= 0 && this.#isNew(row, at)) {
      const label = row.cells[at].trim(), isTotal = TOTAL.test(label);
      if (isBalance(label) || isTotal && (at === first || gaps > 0) || isMisplaced(at) && at === first) return "sign";
      if (/^(balance|saldo|solde)$/i.test(label) && this.#kinds.includes("date")) return "sign";
      if (this.#addsUp(row) || !isFuller && kinds.includes("number") && (isSetApart || this.lacksKey(row))) {
        return "sign";
      }
    }
    if (isFuller) return "record";
    const isUnkeyed = isMisplaced(first) && first === (this.#usual[0] ?? 0) && this.#isNew(row, first);
    if (isUnkeyed && (gaps > 0 || !this.#near.some(({ width }) => width === row.width))) return "sign";
    if (kinds[first] === "text" && isThin && (isSetApart || this.#isNote(row, first))) return "sign";
    if (this.lacksKey(row) && !kinds.includes("text") && kinds.includes("number")) {
      const isAlwaysKeyed = this.#near.length === JUDGING_RECORDS && !this.#near.some((row) => this.lacksKey(row));
      if (isSetApart || this.#addsUp(row) || isAlwaysKeyed && isSparse && !this.isWhole) return "sign";
    }
    const isOfOtherKind = kinds.some((kind, column) => isValue(kind) && kind !== (this.#kinds[column] ?? kind));
    return isThin || at >= 0 || isOfOtherKind || this.lacksKey(row) || isMisplaced(first) ? "odd" : "record";
  }

  #isNew(row: TableRow, column: number): boolean {
    return !this.records.some(({ cells }) => cells[column] === row.cells[column]);
  }

  #isNote(row: TableRow, column: number): boolean {
    const text = row.cells[column].trim(), above = this.#near.map(({ cells }) => cells[column] ?? "");
    if (NOTE.test(text) && !above.some((cell) => NOTE.test(cell))) return !kindsOf(row).some(isValue);
    const words = (cell: string): number => cell.split(" ").length;
    const isLonger = words(text) > Math.max(...above.map(words)) + (row.width < this.#width ? 0 : 3);
    return isLonger && !kindsOf(row).some(isValue);
  }

  /** Whether a row's numbers are, most of them, the sums of their columns. */
  #addsUp(row: TableRow): boolean {
    if (!this.isWhole || this.records.length < 2) return false;
    const columns = [...row.cells.keys()].filter((column) => kindsOf(row)[column] === "number");
    const sums = columns.filter((column) =>
      ([".", ","] as const).some((mark) => {
        const terms = this.records.map(({ cells }) => amountOf(cells[column] ?? "", mark)).filter(Boolean);
        const total = amountOf(row.cells[column], mark);
        return terms.length > 1 && total !== 0 && Math.abs(terms.reduce((sum, term) => sum + term) - total) < 0.005;
      })
    );
    return sums.length > 0 && 2 * sums.length >= columns.length;
  }
}

function isFilled(row: TableRow, column: number): boolean {
  return (kindsOf(row)[column] ?? "empty") !== "empty";
}

function amountOf(cell: string, mark: DecimalMark): number {
  const { digits = cell, isNegative = false } = splitAmount(cell) ?? {};
  return Number(respellNumber(digits, mark) ?? 0) * (isNegative ? -1 : 1);
}
