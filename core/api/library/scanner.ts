import { InputError } from "../../base/errors.ts";
import { limitsOf } from "../../base/limits.ts";
import { PlainParser } from "../../formats/csv/plain-parser.ts";
import { scannableLength, ScannedRows } from "../../formats/csv/vector-scanner.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import { CellTexts } from "./cell-texts.ts";
import { type CsvChunk, type CsvRowOptions, libraryDialect } from "./options.ts";
import { PIECE_BYTES, Pieces } from "./pieces.ts";

/** Less than this is read plainly: setting up the kernel would take longer. */
const LEAST_VECTOR_BYTES = 2048;

/** Rows that the vector kernel read. They are valid until the next stretch is asked for. */
export interface Stretch {
  readonly rows: ScannedRows;
  strings(column: number): string[];
}

/** Drives the vector scanner and the plain parser over chunks, with no waiting. */
export class Scanner {
  readonly parser: PlainParser;
  readonly name: string;
  /** The number of fields that rows are expected to have. The kernel is used only once this is set. */
  width = 0;
  /** Whether a blank row has ended the input. */
  stopped = false;
  readonly #pieces: Pieces;
  readonly #mayUseVectors: boolean;
  #texts?: CellTexts;
  #firstWidth = 0;

  constructor(private readonly options: CsvRowOptions, useVectors: boolean) {
    const dialect = libraryDialect(options), limits = limitsOf(options), { skipLines = 0 } = options;
    this.name = options.name ?? "input";
    this.parser = new PlainParser(dialect, limits, this.name);
    this.parser.line += skipLines;
    this.#pieces = new Pieces(skipLines);
    this.#mayUseVectors = useVectors && !dialect.otherDelimiters && limits.maxRecordBytes >= READ_BYTES;
  }

  /** Takes a chunk, or with none the end. Gives stretches, and undefined each time the parser must be drained. */
  *feed(chunk?: CsvChunk): Generator<Stretch | undefined, void> {
    const { parser } = this;
    for (let piece of this.#pieces.of(chunk)) {
      if (this.width === 0) {
        parser.feed(piece.subarray(0, LEAST_VECTOR_BYTES));
        piece = piece.subarray(LEAST_VECTOR_BYTES);
        yield;
      }
      if (this.stopped) return;
      const fits = piece.length >= LEAST_VECTOR_BYTES && parser.pendingBytes <= PIECE_BYTES;
      if (this.#mayUseVectors && this.width > 0 && fits) yield* this.#scan(piece);
      else parser.feed(piece);
      yield;
    }
    if (this.stopped) return;
    if (this.#pieces.isBroken) {
      throw new InputError("This row is not UTF-8", {
        at: { source: this.name, line: parser.line },
        hint: "Decode it first, with TextDecoder or textSource",
      });
    }
    if (chunk !== undefined) return;
    parser.end();
    yield;
  }

  /** Moves the parser to its next row, by the rules for empty lines and for the width. */
  nextRow(): boolean {
    const { parser, options: { blankRows = "skip", sameWidth } } = this;
    while (!this.stopped && parser.next()) {
      if (this.isEmptyLine) {
        if (blankRows === "keep") return true;
        this.stopped = blankRows === "stop";
        continue;
      }
      this.width = parser.cellCount;
      this.#firstWidth ||= this.width;
      if (!sameWidth || this.width === this.#firstWidth) return true;
      throw new InputError(`This row has ${this.width} fields, but the first has ${this.#firstWidth}`, {
        at: { source: this.name, line: parser.line },
      });
    }
    return false;
  }

  get isEmptyLine(): boolean {
    return this.parser.cellCount === 1 && this.parser.isBlank();
  }

  *#scan(piece: Uint8Array): Generator<Stretch, void> {
    const { parser } = this, buffer = new ReadBuffer();
    try {
      const { endToSwallow } = parser;
      buffer.append(parser.takePending());
      buffer.append(piece);
      const length = scannableLength(buffer.bytes, parser.dialect);
      const start = { source: this.name, line: parser.line, length, stopsAtBlank: true, endToSwallow };
      const rows = new ScannedRows(buffer, parser.dialect, this.width, start);
      const texts = this.#texts ??= new CellTexts();
      texts.use(buffer.bytes.subarray(0, rows.consumedBytes));
      if (rows.count > 0) yield { rows, strings: (column) => texts.strings(column, rows.cells(column)) };
      parser.line += rows.lineCount;
      parser.endToSwallow = rows.endToSwallow;
      parser.feed(buffer.bytes.subarray(rows.consumedBytes));
    } finally {
      buffer.close();
    }
  }
}
