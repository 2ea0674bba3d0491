import { limitsOf } from "../../base/limits.ts";
import type { ByteSource } from "../../io/bytes.ts";
import { BAD_BYTE } from "../../io/decode.ts";
import { logOf, type ReadOptions } from "../../io/options.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { columnFormatsOf } from "./column-formats.ts";
import type { TableLayout } from "./layout.ts";
import { PlainParser } from "./plain-parser.ts";
import { PlainRows } from "./plain-rows.ts";
import { RepeatedHeaders } from "./repeated-headers.ts";
import type { RowSource } from "./row-faults.ts";
import { CsvScanner } from "./scanner.ts";
import { Tail, warnOfFooter } from "./tail.ts";
import { ScannedRows } from "./vector-scanner.ts";

/** With more columns than this, a read buffer holds only a few rows. */
const WIDE_COLUMNS = 8192;

/** Reads the records of a table whose layout is known: by vector wherever that is sure to be right, and else plainly. */
export class BodyReader {
  readonly #buffer = new ReadBuffer();
  readonly #parser: PlainParser;
  readonly #plainRows: PlainRows;
  readonly #scanner: CsvScanner;
  #seesBlankRows: boolean;
  /** A batch costs a little for each column, so the rows of a very wide file are gathered until there are some. */
  readonly #leastPlainBytes: number;
  readonly #repeats: RepeatedHeaders;
  /** Where the next read starts. */
  #byte: number;
  #ended = false;
  /** The last bytes read, in which a footer is looked for at the end. */
  readonly tail: Tail;
  /** False where the table goes on after the source's end, or its end has been looked at. */
  seeksFooter: boolean;

  /** `source` is UTF-8, such as a `DecodedSource`, and starts where `layout.body` says. */
  constructor(
    private readonly source: ByteSource & RowSource,
    private readonly layout: TableLayout,
    private readonly options: ReadOptions,
    useVectors = true,
  ) {
    const limits = limitsOf(options), { dialect, body, schema } = layout;
    this.#parser = new PlainParser(dialect, limits, source.name);
    Object.assign(this.#parser, { line: body.line, endToSwallow: body.endToSwallow, width: schema.length });
    this.#plainRows = new PlainRows(this.#parser, source, options, body.record);
    this.#byte = body.byte;
    this.#repeats = new RepeatedHeaders(layout, options);
    this.#plainRows.isDropped = () => this.#repeats.drops(this.#parser, this.#byte - this.#parser.pendingBytes);
    this.tail = new Tail(layout, options.blankRows === "stop" ? 2 * READ_BYTES : 0);
    this.seeksFooter = !layout.sample.isWhole || options.blankRows === "stop";
    const isWide = source.size !== undefined && schema.length > WIDE_COLUMNS;
    this.#leastPlainBytes = isWide ? Math.min(384 * schema.length, 20e6) : 0;
    this.#scanner = new CsvScanner(this.#parser, source.name, useVectors && !isWide && schema.length > 0);
    this.#seesBlankRows = options.onFault !== undefined || (options.blankRows ?? "skip") !== "skip";
  }

  /** The line of the next row. */
  get line(): number {
    return this.#parser.line;
  }

  /** The number of the next record. */
  get record(): number {
    return this.#plainRows.record;
  }

  watchBlankRows(seen: () => void): void {
    this.#seesBlankRows = true;
    this.#plainRows.onBlank = seen;
  }

  async *batches(
    formats = columnFormatsOf(this.layout, this.options, logOf(this.options)),
  ): AsyncGenerator<Batch, void> {
    const { schema } = this.layout;
    for await (const stretch of this.#stretches(schema.length)) {
      if (stretch instanceof PlainRows) {
        yield* stretch.drain(schema, formats);
        continue;
      }
      const columns = schema.map(({ type }, position) => {
        const format = formats[position];
        return new Column({ cells: (rows) => stretch.cells(position, rows), block: stretch, position, format }, type);
      });
      yield new Batch(schema, stretch.count, { columns, origin: stretch, leases: [this.#buffer.lease] });
    }
  }

  /** `count`, unless the options ask for every row's width to be checked. */
  get counter(): (() => Promise<number>) | undefined {
    return this.options.strict || this.layout.dialect.recover ? undefined : () => this.count();
  }

  /** Counts the records, whatever their width. */
  async count(): Promise<number> {
    let count = 0;
    try {
      for await (const stretch of this.#stretches(this.#seesBlankRows ? this.layout.schema.length : 0)) {
        count += stretch instanceof ScannedRows ? stretch.count : stretch.count();
      }
    } finally {
      await this.close();
    }
    return count;
  }

  async close(): Promise<void> {
    const { comments } = this.#parser, { count, firstLine } = comments;
    if (count > 0 && this.layout.dialect.commentIsGuess) {
      this.options.warn?.(
        `Skipped ${count === 1 ? "this comment line" : `${count} comment lines, from this one on`}; ` +
          "--comment '' reads such lines as records",
        { source: this.source.name, line: firstLine },
      );
    }
    comments.count = 0;
    this.#plainRows.faults.finish();
    this.#buffer.close();
    await this.source.close();
  }

  /** The input as rows that the kernel has scanned, or as plain rows to drain. */
  async *#stretches(width: number): AsyncGenerator<ScannedRows | PlainRows, void> {
    const buffer = this.#buffer, parser = this.#parser, scanner = this.#scanner;
    while (!this.#ended && !this.#plainRows.stopped) {
      const byVector = scanner.takeOver(buffer);
      while (await this.#fill() && byVector) {
        const rows = this.#scan(width);
        if (rows.count > 0) yield rows;
        this.#plainRows.record += rows.count;
        if (!scanner.pass(buffer, rows)) break;
      }
      scanner.handBack(buffer);
      if (this.#ended) parser.end();
      if (this.#ended || parser.pendingBytes >= this.#leastPlainBytes) yield this.#plainRows;
    }
    if (!this.seeksFooter) return;
    const unread = this.#plainRows.stopped ? parser.bytesFromRow : 0;
    await warnOfFooter(this.tail.bytes(unread), { line: parser.line }, this.layout, this.options);
  }

  #scan(width: number): ScannedRows {
    const { bytes } = this.#buffer, badByte = this.source.hasBadBytes ? bytes.indexOf(BAD_BYTE) : -1;
    const end = this.#repeats.mayLieIn(bytes, this.#byte - bytes.length) ? 0 : badByte < 0 ? undefined : badByte;
    return this.#scanner.scan(this.#buffer, width, {
      record: this.options.onFault && this.#plainRows.record,
      stopsAtLoneCell: this.layout.schema.length > 1,
      stopsAtBlank: this.#seesBlankRows,
    }, end);
  }

  async #fill(): Promise<boolean> {
    const held = this.#buffer.length;
    this.#ended = !await this.#buffer.fill((into) => this.source.read(into));
    const chunk = this.#buffer.bytes.subarray(held);
    this.#byte += chunk.length;
    this.tail.push(chunk);
    return !this.#ended;
  }
}
