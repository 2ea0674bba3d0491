import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { Window, WINDOW_BYTES } from "../io/window.ts";
import { limitsOf } from "../limits.ts";
import { Batch } from "../record/batch.ts";
import { CellsBuilder, cellStrings } from "../record/cells.ts";
import { Column } from "../record/column.ts";
import type { Schema } from "../record/schema.ts";
import type { Dialect } from "./dialect.ts";
import { PlainParser } from "./plain-parser.ts";
import { PlainRows } from "./plain-rows.ts";
import { ScannedRows } from "./vector-scanner.ts";

/** An unfinished record up to this long is scanned again with the next chunk; a longer one is resumed by the parser. */
const MOST_RESCANNED_BYTES = WINDOW_BYTES / 2;

/** Reads UTF-8 text of a known dialect: by vector wherever that is sure to be right, and plainly in between. */
export class BodyReader {
  readonly #window = new Window();
  readonly #parser: PlainParser;
  readonly #mayUseVectors: boolean;
  #ended = false;

  constructor(
    private readonly source: ByteSource,
    private readonly dialect: Dialect,
    private readonly options: ReadOptions,
    useVectors = true,
  ) {
    const limits = limitsOf(options);
    this.#parser = new PlainParser(dialect, limits, source.name);
    this.#mayUseVectors = useVectors && limits.maxRecordBytes >= WINDOW_BYTES;
  }

  /** The cells of the first row that is not blank, if there is one. With `consume` false it is still a record. */
  async firstRow(consume: boolean): Promise<string[]> {
    const parser = this.#parser;
    while (true) {
      while (parser.next()) {
        if (parser.isBlank()) continue;
        const cells = new CellsBuilder();
        for (let cell = 0; cell < parser.cellCount; cell++) parser.copyCell(cell, cells);
        if (!consume) parser.rewind();
        return cellStrings(cells.finish());
      }
      if (this.#ended) return [];
      await this.#fill();
      this.#handWindowToParser();
    }
  }

  async *batches(schema: Schema): AsyncGenerator<Batch, void> {
    const plainRows = new PlainRows(schema, this.source.name, this.options);
    for await (const stretch of this.#stretches(schema.length)) {
      if (stretch instanceof PlainParser) {
        yield* plainRows.drain(stretch);
        continue;
      }
      const columns = schema.map(({ type }, position) =>
        new Column({ cells: (rows) => stretch.cells(position, rows), block: stretch, position }, type)
      );
      yield new Batch(schema, stretch.count, { columns, origin: stretch, leases: [this.#window.lease] });
    }
  }

  /** Counts rows that are not blank, whatever their width. */
  async count(): Promise<number> {
    let count = 0;
    try {
      for await (const stretch of this.#stretches(0)) {
        if (stretch instanceof ScannedRows) count += stretch.count;
        else while (stretch.next()) count += stretch.isBlank() ? 0 : 1;
      }
    } finally {
      await this.close();
    }
    return count;
  }

  async close(): Promise<void> {
    this.#window.close();
    await this.source.close();
  }

  /** The input as rows that the kernel has scanned, or as the parser with rows to drain. */
  async *#stretches(width: number): AsyncGenerator<ScannedRows | PlainParser, void> {
    const window = this.#window, parser = this.#parser;
    let mostTakenBack = WINDOW_BYTES;
    while (true) {
      if (this.#mayUseVectors && !this.#ended && parser.pendingBytes <= mostTakenBack) {
        window.append(parser.takePending());
        while (true) {
          const rows = new ScannedRows(window, this.dialect, width, { source: this.source.name, line: parser.line });
          if (rows.count > 0) yield rows;
          parser.line += rows.lineCount;
          window.discard(rows.consumedBytes);
          if (rows.refused || window.length > MOST_RESCANNED_BYTES) break;
          await this.#fill();
          if (this.#ended) break;
        }
        this.#handWindowToParser();
      }
      yield parser;
      if (this.#ended) return;
      mostTakenBack = MOST_RESCANNED_BYTES;
      if (this.#mayUseVectors && parser.pendingBytes <= mostTakenBack) window.append(parser.takePending());
      await this.#fill();
      if (!this.#mayUseVectors || this.#ended || parser.pendingBytes > 0) this.#handWindowToParser();
    }
  }

  async #fill(): Promise<void> {
    this.#ended = !await this.#window.fill((into) => this.source.read(into));
  }

  #handWindowToParser(): void {
    this.#parser.feed(this.#window.bytes);
    this.#window.discard(this.#window.length);
    if (this.#ended) this.#parser.end();
  }
}
