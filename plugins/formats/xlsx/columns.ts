import {
  Batch,
  CellsBuilder,
  type FieldType,
  isNumeric,
  type Limits,
  type ReadOptions,
  RecordStream,
  type Schema,
} from "tk";
import { checkColumnCount, checkInflatedSize } from "../shared/reading.ts";
import type { Cell } from "./sheet.ts";

const CELLS_PER_BATCH = 32 * 1024;

/** Some rows, and by its place in the sheet each column that has a cell in them. */
interface Block {
  readonly rows: number[];
  readonly columns: (CellsBuilder | undefined)[];
}

/** Holds a sheet's records, since a column's type follows from all its cells. */
export class SheetColumns {
  readonly #blocks: Block[] = [];
  /** By place in the sheet. A column with no cell has none. */
  readonly #types: (Set<FieldType> | undefined)[] = [];
  /** The columns with a negative integer. */
  readonly #signed = new Set<number>();
  #textLength = 0;

  constructor(
    private readonly options: ReadOptions,
    private readonly limits: Limits,
    private readonly source: string,
  ) {}

  append(row: number, cells: readonly Cell[]): void {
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

  /** `header` has the names, by their place in the sheet. */
  finish(header: ReadonlyMap<number, string>, unread?: string): RecordStream {
    for (const place of header.keys()) this.#types[place] ??= new Set();
    const first = this.#types.findIndex(Boolean), { source } = this;
    const places = Array.from(this.#types.keys()).slice(first);
    checkColumnCount(places.length, this.limits);
    const given = this.options.fields?.split(",") ?? (this.options.noHeader ? [] : undefined);
    const schema: Schema = places.map((place, column) => ({
      name: given ? given[column] ?? String(column + 1) : header.get(place) ?? "",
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
