import { type Batch, type Fault, InputError, printable, type ReadOptions, type RecordStream } from "tk";
import type { Schema, WriteOptions } from "tk";
import { positionalNames } from "tk/internal";
import { cellOf, excerptOfLine } from "./excerpt.ts";
import type { ErrorType, FileLog } from "./findings.ts";
import { NO_GUESSES } from "./reading.ts";
import { Rows, type RowSource } from "./rows.ts";
import type { TableSchema } from "./table-schema/schema.ts";

/** Is given a table's records as they are checked. */
export interface Tap {
  open(schema: Schema, writing?: WriteOptions): void;
  /** Says whether to read on. */
  pass(batch: Batch): Promise<boolean>;
}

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
  /** After `then`: the files that the records came from. */
  readonly sourceFiles?: readonly string[];
  readonly tap?: Tap;
}

export interface OpenPart {
  readonly schema: Schema;
  readonly labels: readonly string[];
  /** False if the columns have only positions. */
  readonly hasHeader: boolean;
  readonly headerLine?: number;
  /** Whether the labels are the keys of objects, and so have no order. */
  readonly isKeyed: boolean;
  readonly source: RowSource;
  /**
   * The rows to check. A `fastCheck` is a check with no state, which threads then run on a large file: the rows that it
   * passes are only counted, up to the first stretch that has a fault.
   */
  rows(fastCheck?: (rows: Rows) => Promise<void>): AsyncIterable<Rows>;
}

/** What a later file of a table must have in common with the first. */
export type Heading = Pick<OpenPart, "labels" | "hasHeader">;

/** The types whose cells may be objects, which the reader of JSON would otherwise spread over several columns. */
const WHOLE_TYPES = ["object", "geojson", "geopoint", "any"];

const FAULT_TYPES: Partial<Record<Fault["kind"], ErrorType>> = {
  "encoding": "encoding-error",
  "stray quote": "format-error",
  "unclosed quote": "format-error",
  "blank row": "blank-row",
};

/**
 * Opens a file for `use`, and reports its structural faults as they are met. Gives whether it could be read to its end.
 * `first` is the table's first file, if this one continues it; `sameAs` is, if this one must repeat its header.
 */
export async function readPart(
  part: Part,
  log: FileLog,
  { schema, first, sameAs }: { schema?: TableSchema; first?: Heading; sameAs?: Heading },
  use: (open: OpenPart) => Promise<void>,
): Promise<boolean> {
  const { reading, hasLines = true, sourceFiles, tap } = part;
  // Left to itself, the reader takes the width of text with no header from its first row.
  const width = first?.labels.length ?? (reading.noHeader ? schema?.fields.length : undefined);
  const positions = width && isDelimited(part) ? positionalNames(width).join() : undefined;
  const fields = reading.fields ?? positions;
  const hasHeaderRow = !reading.noHeader && fields === undefined && reading.binary === undefined;
  const wholeKeys = schema?.fields.filter(({ typeName }) => WHOLE_TYPES.includes(typeName)).map(({ name }) => name);
  const reader = new PartReader(part, { log, hasLines, delimiter: ",", names: [], sourceFiles }, hasHeaderRow);
  let records: RecordStream | undefined;
  try {
    const onFault = (fault: Fault): void => reader.note(fault);
    records = await part.read({ ...NO_GUESSES, ...reading, fields, wholeKeys, onFault }, log);
    const names = records.schema.map(({ name }) => name);
    if (names.length === 0 && records.hints.delimited) throw new InputError("The input is empty");
    const labels = first?.labels ?? part.labels ?? names;
    const differs = (found: readonly string[], other?: Heading): boolean =>
      other !== undefined && JSON.stringify(found) !== JSON.stringify(other.labels);
    if ((fields === undefined && differs(names, first)) || differs(labels, sameAs)) {
      throw new InputError("Its columns are not those of the table's first file");
    }
    const isNamed = reading.fields !== undefined || !(reading.noHeader || records.hints.writing?.noOutHeader);
    const { delimiter = ",", skipLines } = records.hints.delimited ?? {};
    reader.source.delimiter = delimiter;
    tap?.open(records.schema, { ...records.hints.writing, ...!isNamed && { noOutHeader: true } });
    await use({
      schema: records.schema.map((field, column) => ({ ...field, name: labels[column] })),
      labels,
      hasHeader: first?.hasHeader ?? (isNamed && labels.length > 0),
      headerLine: hasLines && hasHeaderRow && skipLines !== undefined ? skipLines + 1 : undefined,
      isKeyed: records.hints.isJson === true,
      source: reader.source,
      rows: (fastCheck) => reader.rows(records!, first?.hasHeader && positions ? labels : undefined, fastCheck),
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

function isDelimited({ file, reading: { from, binary } }: Part): boolean {
  const extension = /\.(\w+)$/.exec(file.replace(/\.(?:gz|zst)$/i, ""))?.[1];
  return binary === undefined && /^(?:csv|tsv|tab|txt)$/i.test(from ?? extension ?? "csv");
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
      excerpt: excerptOfLine(text, this.source.delimiter, cell),
      content: [text],
    }));
  }

  /** A first row that repeats `labels` is no record. */
  async *rows(
    records: RecordStream,
    labels?: readonly string[],
    fastCheck?: (rows: Rows) => Promise<void>,
  ): AsyncGenerator<Rows, void> {
    const { commentRows, tap } = this.part;
    if (fastCheck && !labels && !commentRows && !tap) records = await this.#pastSoundRows(records, fastCheck);
    for await (const batch of records) {
      const firstRow = this.#nextRow, isHeader = labels?.every((label, column) => cellOf(batch, 0, column) === label);
      labels = undefined;
      const isPlain = !this.#isDisturbed && !commentRows && !isHeader;
      if (isPlain) this.#nextRow += batch.length;
      const rows = isPlain ? new Rows(batch, firstRow, this.source) : this.#numbered(batch, isHeader ? 1 : 0);
      this.source.log.summary.records += rows.batch.length;
      if (rows.batch.length === 0) continue;
      yield rows;
      if (tap && !await tap.pass(rows.batch)) return;
    }
  }

  async #pastSoundRows(records: RecordStream, fastCheck: (rows: Rows) => Promise<void>): Promise<RecordStream> {
    const { log } = this.source;
    const unsound = (): never => {
      throw new Error("This stretch has a fault");
    };
    const source = { ...this.source, log: { ...log, add: unsound } };
    const parts = records.inParts(async (part) => {
      let count = 0;
      for await (const batch of part) {
        await fastCheck(new Rows(batch, 0, source));
        count += batch.length;
      }
      return count;
    });
    for await (const count of parts) {
      this.#nextRow += count;
      log.summary.records += count;
    }
    return parts.rest();
  }

  /** Whether a fault has been told of a row that is yet to come. */
  get #isDisturbed(): boolean {
    return this.#ragged.size > 0 || this.#lastFaultRow >= this.#nextRow;
  }

  /** Asks where each row is, which the rows of a sound file need not do. */
  #numbered(batch: Batch, firstKept: number): Rows {
    const { rowsAbove = 0, commentRows } = this.part, isDisturbed = this.#isDisturbed;
    const kept: number[] = [], numbers: number[] = [], ragged = new Map<number, readonly string[]>();
    for (let row = 0; row < batch.length; row++) {
      const record = isDisturbed ? batch.locate(row).record : undefined;
      const number = record === undefined ? this.#nextRow : record + rowsAbove,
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
