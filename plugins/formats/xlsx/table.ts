import { type ReadOptions, UsageError } from "tk";
import type { TableFinding, TableRow } from "tk/internal";
import type { SheetColumns } from "./columns.ts";
import type { Cell } from "./sheet.ts";

interface SheetRow {
  readonly line: number;
  readonly cells: readonly Cell[];
  readonly followsBlank: boolean;
}

/** Sorts a sheet's rows into preamble, header, records and footer, by the rules for text. The records go to `columns`. */
export class SheetTable {
  /** The rows of the header, or undefined until the first rows have settled which those are. */
  #header?: SheetRow[];
  /** The rows that were dropped under the header. */
  #underHeader: SheetRow[] = [];
  /** The first rows, and later the last: those that it is too early to pass on. */
  #held: SheetRow[] = [];
  /** Which of the header's rows would go on with a repeat. */
  #nextRepeated = 0;
  #hasWarnedOfRepeat = false;
  #lastAdded = 0;
  #lastTaken?: number;
  #hasStopped = false;
  /** The table's first column in the sheet, and its width, as its first rows show them. */
  #left = 0;
  #width = 0;
  /** The rows above the table. */
  skippedLines = 0;
  /** The first and the last row whose merged cells would be missed. */
  readonly extent = { top: Infinity, bottom: 0 };

  constructor(
    private readonly finding: TableFinding,
    private readonly columns: SheetColumns,
    private readonly options: ReadOptions,
    private readonly source: string,
    private readonly fill: (row: number, cells: readonly Cell[]) => readonly Cell[] = (_, cells) => cells,
  ) {
    if (options.noHeader && options.headerRows) throw new UsageError("--no-header cannot go with --header-rows");
  }

  add(line: number, cells: readonly Cell[]): void {
    const { skipLines = 0, skipAfterHeader = 0, trim } = this.options;
    if (line <= skipLines) return;
    if (trim) cells = cells.map((cell) => ({ ...cell, text: cell.text.trim() }));
    const row = { line, cells, followsBlank: this.#lastAdded > 0 && line > this.#lastAdded + 1 };
    this.#lastAdded = line;
    if (this.#header) this.#take(row);
    else if (
      this.#held.push(row) >= this.finding.HEAD_ROWS + this.finding.headerRowCount(this.options) + skipAfterHeader
    ) this.#findHeader();
  }

  /** Passes on the last records, and gives the name of each column that has one, by its place in the sheet. */
  finish(): Map<number, string> {
    if (!this.#header) this.#findHeader();
    const { skipFooter, blankRows } = this.options, held = this.#held;
    if (skipFooter === undefined && this.#width > 1) {
      const rows = held.filter(({ cells }) => cells.length > 0).map((row) => this.#tableRow(row));
      const endLine = blankRows === "keep" && held.length > 0 ? held.at(-1)!.line + 1 : undefined;
      this.#tell(this.finding.findFooter(rows, { isWhole: this.extent.bottom === 0, endLine }));
    }
    this.#release(skipFooter ?? 0);
    const header = this.#header!, places = header.flatMap(({ cells }) => cells.map(({ column }) => column));
    const names = header.length === 0 ? [] : this.finding.joinHeaderRows(header.map(({ cells }) => textsOf(cells, 0)));
    return new Map(places.map((place) => [place, names[place]]));
  }

  #findHeader(): void {
    const { options } = this, head = this.#held.splice(0), wide = head.filter(({ cells }) => cells.length > 1);
    this.#left = Math.min(...(wide.length > 0 ? wide : head).map(({ cells }) => cells[0].column));
    this.#width = Math.max(0, ...head.map(({ cells }) => cells.at(-1)!.column + 1 - this.#left));
    // A sheet does not say how far a row is padded. One cell is taken as a line of its own, as a title is.
    const rows = head.map((row) => this.#tableRow(row));
    const lines = rows.map((row) => row.filled === 1 ? { ...row, width: 1 } : row),
      start = this.finding.countPreamble(lines, options);
    this.skippedLines = head.length > 0 ? head[start].line - 1 : options.skipLines ?? 0;
    if (start > 0) this.#tell(this.finding.describePreamble(rows.slice(0, start), rows[start], this.skippedLines));
    this.#tell(this.finding.doubtHeader(rows.slice(start), options, -1));

    const nameRows = this.finding.headerRowCount(options), table = head.slice(start);
    this.#header = table.splice(0, nameRows);
    this.#underHeader = table.splice(0, options.skipAfterHeader ?? 0);
    // The rows of a header of several are joined, which sees to their merged cells.
    if (nameRows === 1) this.#header = this.#header.map((row) => ({ ...row, cells: this.fill(row.line, row.cells) }));
    this.extent.top = (nameRows === 1 ? this.#header[0] : table[0])?.line ?? Infinity;
    this.#lastTaken = (this.#underHeader.at(-1) ?? this.#header.at(-1))?.line;
    for (const row of table) this.#take(row);
  }

  #take(row: SheetRow): void {
    const { blankRows, skipFooter = 0 } = this.options, firstBlank = (this.#lastTaken ?? row.line) + 1;
    this.#lastTaken = row.line;
    this.#hasStopped ||= blankRows === "stop" && firstBlank < row.line;
    if (this.#hasStopped) return;
    const mostHeld = Math.max(skipFooter, this.finding.MOST_FOOTER_ROWS + this.finding.JUDGING_RECORDS);
    const hold = (held: SheetRow): unknown => this.#held.push(held) > 2 * mostHeld && this.#release(mostHeld);
    for (let line = firstBlank; blankRows === "keep" && line < row.line; line++) {
      hold({ line, cells: [], followsBlank: false });
    }
    if (!this.#dropsAsRepeat(row)) hold(row);
  }

  #dropsAsRepeat({ line, cells }: SheetRow): boolean {
    const header = this.#header!,
      repeatsRow = (of?: SheetRow): boolean =>
        of?.cells.length === cells.length &&
        of.cells.every(({ column, text }, at) => cells[at].text === text && cells[at].column === column);
    if (this.options.skipRepeatedHeaders) {
      const next = this.#nextRepeated;
      const matched = next > 0 && repeatsRow(header[next] ?? this.#underHeader[next - header.length])
        ? next
        : repeatsRow(header[0])
        ? 0
        : -1;
      this.#nextRepeated = matched + 1;
      return matched >= 0;
    }
    if (this.#hasWarnedOfRepeat || cells.length < 2 || !repeatsRow(header[0])) return false;
    this.#hasWarnedOfRepeat = cells.some(({ type }) => type === "string");
    if (this.#hasWarnedOfRepeat) this.#tell({ message: this.finding.REPEATED_HEADER, line });
    return false;
  }

  /** Passes on all the rows that are held but the last `kept`. */
  #release(kept: number): void {
    for (const { line, cells } of this.#held.splice(0, this.#held.length - kept)) {
      this.columns.append(line, this.fill(line, cells));
      this.extent.bottom = line;
    }
  }

  #tableRow({ line, cells, followsBlank }: SheetRow): TableRow {
    const texts = textsOf(cells, Math.min(this.#left, cells[0].column)), width = Math.max(this.#width, texts.length);
    const read = Array.from(
      { length: Math.min(width, this.finding.MOST_READ_CELLS) },
      (_, column) => texts[column] ?? "",
    );
    const usedWidth = texts.findLastIndex(Boolean) + 1;
    return { line, followsBlank, width, usedWidth, filled: texts.filter(Boolean).length, cells: read };
  }

  #tell(note?: { message: string; line: number }): void {
    if (note) this.options.warn?.(note.message, { source: this.source, line: note.line });
  }
}

/** The text of each cell from the column `left` on. */
function textsOf(cells: readonly Cell[], left: number): string[] {
  const texts = new Array<string>(cells.at(-1)!.column + 1 - left).fill("");
  for (const { column, text } of cells) texts[column - left] = text;
  return texts;
}
