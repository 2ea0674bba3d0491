import type { Location } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { ValueOptions } from "../values/detect-format.ts";
import type { ExternalFunctions } from "./external-functions.ts";
import { ReadingLog } from "../values/reading-log.ts";

/** Something wrong with the structure of one row of delimited text. */
export interface Fault {
  readonly kind: "encoding" | "stray quote" | "unclosed quote" | "missing cells" | "extra cells" | "blank row";
  readonly message: string;
  readonly hint?: string;
  /** The physical line: of the quote or the byte at fault, or else where the row starts. */
  readonly line: number;
  /** The row's number. The header is 1, and blank rows count; comments and lines above the header do not. */
  readonly record: number;
  /** From 1: the cell at fault, or the first that is missing or extra. Undefined for a blank row. */
  readonly cell?: number;
  /** All the cells that the row has, however many. */
  readonly cells: readonly string[];
  /** The row as it was written, without its line end. A byte that is not text is shown as `\xE9`. */
  readonly text: string;
}

/** How to read records. What is not given is detected; what is given is never second-guessed. */
export interface ReadOptions extends Partial<Limits>, ValueOptions {
  /** The name of a format. */
  from?: string;
  /**
   * One character, `tab` or `space`. With a space after it, as in `", "`, spaces that start a cell are not data.
   * `aligned` cuts lines at the gutters that they share.
   */
  delimiter?: string;
  /** The widths of fixed-width columns, in characters, such as `11,12,6`. */
  widths?: string;
  /** One character, or `none`. `="` also reads a cell such as `="0417"` as the text inside. */
  quote?: string;
  escape?: "double" | "backslash";
  /** A WHATWG label. A byte that it does not allow is then a fault. */
  encoding?: string;
  /** Lines to drop before the header. Given, even as 0, no title is looked for. */
  skipLines?: number;
  /** How many rows hold the names, which are joined with spaces. Given, even as 1, the header is not doubted. */
  headerRows?: number;
  /** Rows to drop under the header, such as units. */
  skipAfterHeader?: number;
  skipRepeatedHeaders?: boolean;
  /** Records to drop at the end. Given, even as 0, no footer is looked for. */
  skipFooter?: number;
  /** What a comment line starts with. The empty string says that there are none. */
  comment?: string;
  blankRows?: "skip" | "keep" | "stop";
  trim?: boolean;
  noHeader?: boolean;
  /** Names for input with no header, separated by commas. */
  fields?: string;
  /** A binary format string such as `t,3d,s[8]`. */
  binary?: string;
  /** Types by column, such as `a=int,b=float`. */
  types?: string;
  infer?: boolean;
  /** @internal Where the readings of cells are logged, if that is shared with other inputs. */
  readingLog?(): ReadingLog;
  /**
   * @internal Lets a reader take its columns from the input's start, where it would look at all of it. It calls this if it
   * does, and fails at any record that proves it wrong. The host then starts over without.
   */
  onGuess?(): void;
  /** RFC 4180: no dialect is guessed, and a stray quote or a row of another width is a fault. */
  strict?: boolean;
  /** How many threads may read a large file. */
  threads?: number;
  /** `K/N`: the host gives a command only the Kth of N parts of each input. */
  shard?: string;
  onError?: "fail" | "skip" | "keep";
  /** Keys of JSON whose objects stay one cell each, instead of becoming columns such as `pos.x`. */
  wholeKeys?: readonly string[];
  /** The keys, joined by dots, that lead to the list of records in a JSON document. */
  records?: string;
  /** The sheet of a workbook, by name or by position from 1. The host takes `*` for all. */
  sheet?: string;
  /** The table or view of a database. */
  table?: string;
  /** Gives each cell of a workbook's merged range the value of its first. */
  fillMerged?: boolean;
  /** The file in a zip archive that the host opens. */
  member?: string;
  /** From `--set`, so that these options can be given to `compileExpression` as they are. */
  constants?: Readonly<Record<string, number | bigint | string | boolean>>;
  /** @internal Plugins' functions, as `ExpressionOptions` has them. */
  functions?: ExternalFunctions;
  /** Told of what the user should know but that stops nothing. */
  warn?(message: string, at?: Location): void;
  /** Given each record that `onError: "skip"` drops, as it was written. */
  reject?(record: string, reason: string, at: Location): void;
  /**
   * Told of every fault in delimited text, in place of any error, warning or `onError`; reading goes on. A fault is told
   * before the batch that holds its row. That row is mended: missing cells are null (see `Cells.nulls`), extra ones are
   * cut, a bad byte is U+FFFD, and a blank row is as `blankRows` says. A quote inside an unquoted cell is a fault only
   * if `strict`. With this given, `batch.locate(row).record` numbers each record as `Fault.record` does.
   */
  onFault?(fault: Fault): void;
}

export function logOf(options: ReadOptions): () => ReadingLog {
  let own: ReadingLog | undefined;
  return options.readingLog ?? (() => own ??= new ReadingLog(options.warn));
}

/** How to write records. */
export interface WriteOptions {
  /** The name of a format. */
  to?: string;
  outDelimiter?: string;
  outEscape?: "double" | "backslash";
  /** @internal The host sees to these two, before and after a format writes. */
  outDecimal?: "." | ",";
  /** @internal */
  outEncoding?: string;
  /** A binary format string. */
  outBinary?: string;
  /** For Parquet's pages. */
  outCompression?: "snappy" | "zstd" | "gzip" | "none";
  /** The table of a database. */
  outTable?: string;
  /** What to do if the database has that table. By default, fail. */
  ifExists?: "fail" | "append" | "replace";
  /** @internal How many threads may work. */
  threads?: number;
  quoteAll?: boolean;
  crlf?: boolean;
  noOutHeader?: boolean;
  excel?: boolean;
  /** The characters that fit on a line, for output that people read. No limit if absent. */
  width?: number;
  /** Whether that output may use a terminal's colours. */
  color?: boolean;
  /** @internal The zone in which times are printed. */
  zone?: string;
  /** @internal Whether it goes to a terminal, which would obey the control characters in it. */
  isTerminal?: boolean;
  warn?(message: string, at?: Location): void;
}
