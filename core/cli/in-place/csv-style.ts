/** How one delimited file spells its cells, learnt from the file, so that what no command changed comes back the same. */

import { decodeText } from "../../base/cells.ts";
import { quoted, UsageError } from "../../base/errors.ts";
import type { Dialect } from "../../formats/csv/dialect.ts";
import type { TableLayout } from "../../formats/csv/layout.ts";
import type { ParsedRow } from "../../formats/csv/parsed-row.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import type { WriteOptions } from "../../io/options.ts";
import { wouldLose } from "./rewriting.ts";

/** Writers decide on quotes by these: all cells, all but numbers, all but empty ones, or only where they must. */
const Kind = { empty: 0, number: 1, text: 2, holdsQuote: 3 } as const;
/** For each kind, the kinds whose quoting it follows where a file has no such cell. */
const LIKE = [[0, 1], [1, 2], [2, 1], [3]];
const NUMBER = /^[+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?$/i;
const MOST_EXCEPTIONS = 500_000;
const NO_WAY = "This file has no way to quote a delimiter or a line break";

interface ColumnStyle {
  /** By kind, what its first such cell opens with: nothing, a quote, or `="`. */
  readonly openers: (string | undefined)[];
  /** The cells that are spelled otherwise, by their text. */
  readonly exceptions: Map<string, string>;
}

const newStyle = (): ColumnStyle => ({ openers: [], exceptions: new Map() });

export class CsvStyle {
  lineEnd = "\n";
  endsLastLine = true;
  /** Whether records of empty cells are written with nothing but delimiters. */
  hasBlankRows = false;
  readonly #dialect: Dialect;
  readonly #delimiter: string;
  readonly #quote?: string;
  readonly #header = newStyle();
  readonly #columns: ColumnStyle[];
  /** What follows a delimiter, as in `a, b`. */
  #padding?: string;
  #exceptionCount = 0;
  #hasQuotes = false;

  constructor(private readonly layout: TableLayout) {
    const { delimiter, quote } = this.#dialect = layout.dialect;
    this.#delimiter = String.fromCharCode(delimiter);
    this.#quote = quote === undefined ? undefined : String.fromCharCode(quote);
    this.#columns = layout.schema.map(newStyle);
  }

  learnHeader(row: ParsedRow): void {
    this.#learn(row, () => this.#header);
  }

  learnRecord(row: ParsedRow): void {
    // tk's own `"",` only says that the row is not blank.
    let filled = 0;
    while (filled < row.cellCount && row.isEmpty(filled)) filled++;
    if (filled < row.cellCount) this.#learn(row, (cell) => this.#columns[cell]);
  }

  #learn(row: ParsedRow, styleOf: (cell: number) => ColumnStyle | undefined): void {
    const { bytes, cellCount } = row;
    for (let cell = 0, start = row.rowStart, end; cell < cellCount; cell++, start = end + 1) {
      const isLast = cell + 1 === cellCount, style = styleOf(cell);
      end = isLast
        ? row.rowStart + row.rowLength
        : bytes.lastIndexOf(this.#dialect.delimiter, row.startOf(cell + 1) - 1);
      if (!style) return;
      const text = row.text(cell),
        isBare = start === row.startOf(cell) && !this.#dialect.trim && !this.#dialect.backslash;
      let written = isBare ? text : decodeText(bytes, start, end);
      if (cell > 0 && this.#dialect.trim && written.startsWith(this.#padding ??= /^ ?/.exec(written)![0])) {
        written = written.slice(this.#padding.length);
      }
      const opener = !row.isQuoted(cell) ? "" : (/^\s*=/.test(written) ? "=" : "") + this.#quote;
      const kind = this.#kindOf(text), isFree = !this.#needsQuotes(text);
      this.#hasQuotes ||= opener !== "";
      if (isFree) style.openers[kind] ??= opener;
      if (this.#spell(text, style.openers[kind] ?? "") === written) continue;
      const at = { source: this.layout.source, line: row.line };
      // To a database, one is null and the other is text.
      if (text === "" && opener !== style.openers[kind]) {
        throw wouldLose('the difference between "" and an empty cell', at);
      }
      if (style.exceptions.has(text)) continue;
      if (++this.#exceptionCount > MOST_EXCEPTIONS) throw wouldLose("its quoting, which follows no rule", at);
      style.exceptions.set(text, written);
    }
  }

  async *write(records: BatchStream, { crlf, noOutHeader }: WriteOptions): AsyncGenerator<string, void> {
    const { schema, hasRowNames } = this.layout, lineEnd = crlf ? "\r\n" : this.lineEnd;
    const names = records.schema.map(({ name }) => name), separator = this.#delimiter + (this.#padding ?? "");
    const byName = Map.groupBy(this.#columns, (_, column) => schema[column].name), usual = this.#usualStyle();
    const spellers = names.map((name, column) => {
      // With as many columns as before, an unknown name in an old one's place is that one renamed.
      const isRenamed = names.length === schema.length && !names.includes(schema[column].name);
      return this.#speller(byName.get(name)?.shift() ?? (isRenamed ? this.#columns[column] : usual), usual);
    });
    let hasStarted = false;
    const line = (cells: string[]): string => {
      if (!this.hasBlankRows && this.#quote && !cells.some(Boolean)) cells[0] = this.#quote.repeat(2);
      const text = cells.join(separator), before = hasStarted ? lineEnd : "";
      hasStarted = true;
      return this.endsLastLine ? text + lineEnd : before + text;
    };
    if (!noOutHeader && names.length > 0) {
      const cells = names.slice(hasRowNames && names[0] === "" ? 1 : 0).map(this.#speller(this.#header, usual));
      if (cells.includes(undefined)) {
        throw new UsageError(`${NO_WAY} in a name`, { at: { source: this.layout.source } });
      }
      yield line(cells as string[]);
    }
    for await (const batch of records) {
      const columns = spellers.map((spell, column) =>
        batch.strings(column).map((text, row) => {
          const written = spell(text);
          if (written !== undefined) return written;
          throw batch.error(`${NO_WAY}, as in ${quoted(text)}`, row, column, "Write to another file with -o");
        })
      );
      let text = "";
      for (let row = 0; row < batch.length; row++) text += line(columns.map((cells) => cells[row]));
      yield text;
    }
  }

  /** For a new column: a kind of cell is quoted if every column that has such a cell quotes it. */
  #usualStyle(): ColumnStyle {
    const openers = Object.values(Kind).map((kind) => {
      const seen = this.#columns.flatMap(({ openers }) => openers[kind] ?? []);
      return seen.length === 0 ? undefined : seen.includes("") ? "" : this.#quote;
    });
    return { openers, exceptions: new Map() };
  }

  #speller({ openers, exceptions }: ColumnStyle, usual: ColumnStyle): (text: string) => string | undefined {
    const byKind = LIKE.map((kinds, kind) =>
      kinds.map((like) => openers[like] ?? usual.openers[like]).find((opener) => opener !== undefined) ??
        (kind === Kind.holdsQuote ? this.#quote ?? "" : "")
    );
    return (text) =>
      (exceptions.size > 0 ? exceptions.get(text) : undefined) ?? this.#spell(text, byKind[this.#kindOf(text)]);
  }

  #kindOf(text: string): number {
    if (text === "") return Kind.empty;
    return NUMBER.test(text) ? Kind.number : this.#quote && text.includes(this.#quote) ? Kind.holdsQuote : Kind.text;
  }

  #needsQuotes(text: string): boolean {
    const { trim, strict, formulaText } = this.#dialect;
    return text.includes(this.#delimiter) || /[\r\n]/.test(text) || trim !== undefined && /^[ \t]|[ \t]$/.test(text) ||
      this.#quote !== undefined &&
        (strict || formulaText ? text.includes(this.#quote) : text.startsWith(this.#quote));
  }

  /** Undefined if the dialect cannot hold the text. */
  #spell(text: string, opener: string): string | undefined {
    const quote = this.#quote, { backslash } = this.#dialect;
    // MySQL's and PostgreSQL's null.
    if (backslash && text === "\\N") return text;
    if (backslash) text = text.replaceAll("\\", "\\\\");
    if (opener === "" && !this.#needsQuotes(text)) return text;
    if (backslash && opener === "" && !this.#hasQuotes) {
      const letters: Record<string, string> = { "\n": "n", "\r": "r", "\t": "t" };
      const needsEscape = (character: string): boolean => `\r\n${this.#delimiter}${quote ?? ""}`.includes(character);
      return text.replace(
        /[^]/g,
        (character) => needsEscape(character) ? `\\${letters[character] ?? character}` : character,
      );
    }
    if (quote === undefined) return text.includes(this.#delimiter) || /[\r\n]/.test(text) ? undefined : text;
    return (opener || quote) + text.replaceAll(quote, () => (backslash ? "\\" : quote) + quote) + quote;
  }
}
