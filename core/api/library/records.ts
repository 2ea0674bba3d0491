import { InputError, quoted } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { PlainRows } from "../../formats/csv/plain-rows.ts";
import { PLAIN_FORMAT } from "../../values/column-format.ts";
import { emptyRows } from "../../values/from-text.ts";
import { NumberKind, parseNumbers } from "../../values/numbers.ts";
import { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { normalizedName, positionalNames, type Schema, textSchema } from "../../vector/schema.ts";
import type { CsvChunk, CsvRecordOptions } from "./options.ts";
import { ChunkRows } from "./rows.ts";

/** A batch, with the quickest way to its strings. Valid until the next is asked for. */
export interface Records {
  readonly batch: Batch;
  /** How much of the input it is, where that is known. */
  readonly byteLength?: number;
  strings(column: number): readonly string[];
}

/** Turns chunks into batches under a header, by the command line's rules for blank, short and long rows. */
export class RecordScanner {
  /** Empty until the first row has come. */
  schema: Schema = [];
  readonly #scanner: ChunkRows;
  readonly #plainRows: PlainRows;

  constructor(private readonly options: CsvRecordOptions) {
    const { strict, blankRows, warn, header } = options;
    const scanner = this.#scanner = new ChunkRows(options, true);
    const source = { name: scanner.name, encoding: { name: "utf-8", bomBytes: 0, isExact: true }, hasBadBytes: false };
    this.#plainRows = new PlainRows(scanner.parser, source, { strict, blankRows, warn }, 1);
    if (typeof header === "object") this.#name(header);
  }

  /** Takes a chunk, or with none the end. */
  *feed(chunk?: CsvChunk): Generator<Records, void> {
    for (const stretch of this.#scanner.feed(chunk)) {
      if (stretch) {
        const { rows, strings } = stretch;
        const columns = this.schema.map((_, at) => new Column({ cells: (picked) => rows.cells(at, picked) }, "string"));
        yield {
          batch: new Batch(this.schema, rows.count, { columns, origin: rows }),
          byteLength: rows.consumedBytes,
          strings,
        };
      } else if (this.schema.length > 0 || this.#readFirstRow()) {
        for (const batch of this.#plainRows.drain(this.schema, [])) {
          if (batch.length > 0) yield { batch, strings: (column) => batch.strings(column) };
        }
        this.#scanner.stopped = this.#plainRows.stopped;
      }
    }
  }

  /** A column by its number from 0, its exact name, or else its normalised name. A miss is -1 if that is allowed. */
  find(wanted: string | number, mayMiss: boolean): number {
    const names = this.schema.map(({ name }) => name), at = { source: this.#scanner.name };
    const matching = (spell: (name: string) => string): number[] => {
      const spelled = spell(String(wanted));
      return names.flatMap((name, column) => spell(name) === spelled ? [column] : []);
    };
    let columns = typeof wanted === "number" ? wanted in names ? [wanted] : [] : matching(String);
    if (columns.length === 0 && typeof wanted === "string" && normalizedName(wanted)) {
      columns = matching(normalizedName);
    }
    if (columns.length === 1 || (columns.length === 0 && mayMiss)) return columns[0] ?? -1;
    if (typeof wanted === "number") throw new InputError(`There is no column ${wanted} among ${names.length}`, { at });
    if (columns.length === 0) {
      throw new InputError(`No column is named ${quoted(wanted)}`, { at, hint: suggest(wanted, names) });
    }
    throw new InputError(`${quoted(wanted)} could mean column ${columns.join(" or ")}`, {
      at,
      hint: "Give its number",
    });
  }

  #readFirstRow(): boolean {
    const { parser } = this.#scanner;
    do if (!parser.next()) return false; while (parser.isBlank());
    const positions = positionalNames(parser.cellCount), hasHeader = this.options.header ?? true;
    this.#name(hasHeader ? positions.map((_, cell) => parser.text(cell)) : positions);
    if (!hasHeader) parser.rewind();
    return true;
  }

  #name(names: readonly string[]): void {
    this.schema = textSchema(names);
    this.#scanner.width = names.length;
  }
}

/** Puts a column's floats in `into`, which is as long as the batch, and gives its nulls. An array a batch costs more. */
export function readFloats(batch: Batch, column: number, into: Float64Array): Uint8Array | undefined {
  const parsed = parseNumbers(batch.borrowedCells(column), PLAIN_FORMAT, into);
  // For its located error.
  if (parsed.seen & (1 << NumberKind.text)) batch.numbers(column);
  return emptyRows(parsed);
}
