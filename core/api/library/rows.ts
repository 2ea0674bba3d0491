import { InputError } from "../../base/errors.ts";
import { limitsOf } from "../../base/limits.ts";
import { PlainParser } from "../../formats/csv/plain-parser.ts";
import { CsvScanner } from "../../formats/csv/scanner.ts";
import type { ScannedRows } from "../../formats/csv/vector-scanner.ts";
import { ReadBuffer } from "../../io/read-buffer.ts";
import { CellTexts } from "./cell-texts.ts";
import { type CsvChunk, type CsvRowOptions, libraryDialect } from "./options.ts";
import { Pieces } from "./pieces.ts";

/** Less than this is read plainly: setting up the kernel would take longer. */
const LEAST_VECTOR_BYTES = 2048;

/** Rows that the vector kernel read. They are valid until the next stretch is asked for. */
export interface Stretch {
  readonly rows: ScannedRows;
  strings(column: number): string[];
}

/** The rows of a program's chunks, by the library's rules for empty lines and widths. */
export class ChunkRows {
  readonly parser: PlainParser;
  readonly name: string;
  /** The number of fields that rows are expected to have. The kernel is used only once this is set. */
  width = 0;
  /** Whether a blank row has ended the input. */
  stopped = false;
  readonly #pieces: Pieces;
  readonly #scanner: CsvScanner;
  /** For any other encoding than UTF-8. */
  readonly #decoder?: TextDecoder;
  #texts?: CellTexts;
  #firstWidth = 0;

  constructor(private readonly options: CsvRowOptions, private readonly useVectors: boolean) {
    const dialect = libraryDialect(options), limits = limitsOf(options), { skipLines = 0 } = options;
    this.name = options.name ?? "input";
    this.parser = new PlainParser(dialect, limits, this.name);
    this.parser.line += skipLines;
    this.#pieces = new Pieces(skipLines);
    const decoder = options.encoding === undefined ? undefined : new TextDecoder(options.encoding, { fatal: true });
    if (decoder?.encoding !== "utf-8") this.#decoder = decoder;
    this.#scanner = new CsvScanner(this.parser, this.name, useVectors);
  }

  /** Takes a chunk, or with none the end. Gives stretches, and undefined each time the parser must be drained. */
  *feed(chunk?: CsvChunk): Generator<Stretch | undefined, void> {
    const { parser } = this;
    for (let piece of this.#pieces.of(typeof chunk === "string" ? chunk : this.#decoded(chunk))) {
      if (this.width === 0) {
        parser.feed(piece.subarray(0, LEAST_VECTOR_BYTES));
        piece = piece.subarray(LEAST_VECTOR_BYTES);
        yield;
      }
      if (this.stopped) return;
      if (this.useVectors && this.width > 0 && piece.length >= LEAST_VECTOR_BYTES) yield* this.#scan(piece);
      else parser.feed(piece);
      yield;
    }
    if (this.stopped) return;
    if (this.#pieces.isBroken) {
      throw new InputError("This row is not UTF-8", {
        at: { source: this.name, line: parser.line },
        hint: "Give its `encoding`",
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

  /** With no chunk, it only checks that no character is left open. */
  #decoded(chunk?: Uint8Array): CsvChunk | undefined {
    if (!this.#decoder) return chunk;
    try {
      const text = this.#decoder.decode(chunk, { stream: chunk !== undefined });
      return chunk && text;
    } catch {
      const at = { source: this.name, line: this.parser.line };
      throw new InputError(`Some bytes from here on are not ${this.#decoder.encoding}`, { at });
    }
  }

  *#scan(piece: Uint8Array): Generator<Stretch, void> {
    const scanner = this.#scanner, buffer = new ReadBuffer();
    try {
      if (!scanner.takeOver(buffer)) return this.parser.feed(piece);
      buffer.append(piece);
      const rows = scanner.scan(buffer, this.width, { stopsAtBlank: true });
      const texts = this.#texts ??= new CellTexts();
      texts.use(buffer.bytes.subarray(0, rows.consumedBytes));
      if (rows.count > 0) yield { rows, strings: (column) => texts.strings(column, rows.cells(column)) };
      scanner.pass(buffer, rows);
      scanner.handBack(buffer);
    } finally {
      buffer.close();
    }
  }
}
