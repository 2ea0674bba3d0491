/** Finds a dialect by reading a sample in each one that it could have. Of equally good readings, the plainest wins. */

import { decodeText, encodeText } from "../../../base/cells.ts";
import { quoted } from "../../../base/errors.ts";
import { limitsOf } from "../../../base/limits.ts";
import type { ReadOptions } from "../../../io/options.ts";
import { respellNumber, withoutUnit } from "../../../values/number-format.ts";
import { doubtHeader, doubtWidth } from "../../table/doubts.ts";
import { headerRowCount } from "../../table/fast-checks.ts";
import { describePreamble } from "../../table/header.ts";
import { hasNames } from "../../table/names.ts";
import { type Note, usualWidth } from "../../table/rows.ts";
import { findCutting, findRuledCutting, givenCutting } from "../aligned/mod.ts";
import { asksForCutting, type Dialect, FORMULA_QUOTE, SPACE } from "../dialect.ts";
import type { Guess, Sample } from "../guess.ts";
import { refuseMarkup } from "./markup.ts";
import { DELIMITERS, Reading } from "./reading.ts";

const TAB = 9, APOSTROPHE = 39, COMMA = 44, SEMICOLON = 59;
const SEPARATOR_LINE = /^"?sep=([\t -!#-~])"?[,;\t]*(?:\r\n|\n\r|\r|\n|$)/i;
/** What a reading must gain to beat a plainer one. */
const MARGIN = 1e-9;

export function detect(whole: Sample, given: Dialect, options: ReadOptions, canGrow: boolean): Guess | undefined {
  const plain = { dialect: given, titleBytes: 0, titleLines: 0, notes: [] };
  if (asksForCutting(options)) {
    const cutting = givenCutting(whole, options);
    return cutting && { ...plain, cutting };
  }
  if (options.strict) {
    const { all } = new Reading(whole, given, { ...options, skipLines: 0, comment: "" });
    return { ...plain, notes: [doubtHeader(all, options, options.skipLines ?? 0) ?? []].flat() };
  }
  if (options.delimiter === undefined) refuseMarkup(whole.bytes);
  const ruled = options.delimiter === undefined ? findRuledCutting(whole, options) : undefined;
  if (ruled) return { ...plain, cutting: ruled };

  const startsAtRecords = [options.delimiter, options.skipLines, options.fields].every((given) => given !== undefined);
  const start = startsAtRecords ? "" : decodeText(whole.bytes.subarray(0, 1024));
  const [separatorLine = "", named] = SEPARATOR_LINE.exec(start) ?? [];
  if (named && options.delimiter === undefined) {
    given = { ...given, delimiter: named.charCodeAt(0) };
    options = { ...options, delimiter: named };
  }
  const sample = { ...whole, bytes: whole.bytes.subarray(encodeText(separatorLine).length) };
  const detector = new Detector(sample, given, options), reading = detector.bestReading();
  const { all, table: { rows: [first], hasComments } } = reading;
  if (!sample.isWhole && (canGrow ? all.length < 3 : mayYetBeTitle(reading, options))) return undefined;

  const cutting = options.delimiter === undefined && mayBeAligned(reading) ? findCutting(sample, options) : undefined;
  if (cutting) return { ...plain, cutting };

  const linesBefore = named ? 1 : 0, hasTitle = first !== all[0] && first !== undefined;
  const notes: Note[] = detector.notes.map((message) => ({ message, line: first?.line ?? 0 }));
  if (hasTitle) notes.unshift(describePreamble(all.slice(0, all.indexOf(first)), first, first.line));
  if (reading.hasRowNames) notes.push({ message: ROW_NAMES, line: first.line });
  const usualWidth = options.onError === "keep" && !reading.hasRowNames ? widthDespiteHeader(reading) : undefined;
  const width = usualWidth! <= limitsOf(options).maxColumns ? usualWidth : undefined;
  if (width && !options.noHeader && options.fields === undefined) {
    const message = `The header has ${first.width} cells, and is made to fit the rows' ${width}`;
    notes.push({ message, line: first.line });
  }
  const linesAbove = linesBefore + (options.skipLines ?? 0), { rows } = reading.table;
  const isWidthSettled = reading.hasRowNames || width || options.onFault || options.fields !== undefined ||
    options.skipLines !== undefined || headerRowCount(options) > 1;
  const doubt = (isWidthSettled ? undefined : doubtWidth(rows, linesAbove)) ??
    (reading.hasRowNames ? undefined : doubtHeader(rows, options, linesAbove));
  if (doubt) notes.push(doubt);
  return {
    dialect: hasComments ? { ...reading.dialect, comment: "#", commentIsGuess: true } : reading.dialect,
    titleBytes: whole.bytes.length - sample.bytes.length + (hasTitle ? first.offset : 0),
    titleLines: linesBefore + (hasTitle ? first.line : 0),
    width,
    ...reading.hasRowNames && { hasRowNames: true },
    notes: notes.map(({ message, line }) => ({ message, line: linesBefore + line })),
  };
}

const ROW_NAMES = 'The header is one cell short, so the first column is read as row names, and is named ""; ' +
  "--fields with --header-rows 1 gives other names";

/** Whether no delimiter makes a convincing table. */
function mayBeAligned({ dialect, width, regularity, table, quotedCells }: Reading): boolean {
  if (dialect.delimiter !== SPACE) return width === 1 || regularity < 0.5;
  return quotedCells === 0 && (regularity < 1 || table.titleRows > 0);
}

/** Whether all that a live source has sent could be titles and a header. Waiting then holds back no record. */
function mayYetBeTitle({ all, table: { rows }, width }: Reading, options: ReadOptions): boolean {
  if (all.every((row) => row.text.startsWith("# "))) return options.comment === undefined || all.length === 0;
  if (options.noHeader || options.fields !== undefined || options.skipLines !== undefined) return false;
  if (rows.length === 1) return width === 1 && /[ #]/.test(rows[0].text);
  return rows.length === 2 && rows[1].usedWidth > width && hasNames(rows[1]);
}

/** The width of nearly all rows, if the first has lost a delimiter or gained one. */
function widthDespiteHeader({ body, table: { rows: [first] } }: Reading): number | undefined {
  const width = usualWidth(body), usual = body.filter((row) => row.width === width);
  if (usual.length < Math.max(2, 0.8 * body.length)) return undefined;
  if (first.width > width) return first.filled === width ? width : undefined;
  return usual.some((row) => row.usedWidth > first.width) ? width : undefined;
}

class Detector {
  /** Guesses that the user should know of. */
  readonly notes: string[] = [];
  readonly #text: string;

  constructor(private readonly sample: Sample, private readonly given: Dialect, private readonly options: ReadOptions) {
    this.#text = decodeText(sample.bytes);
  }

  bestReading(): Reading {
    const best = this.options.delimiter === undefined ? this.#bestDelimiter() : this.#bestQuoting(this.given);
    return this.#withFormulaText(best) ?? this.#withoutQuotes(best) ?? best;
  }

  #read(dialect: Dialect): Reading {
    return new Reading(this.sample, dialect, this.options);
  }

  #bestDelimiter(): Reading {
    const [plainest, ...others] = DELIMITERS.map(({ character }) => character)
      .filter((delimiter, index) => index === 0 || this.#text.includes(delimiter))
      .filter((delimiter) => delimiter.charCodeAt(0) !== this.given.quote)
      .map((delimiter) => this.#bestQuoting({ ...this.given, delimiter: delimiter.charCodeAt(0) }));
    const best = others.filter(({ width }) => width > 1)
      .reduce((best, other) => other.score > best.score + MARGIN ? other : best, plainest);
    if (best.width === 1) return this.#withDecimalCommas(best) ?? this.#notOneColumn(others) ?? best;
    if (best !== plainest && plainest.width > 1 && plainest.regularity === 1 && plainest.table.titleRows === 0) {
      this.notes.push(
        `Cells are taken to be separated by ${nameOf(best)}, though commas would fit too; see --delimiter`,
      );
    } else if (best.width === 2 && best.prior < 1) {
      this.notes.push(`Cells are taken to be separated by ${nameOf(best)}; for one column, give -d ,`);
    }
    return best;
  }

  /** One name over numbers such as `12,50`. A spreadsheet that writes those would put semicolons between its cells. */
  #withDecimalCommas({ dialect, body }: Reading): Reading | undefined {
    const { noHeader, fields, onFault, onError } = this.options, split = body.filter(({ width }) => width > 1);
    if (noHeader || fields !== undefined || onFault || onError || this.#text.includes(";")) return undefined;
    // A stray comma, or rows of single digits, are more likely damage.
    const isUsual = 4 * split.length >= body.length && split.some(({ text }) => /\d\d/.test(text));
    if (!isUsual || split.some(({ text }) => respellNumber(withoutUnit(text), ",") === undefined)) return undefined;
    this.notes.push(
      "Read as one column of numbers with decimal commas, since the header has one name; see --delimiter",
    );
    return this.#read({ ...dialect, delimiter: SEMICOLON });
  }

  /** A better reading of what has no delimiter in its first row. */
  #notOneColumn(others: readonly Reading[]): Reading | undefined {
    const even = others.find(({ body }) =>
      body.length > 1 && body.every(({ width }) => width > 1 && width === body[0].width)
    );
    // A header that is a cell short: reading on gives the error.
    if (even?.dialect.delimiter === TAB) return even;
    const spaced = this.#text.includes(" ")
      ? ([this.given.trim ?? "start", this.given.trim] as const)
        .map((trim) => this.#bestQuoting({ ...this.given, delimiter: SPACE, trim }))
        .find((reading) => reading.hasColumnsOfWords)
      : undefined;
    if (spaced?.width === 2) this.notes.push("Cells are taken to be separated by spaces; for one column, give -d ,");
    if (even && !spaced) {
      this.notes.push(`Read as one column, since the first row has no ${nameOf(even)}; see --delimiter`);
    }
    return spaced;
  }

  /** The best of the quotes, escapes and spacing that the sample has any sign of. */
  #bestQuoting(plain: Dialect): Reading {
    const { options } = this, delimiter = String.fromCharCode(plain.delimiter);
    let best = this.#read(plain);
    const attempt = (change: Partial<Dialect>, isMarked?: (reading: Reading) => boolean): void => {
      const reading = this.#read({ ...best.dialect, ...change }), gain = reading.regularity - best.regularity;
      if (gain > MARGIN || (gain > -MARGIN && reading.width > 1 && isMarked?.(reading))) best = reading;
    };
    const tryBackslash = (quote: string): void => {
      const isShown = this.#text.includes(`\\${quote}`) || this.#text.includes(`\\${delimiter}`);
      if (options.escape === undefined && !best.dialect.backslash && isShown) attempt({ backslash: true });
    };
    const maySpace = options.delimiter === undefined && !plain.trim && [COMMA, SEMICOLON].includes(plain.delimiter);
    if (maySpace && this.#text.includes(`${delimiter} `)) {
      attempt(
        { trim: "start" },
        ({ table: { rows } }) =>
          rows[0].spaced > 0 && rows[0].unspaced === 0 && !rows[0].text.includes(` ${delimiter}`) &&
          rows.filter((row) => row.unspaced === 0).length >= 0.9 * rows.length,
      );
    }
    tryBackslash(plain.quote === undefined ? delimiter : String.fromCharCode(plain.quote));
    if (options.quote === undefined && /(^|[\t;|, ])'/m.test(this.#text)) {
      const backslash = best.dialect.backslash || (options.escape === undefined && this.#text.includes("\\'"));
      const hasDoubleQuotes = best.quotedCells > 0;
      attempt(
        { quote: APOSTROPHE },
        ({ table: { rows: [first] } }) => !hasDoubleQuotes && 2 * first.quoted >= first.filled,
      );
      if (backslash !== best.dialect.backslash) attempt({ quote: APOSTROPHE, backslash });
    }
    return best;
  }

  /** The reading in which `="0417"` is text, if some column has nothing else. */
  #withFormulaText({ dialect, body, table: { rows } }: Reading): Reading | undefined {
    if (this.options.quote !== undefined || !this.#text.includes(FORMULA_QUOTE)) return undefined;
    const read = (body.length > 0 ? body : rows).filter(({ cells, filled }) =>
      cells.length > 0 && filled > rows[0].filled / 2
    );
    const isShown = rows[0]?.cells.some((_, column) => {
      const cells = read.map(({ cells }) => cells[column]?.trimStart()).filter(Boolean);
      // A delimiter inside may have cut the formula short.
      return cells.length > 0 && cells.every((cell) => /^="[^"]*"?$/.test(cell));
    });
    if (!isShown) return undefined;
    this.notes.push(`Cells such as ="0417" are read as the text inside; --quote '"' keeps them as they are written`);
    return this.#read({ ...dialect, formulaText: true });
  }

  /** The reading with no quotes, if they are more often wrong than right and the table is regular without them. */
  #withoutQuotes(reading: Reading): Reading | undefined {
    // In a file with commas, a quote that is never closed is damage. With tabs or pipes it is often just text.
    const counts = (fault?: string): boolean =>
      fault === "stray quote" || (fault !== undefined && ![COMMA, SEMICOLON].includes(reading.dialect.delimiter));
    const faults = reading.table.rows.filter((row) => counts(row.fault) && !/" +($|[,;\t|])/.test(row.text)).length;
    if (this.options.quote !== undefined || faults < 2 || reading.quotedCells > 0) return undefined;
    const unquoted = this.#read({ ...reading.dialect, quote: undefined });
    if (unquoted.regularity < 1) return undefined;
    this.notes.push("Quotes here do not enclose cells, and are read as text; see --quote");
    return unquoted;
  }
}

function nameOf({ dialect }: Reading): string {
  return quoted(String.fromCharCode(dialect.delimiter));
}
