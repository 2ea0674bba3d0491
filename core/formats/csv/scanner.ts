import { READ_BYTES, type ReadBuffer } from "../../io/read-buffer.ts";
import type { PlainParser } from "./plain-parser.ts";
import { scannableLength, ScannedRows, type ScanStart } from "./vector-scanner.ts";

/** An unfinished record up to this long is scanned again with the next chunk; a longer one is resumed by the parser. */
const MOST_RESCANNED_BYTES = READ_BYTES / 2;

/** Shares a text out between the vector scanner and the plain parser, which keeps the place in it. It never waits. */
export class CsvScanner {
  readonly #mayUseVectors: boolean;

  constructor(readonly parser: PlainParser, private readonly source: string, useVectors: boolean) {
    this.#mayUseVectors = useVectors && parser.limits.maxRecordBytes >= READ_BYTES &&
      !parser.dialect.otherDelimiters?.length;
  }

  /** Says whether the next chunk may be scanned. If so, it moves the parser's unfinished record to `buffer`. */
  takeOver(buffer: ReadBuffer): boolean {
    if (!this.#mayUseVectors || this.parser.pendingBytes > MOST_RESCANNED_BYTES) return false;
    buffer.append(this.parser.takePending());
    return true;
  }

  /** The rows at the start of `buffer`, before byte `end`. `pass` must follow. */
  scan(buffer: ReadBuffer, width: number, rules: Partial<ScanStart>, end: number = buffer.length): ScannedRows {
    const { dialect, line, endToSwallow } = this.parser;
    const length = scannableLength(buffer.bytes.subarray(0, end), dialect);
    return new ScannedRows(buffer, dialect, width, { ...rules, source: this.source, line, length, endToSwallow });
  }

  /** Moves past scanned rows, and says whether scanning may go on with the next chunk. */
  pass(buffer: ReadBuffer, rows: ScannedRows): boolean {
    this.parser.line += rows.lineCount;
    this.parser.endToSwallow = rows.endToSwallow;
    buffer.discard(rows.consumedBytes);
    return !rows.refused && buffer.length <= MOST_RESCANNED_BYTES;
  }

  /** Gives the parser all that is left in `buffer`. */
  handBack(buffer: ReadBuffer): void {
    this.parser.feed(buffer.bytes);
    buffer.discard(buffer.length);
  }
}
