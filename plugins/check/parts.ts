import { type Batch, type Fault, InputError, printable, type ReadOptions, type RecordStream } from "tk";
import type { Schema } from "tk";
import { cellOf, excerptOfLine } from "./excerpt.ts";
import type { ErrorType, FileLog } from "./findings.ts";
import { Rows, type RowSource } from "./rows.ts";

/** One file of a table. */
export interface Part {
  /** What reports call it. */
  readonly file: string;
  readonly reading: ReadOptions;
  /** `log` is for what only a look at its bytes can find. */
  read(options: ReadOptions, log?: FileLog): Promise<RecordStream>;
  /** False for data that is written inside a descriptor. */
  readonly hasLines?: boolean;
  /** The labels of a header that takes several rows, the last of which is the first that `reading` reads. */
  readonly labels?: readonly string[];
  /** The rows that `reading` skips, but that count. */
  readonly rowsAbove?: number;
  /** The numbers of rows that are no data. */
  readonly commentRows?: ReadonlySet<number>;
}

export interface OpenPart {
  readonly schema: Schema;
  readonly labels: readonly string[];
  /** False if the columns have only positions. */
  readonly hasHeader: boolean;
  readonly headerLine?: number;
  readonly source: RowSource;
  readonly rows: AsyncIterable<Rows>;
}

/** What a later file of a table must have in common with the first. */
export type Heading = Pick<OpenPart, "labels" | "hasHeader">;

/** A reader's guesses would hide a stray line above the header, or explain away a wrong quote. */
const NO_GUESSES: ReadOptions = { skipLines: 0, comment: "", quote: '"', escape: "double" };

const FAULT_TYPES: Partial<Record<Fault["kind"], ErrorType>> = {
  "encoding": "encoding-error",
  "stray quote": "format-error",
  "unclosed quote": "format-error",
  "blank row": "blank-row",
};

/**
 * Opens a file for `use`, and reports its structural faults as they are met. Gives whether it could be read to its end.
 * `width` is the number of columns that it should have, if that is known.
 */
export async function readPart(
  part: Part,
  log: FileLog,
  { width, first }: { width?: number; first?: Heading },
  use: (open: OpenPart) => Promise<void>,
): Promise<boolean> {
  const { reading, hasLines = true } = part;
  const hasHeaderRow = !first && !reading.noHeader && reading.fields === undefined && reading.binary === undefined;
  const reader = new PartReader(part, { log, hasLines, delimiter: ",", names: [] }, hasHeaderRow);
  const options = { ...NO_GUESSES, ...reading, onFault: (fault: Fault) => reader.note(fault) };
  // Left to itself, the reader takes the width of a table with no header from its first row.
  const knownWidth = first?.labels.length ?? (reading.noHeader && reading.fields === undefined ? width : undefined);
  if (knownWidth && reading.binary === undefined) options.fields = Array.from(Array(knownWidth).keys()).join();
  let records: RecordStream | undefined;
  try {
    records = await part.read(options, log);
    if (records.schema.length === 0 && (hasHeaderRow || !knownWidth)) throw new InputError("The input is empty");
    const labels = first?.labels ?? part.labels ?? records.schema.map(({ name }) => name);
    const isNamed = reading.fields !== undefined || !(reading.noHeader || records.hints.writing?.noOutHeader);
    const { delimiter = ",", firstLine } = records.hints.delimited ?? {};
    reader.source.delimiter = delimiter;
    await use({
      schema: records.schema.map((field, column) => ({ ...field, name: labels[column] })),
      labels,
      hasHeader: first?.hasHeader ?? isNamed,
      headerLine: hasLines && hasHeaderRow ? firstLine : undefined,
      source: reader.source,
      rows: reader.rows(records, first?.hasHeader ? labels : undefined),
    });
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { at, hint } = error.details, line = hasLines ? at?.line : undefined;
    const message = printable(hint ? `${error.message}. ${hint}` : error.message);
    log.add("source-error", Number.MAX_SAFE_INTEGER, () => ({ line, message }));
    return false;
  } finally {
    await records?.close();
  }
}

class PartReader {
  /** The cells of the rows to come that have too few or too many, by row number. */
  readonly #ragged = new Map<number, readonly string[]>();
  #lastFaultRow = 0;
  #nextRow: number;

  constructor(private readonly part: Part, readonly source: RowSource, private readonly hasHeaderRow: boolean) {
    this.#nextRow = (part.rowsAbove ?? 0) + (hasHeaderRow ? 2 : 1);
  }

  note({ kind, message, hint, line, record, cell, cells, text }: Fault): void {
    const { log, hasLines, names } = this.source, type = FAULT_TYPES[kind], row = record + (this.part.rowsAbove ?? 0);
    this.#lastFaultRow = row;
    if (this.part.commentRows?.has(row)) return;
    if (!type) return void this.#ragged.set(row, cells);
    if (type === "blank-row" && this.part.reading.blankRows !== undefined) return;
    const isHeader = this.hasHeaderRow && record <= 1;
    log.add(type, isHeader ? 0 : row, () => ({
      line: hasLines ? line : undefined,
      row: isHeader ? undefined : row,
      ...cell !== undefined && { field: cell, fieldName: names[cell - 1], cell: cells[cell - 1] },
      // The hint for an open quote is about reading on, which a check does anyway.
      message: printable(hint && kind !== "unclosed quote" ? `${message}. ${hint}` : message),
      excerpt: excerptOfLine(text, kind === "encoding" ? /\\x[\dA-F]{2}/i : undefined),
    }));
  }

  /** A first row that repeats `labels` is no record. */
  async *rows(records: RecordStream, labels?: readonly string[]): AsyncGenerator<Rows, void> {
    const { commentRows } = this.part;
    for await (const batch of records) {
      const firstRow = this.#nextRow, isHeader = labels?.every((label, column) => cellOf(batch, 0, column) === label);
      labels = undefined;
      const isPlain = this.#lastFaultRow < firstRow && !commentRows && !isHeader;
      if (isPlain) this.#nextRow += batch.length;
      const rows = isPlain ? new Rows(batch, firstRow, this.source) : this.#numbered(batch, isHeader ? 1 : 0);
      this.source.log.summary.records += rows.batch.length;
      if (rows.batch.length > 0) yield rows;
    }
  }

  /** Asks where each row is, which the rows of a sound file need not do. */
  #numbered(batch: Batch, firstKept: number): Rows {
    const { rowsAbove = 0, commentRows } = this.part, isDisturbed = this.#lastFaultRow >= this.#nextRow;
    const kept: number[] = [], numbers: number[] = [], ragged = new Map<number, readonly string[]>();
    for (let row = 0; row < batch.length; row++) {
      const number = isDisturbed ? batch.locate(row).record! + rowsAbove : this.#nextRow,
        cells = this.#ragged.get(number);
      this.#nextRow = number + 1;
      this.#ragged.delete(number);
      if (row < firstKept || commentRows?.has(number)) continue;
      if (cells) ragged.set(kept.length, cells);
      kept.push(row);
      numbers.push(number);
    }
    const records = kept.length < batch.length ? batch.take(Int32Array.from(kept)) : batch;
    return new Rows(records, Float64Array.from(numbers), this.source, ragged);
  }
}
