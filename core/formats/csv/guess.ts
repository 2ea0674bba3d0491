import { decodeText } from "../../base/cells.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import { CR, type Dialect, LF } from "./dialect.ts";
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
  /** What the user should be told. Lines count from 0 at the start of the sample. */
  readonly notes: readonly { readonly message: string; readonly line: number }[];
}

/** The delimiters that are looked for besides the space, the plainest first. */
export const DELIMITERS = ",\t;|";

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
  const plain = options.strict
    ? dialect
    : plainDialect(sample, decodeText(bytes, 0, firstEnd < 0 ? bytes.length : firstEnd), dialect, options);
  if (plain) return { dialect: plain, titleBytes: 0, titleLines: 0, notes: [] };
  return (await import("./detect/mod.ts")).detect(sample, dialect, options, canGrow);
}

function countOf(byte: number, bytes: Uint8Array): number {
  return bytes.reduce((count, other) => count + Number(other === byte), 0);
}

/**
 * The dialect of a file that leaves no doubt, found without loading the detector: its first line has names and one kind
 * of delimiter, and the vector scanner takes every row. A test holds that the detector would say the same.
 */
function plainDialect(
  { bytes, isWhole }: Sample,
  firstLine: string,
  given: Dialect,
  options: ReadOptions,
): Dialect | undefined {
  const found = [...DELIMITERS].filter((delimiter) => firstLine.includes(delimiter));
  const delimiter = options.delimiter === undefined ? found[0] ?? "," : String.fromCharCode(given.delimiter);
  const names = firstLine.split(delimiter);
  if (found.length > 1 || bytes.length >= READ_BYTES || /^"?sep=|^#/i.test(firstLine)) return undefined;
  if (names.some((name) => /^("")?$|^[' ]|:$/.test(name))) return undefined;
  if (names.length === 1 && [..."\t;| "].some((other) => bytes.includes(other.charCodeAt(0)))) return undefined;

  const dialect = { ...given, delimiter: delimiter.charCodeAt(0) };
  if (dialect.delimiter === dialect.quote) return undefined;
  const buffer = new ReadBuffer();
  buffer.append(bytes);
  if (isWhole) buffer.append(Uint8Array.of(LF));
  const rows = new ScannedRows(buffer, dialect, names.length, { source: "", line: 1, length: buffer.length });
  const unread = buffer.length - rows.consumedBytes;
  buffer.close();
  return rows.count > 0 && !rows.refused && (unread === 0 || !isWhole) ? dialect : undefined;
}
