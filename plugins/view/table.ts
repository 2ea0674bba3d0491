import { type Batch, defineFormat, isNumeric, type RecordStream, type Schema, type WriteOptions } from "tk";
import { type ColumnNeeds, fitColumns, GAP, MORE_COLUMNS } from "./table-layout.ts";
import { harmless, looksNumeric, type Paint, painter, Ruler, shownCells } from "./text.ts";

export default defineFormat({ summary: "Aligned columns for reading; the default on a terminal", write: writeTable });

/** With no width to fit, one long cell still must not pad every other row to its length. */
const WIDEST_PADDING = 200;
const PIECE_LENGTH = 1 << 20;

async function* writeTable(records: RecordStream, options: WriteOptions): AsyncGenerator<string> {
  if (records.schema.length === 0) return;
  const table = new Table(records.schema, options);
  for await (const batch of records) yield* table.lines(batch);
  yield* table.lines();
  const hidden = records.schema.length - table.shownCount;
  if (hidden > 0) {
    options.warn?.(`${hidden} of ${records.schema.length} columns did not fit; --width 0 or --to csv shows them all`);
  }
}

/** Encoding text takes twice its size for a moment, so long text is given a little at a time. */
function* inPieces(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    if (text.codePointAt(end - 1)! > 0xffff) end++;
    yield text.slice(start, end);
  }
}

/** Lays out each batch as it comes. Columns only ever widen, and the header is shown again when they do. */
class Table {
  readonly #ruler = new Ruler();
  readonly #names: string[];
  readonly #paint: Paint;
  readonly #room: number;
  readonly #columns: (ColumnNeeds & { isDecided: boolean })[];
  #widths: number[] = [];

  constructor(schema: Schema, private readonly options: WriteOptions) {
    this.#names = schema.map(({ name }) => options.noOutHeader ? "" : harmless(name));
    this.#paint = painter(options.color);
    this.#room = options.width || Infinity;
    this.#columns = schema.map(({ type }) => ({
      cells: 0,
      name: 0,
      isNumeric: isNumeric(type),
      isDecided: type !== "string",
    }));
  }

  get shownCount(): number {
    return this.#widths.length;
  }

  /** A batch's lines, after the header if that is due. */
  async *lines(batch?: Batch): AsyncGenerator<string> {
    await this.#ruler.prepare(this.#names);
    // No more columns than this could be shown, so the rest are never decoded.
    const cells = this.#columns.slice(0, this.#room).map((_, column) => batch ? shownCells(batch, column) : []);
    for (const [column, texts] of cells.entries()) {
      await this.#ruler.prepare(texts);
      this.#measure(column, texts);
    }
    const widths = fitColumns(this.#columns, this.#room);
    const hasChanged = widths.join() !== this.#widths.join(), isFirst = this.#widths.length === 0;
    this.#widths = widths;
    // By itself, since its rule would double the size of any ASCII text that it was joined to.
    if (hasChanged && !this.options.noOutHeader) yield `${isFirst ? "" : "\n"}${this.#header()}`;
    let text = "";
    for (let row = 0; row < (batch?.length ?? 0); row++) {
      const line = this.#line((column) => cells[column][row]);
      if (line.length > PIECE_LENGTH) yield* [text, line].flatMap((long) => [...inPieces(long)]);
      text = line.length > PIECE_LENGTH ? "\n" : `${text}${line}\n`;
    }
    yield* inPieces(text);
  }

  #measure(column: number, texts: readonly string[]): void {
    const needs = this.#columns[column], widest = this.#room === Infinity ? WIDEST_PADDING : this.#room;
    needs.name = this.#ruler.width(this.#names[column]);
    for (const text of texts) needs.cells = Math.max(needs.cells, Math.min(widest, this.#ruler.width(text)));
    if (needs.isDecided || needs.cells === 0) return;
    needs.isNumeric = looksNumeric(texts);
    needs.isDecided = true;
  }

  #header(): string {
    const rule = this.#widths.map((width) => "─".repeat(width)).join(GAP);
    return `${this.#paint(this.#line((column) => this.#names[column]), "bold")}\n${this.#paint(rule, "dim")}\n`;
  }

  #line(cellOf: (column: number) => string): string {
    let line = "";
    this.#widths.forEach((width, column) => {
      const text = this.#room === Infinity ? cellOf(column) : this.#ruler.cut(cellOf(column), width);
      line += (column > 0 ? GAP : "") + this.#ruler.pad(text, width, this.#columns[column].isNumeric);
    });
    return this.#widths.length < this.#columns.length ? line + MORE_COLUMNS : line.trimEnd();
  }
}
