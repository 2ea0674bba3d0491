import { Batch, type ByteSource, CellsBuilder, type FieldType, isNumeric, limitsOf, quoted } from "tk";
import { type Limits, type ReadOptions, RecordStream, type Schema } from "tk";
import { randomAccess } from "../shared/random-access.ts";
import { checkColumnCount, checkInflatedSize, unreadable } from "../shared/reading.ts";
import { Archive } from "./archive.ts";
import { type Cell, SheetVisitor } from "./sheet.ts";
import { pickSheet, readWorkbook } from "./workbook.ts";

const CELLS_PER_BATCH = 32 * 1024;
/** How many rows at the top may be titles. */
const MOST_TITLES = 10;

/** Reads one sheet. A column's type follows from all its cells, so the sheet is read before the first record is given. */
export async function readXlsx(source: ByteSource, options: ReadOptions): Promise<RecordStream> {
  const limits = limitsOf(options), at = { source: source.name }, table = new SheetTable(options, limits, source.name);
  try {
    const archive = await Archive.open(await randomAccess(source), limits);
    const workbook = await readWorkbook(archive), sheet = pickSheet(workbook.sheets, options.sheet);
    const others = workbook.sheets.filter((other) => other !== sheet && !other.isHidden).map(({ name }) =>
      quoted(name)
    );
    if (options.sheet === undefined && others.length > 0) {
      options.warn?.(`Reading the sheet ${quoted(sheet.name)}; --sheet picks another: ${others.join(", ")}`, at);
    }
    const visitor = new SheetVisitor(workbook, (row, cells) => table.add(row, cells));
    await archive.parse(sheet.path, visitor);
    if (visitor.uncomputed > 0) {
      options.warn?.(`${visitor.uncomputed} formulas were saved without their values, and are read as empty`, at);
    }
    return table.finish(workbook.sheetCount > 1 ? "its other sheets" : undefined);
  } catch (error) {
    throw unreadable(error, "xlsx", source.name);
  } finally {
    await source.close();
  }
}

/** Some rows, and by its place in the sheet each column that has a cell in them. */
interface Block {
  readonly rows: number[];
  readonly columns: (CellsBuilder | undefined)[];
}

class SheetTable {
  readonly #blocks: Block[] = [];
  /** By place in the sheet. A column with no cell has none. */
  readonly #types: (Set<FieldType> | undefined)[] = [];
  /** The columns with a negative integer. */
  readonly #signed = new Set<number>();
  readonly #hasHeader: boolean;
  /** Rows of one cell at the top, which are titles if a wider row follows. Undefined once that is settled. */
  #leading?: [row: number, cells: Cell[]][];
  #header?: Cell[];
  #lastRow?: number;
  #textLength = 0;
  #hasStopped = false;

  constructor(private readonly options: ReadOptions, private readonly limits: Limits, private readonly source: string) {
    this.#hasHeader = !options.noHeader && options.fields === undefined;
    if (this.#hasHeader && options.skipLines === undefined) this.#leading = [];
  }

  add(row: number, cells: Cell[]): void {
    if (row <= (this.options.skipLines ?? 0)) return;
    if (this.#leading) {
      if (cells.length === 1 && this.#leading.length < MOST_TITLES) return void this.#leading.push([row, cells]);
      // Two cells under one may as well be a record under a header that lacks a name.
      this.#settleLeading(cells.length > 2 && cells.every(({ type }) => type === "string"));
    }
    this.#take(row, cells);
  }

  #settleLeading(areTitles: boolean): void {
    const leading = this.#leading ?? [];
    this.#leading = undefined;
    if (!areTitles) return leading.forEach(([row, cells]) => this.#take(row, cells));
    if (leading.length === 0) return;
    const message = `Skipped the title ${quoted(leading[0][1][0].text)} above the header; --skip-lines 0 keeps it`;
    this.options.warn?.(message, { source: this.source, line: leading[0][0] });
  }

  #take(row: number, cells: Cell[]): void {
    const { blankRows, trim } = this.options, blanks = row - (this.#lastRow ?? row) - 1;
    this.#lastRow = row;
    this.#hasStopped ||= blankRows === "stop" && blanks > 0;
    if (this.#hasStopped) return;
    if (trim) cells = cells.map((cell) => ({ ...cell, text: cell.text.trim() }));
    if (this.#hasHeader && !this.#header) {
      for (const { column } of this.#header = cells) this.#types[column] = new Set();
      return;
    }
    for (let blank = row - blanks; blankRows === "keep" && blank < row; blank++) this.#append(blank, []);
    this.#append(row, cells);
  }

  #append(row: number, cells: readonly Cell[]): void {
    let block = this.#blocks.at(-1);
    if (!block || block.rows.length * block.columns.length >= CELLS_PER_BATCH) {
      this.#blocks.push(block = { rows: [], columns: [] });
    }
    for (const { column, text, type } of cells) {
      padded(block.columns[column] ??= new CellsBuilder(), block.rows.length).pushText(text);
      const types = this.#types[column] ??= new Set();
      if (text !== "") types.add(type);
      if (type === "int64" && text[0] === "-") this.#signed.add(column);
      this.#textLength += text.length;
    }
    block.rows.push(row);
    // Many cells can name one long shared string.
    checkInflatedSize("The sheet", this.#textLength += 8, this.limits);
  }

  finish(unread?: string): RecordStream {
    this.#settleLeading(false);
    const first = this.#types.findIndex(Boolean), { source } = this;
    const places = Array.from(this.#types.keys()).slice(first);
    checkColumnCount(places.length, this.limits);
    const given = this.options.fields?.split(",") ?? [], header = new Map(this.#header?.map((c) => [c.column, c.text]));
    const schema: Schema = places.map((place, column) => ({
      name: this.#hasHeader ? header.get(place) ?? "" : given[column] ?? String(column + 1),
      type: commonType([...this.#types[place] ?? []], this.#signed.has(place)),
    })).map((field) =>
      // A sheet's times are what a clock showed, which matters only in another zone than UTC.
      field.type === "time" && this.options.zone ? { ...field, logical: { kind: "timestamp", digits: 6 } } : field
    );
    const blocks = this.#blocks;
    function* batches(): Generator<Batch> {
      for (let block; (block = blocks.shift());) {
        const { rows, columns } = block, empty = new CellsBuilder();
        const data = places.map((place) => padded(columns[place] ?? empty, rows.length).finish());
        yield Batch.of(schema, data, { locate: (row) => ({ source, line: rows[row] }) });
      }
    }
    const writing = this.options.noHeader ? { noOutHeader: true } : {};
    return new RecordStream(schema, batches(), { writing, unread, close: () => void blocks.splice(0) });
  }
}

function padded(column: CellsBuilder, length: number): CellsBuilder {
  while (column.length < length) column.pushText("");
  return column;
}

function commonType(types: readonly FieldType[], isSigned: boolean): FieldType {
  if (types.length === 1) return types[0];
  if (types.length === 2 && types.includes("int64") && types.includes("uint64") && !isSigned) return "uint64";
  return types.length > 0 && types.every(isNumeric) ? "float64" : "string";
}
