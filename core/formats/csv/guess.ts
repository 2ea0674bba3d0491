import { cellStrings, decodeText } from "../../base/cells.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import { headerRowCount, isPlainStart } from "../table/fast-checks.ts";
import type { Note } from "../table/rows.ts";
import type { Cutting } from "./aligned/cut.ts";
import { asksForCutting, CR, type Dialect, FORMULA_QUOTE, LF } from "./dialect.ts";
import { ScannedRows } from "./vector-scanner.ts";

/** The start of a text, as UTF-8. */
export interface Sample {
  readonly bytes: Uint8Array;
  /** Whether it is all there is. If not, its last row may be cut. */
  readonly isWhole: boolean;
}

export interface Guess {
  readonly dialect: Dialect;
  /** What stands above the table. */
  readonly titleBytes: number;
  readonly titleLines: number;
  /** The number of columns, if a damaged header gives another. */
  readonly width?: number;
  /** The header lacks a name for the first column, as R writes it. */
  readonly hasRowNames?: boolean;
  /** The cells are not delimited but aligned. Nothing else is known until the lines have been cut. */
  readonly cutting?: Cutting;
  /** What the user should be told. Lines count from 0 at the start of the sample. */
  readonly notes: readonly Note[];
}

/** The delimiters that a first line can settle, the plainest first. */
const DELIMITERS = ",\t;|";
/** How much of a plain file's start is looked at cell by cell. */
const CHECKED_ROWS = 12, CHECKED_COLUMNS = 40;

/** What `options` leave open of the dialect. Undefined asks for a longer sample, which `canGrow` says is at hand. */
export async function guessDialect(
  sample: Sample,
  given: Dialect,
  options: ReadOptions,
  canGrow: boolean,
): Promise<Guess | undefined> {
  const { bytes } = sample;
  const firstEnd = bytes.findIndex((byte) => byte === LF || byte === CR);
  const endsWithCr = bytes[firstEnd] === CR && bytes[firstEnd + 1] !== LF &&
    (!bytes.includes(LF) || countOf(CR, bytes) > 2 * countOf(LF, bytes) + 1);
  const dialect = { ...given, lineEnd: endsWithCr ? CR : LF };
  const plain = plainDialect(sample, decodeText(bytes, 0, firstEnd < 0 ? bytes.length : firstEnd), dialect, options);
  if (plain) return { dialect: plain, titleBytes: 0, titleLines: 0, notes: [] };
  return (await import("./detect/mod.ts")).detect(sample, dialect, options, canGrow);
}

function countOf(byte: number, bytes: Uint8Array): number {
  return bytes.reduce((count, other) => count + Number(other === byte), 0);
}

/**
 * The dialect of a file that leaves no doubt, found without loading the detector: its first line has names and one kind
 * of delimiter, the vector scanner takes every row, and records follow. A test holds that the detector would say the same.
 */
function plainDialect(
  { bytes, isWhole }: Sample,
  firstLine: string,
  given: Dialect,
  options: ReadOptions,
): Dialect | undefined {
  if (asksForCutting(options)) return undefined;
  const found = [...DELIMITERS].filter((delimiter) => firstLine.includes(delimiter));
  const isGiven = options.delimiter !== undefined || options.strict;
  const delimiter = isGiven ? String.fromCharCode(given.delimiter) : found[0] ?? ",";
  const names = firstLine.split(delimiter);
  if (found.length > 1 || bytes.length >= READ_BYTES || /^"?sep=|^[#<+]|\w#\w/i.test(firstLine)) return undefined;
  if (names.some((name) => /^("")?$|^[' ]|:$/.test(name))) return undefined;
  if (names.length === 1 && [..."\t;| #"].some((other) => bytes.includes(other.charCodeAt(0)))) return undefined;

  const dialect = { ...given, delimiter: delimiter.charCodeAt(0) };
  if (dialect.delimiter === dialect.quote) return undefined;
  const buffer = new ReadBuffer();
  buffer.append(bytes);
  if (isWhole) buffer.append(Uint8Array.of(LF));
  const rows = new ScannedRows(buffer, dialect, names.length, { source: "", line: 1, length: buffer.length });
  const unread = buffer.length - rows.consumedBytes;
  const isPlain = rows.count > 0 && !rows.refused && (unread === 0 || !isWhole) &&
    startsPlainly(rows, Math.min(names.length, CHECKED_COLUMNS), options);
  buffer.close();
  return isPlain ? dialect : undefined;
}

function startsPlainly(rows: ScannedRows, width: number, options: ReadOptions): boolean {
  const { count } = rows, picks = Int32Array.of(...Array(Math.min(count, CHECKED_ROWS)).keys(), count >> 1, count - 1);
  const columns = Array.from({ length: width }, (_, column) => cellStrings(rows.cells(column, picks)));
  if (columns.some((cells) => cells.some((cell) => cell.startsWith(FORMULA_QUOTE) || /^:?---/.test(cell)))) {
    return false;
  }
  const [names, ...records] = Array.from(picks, (_, row) => columns.map((cells) => cells[row]));
  return headerRowCount(options) === 0 || isPlainStart(names, records.slice(0, -2), records.slice(-2));
}
