import type { CsvChunk, CsvField, CsvRowOptions } from "./options.ts";
import { ChunkRows, type Stretch } from "./rows.ts";

export interface CsvHandlers<Field = string> {
  onField?(field: Field, column: number): void;
  /** Called after the record's fields. A blank row that is kept has none. The array is the handler's to keep. */
  onRecord?(fields: Field[], line: number): void;
}

export interface CsvDimensions {
  readonly rows: number;
  /** The most fields in any row. */
  readonly columns: number;
}

/** A push parser: give it chunks cut anywhere, and it calls its handlers as each record is completed. */
export class CsvParser<const Options extends CsvRowOptions = Record<never, never>> {
  readonly #scanner: ChunkRows;
  readonly #handlers: CsvHandlers<string | null>;
  readonly #emptyAsNull: boolean;
  readonly #isHandled: boolean;
  #rows = 0;
  #columns = 0;

  constructor(handlers: CsvHandlers<CsvField<Options>> = {}, options?: Options) {
    this.#handlers = handlers as CsvHandlers<string | null>;
    this.#isHandled = Boolean(handlers.onField ?? handlers.onRecord);
    this.#emptyAsNull = options?.emptyAsNull ?? false;
    this.#scanner = new ChunkRows(options ?? {}, true);
  }

  push(chunk: CsvChunk): this {
    this.#read(chunk);
    return this;
  }

  /** Reads the last record, which needs no line end. */
  end(): CsvDimensions {
    this.#read();
    return { rows: this.#rows, columns: this.#columns };
  }

  #read(chunk?: CsvChunk): void {
    const scanner = this.#scanner, { parser } = scanner;
    for (const stretch of scanner.feed(chunk)) {
      if (stretch) {
        this.#rows += stretch.rows.count;
        if (this.#isHandled) this.#handleStretch(stretch);
        continue;
      }
      while (scanner.nextRow()) {
        const width = scanner.isEmptyLine ? 0 : parser.cellCount;
        this.#rows++;
        this.#columns = Math.max(this.#columns, width);
        if (!this.#isHandled) continue;
        const fields = new Array<string | null>(width);
        for (let cell = 0; cell < width; cell++) fields[cell] = fieldOf(scanner, cell, this.#emptyAsNull);
        this.#handle(fields, parser.line);
      }
    }
  }

  #handleStretch({ rows, strings }: Stretch): void {
    const columns = Array.from({ length: this.#scanner.width }, (_, column) => {
      const fields: (string | null)[] = strings(column);
      if (!this.#emptyAsNull) return fields;
      const { starts, ends } = rows.span(column, column);
      return fields.map((field, row) => starts[row] === ends[row] ? null : field);
    });
    const origin = rows.keep();
    for (let row = 0; row < rows.count; row++) {
      const fields = new Array<string | null>(columns.length);
      for (let column = 0; column < columns.length; column++) fields[column] = columns[column][row];
      this.#handle(fields, origin.locate(row).line!);
    }
  }

  #handle(fields: (string | null)[], line: number): void {
    const handlers = this.#handlers;
    if (handlers.onField) fields.forEach((field, column) => handlers.onField!(field, column));
    handlers.onRecord?.(fields, line);
  }
}

export function fieldOf({ parser }: ChunkRows, cell: number, emptyAsNull?: boolean): string | null {
  return emptyAsNull && parser.isEmpty(cell) && !parser.isQuoted(cell) ? null : parser.text(cell);
}
