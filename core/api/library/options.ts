import { UsageError } from "../../base/errors.ts";
import { characterOption, type Dialect, dialectOf } from "../../formats/csv/dialect.ts";
import type { ReadOptions } from "../../io/options.ts";

/** Text, or its bytes. Chunks may be cut anywhere. */
export type CsvChunk = string | Uint8Array;
/** All of an input, or its chunks. */
export type CsvInput = CsvChunk | Iterable<CsvChunk>;

type Shared = "quote" | "escape" | "comment" | "skipLines" | "trim" | "strict" | "blankRows" | "warn";

/** How the input is spelled. Nothing is detected: the default is RFC 4180, read leniently. */
export interface CsvOptions extends Pick<ReadOptions, Shared | "maxRecordBytes" | "maxColumns"> {
  /** One character, or several that each separate fields. */
  delimiter?: string | readonly string[];
  /** A WHATWG label, for chunks that are bytes. The default is UTF-8. */
  encoding?: string;
  /** What errors call the input. */
  name?: string;
}

/** For the readers that give rows as they are, with no header. */
export interface CsvRowOptions extends CsvOptions {
  /** A row with another number of fields than the first is an error. */
  sameWidth?: boolean;
  /** An empty field is null, unless it is quoted. */
  emptyAsNull?: boolean;
}

/** For the readers that give typed values by column. */
export interface CsvRecordOptions extends CsvOptions {
  /** Whether the first row has the columns' names, which is the default; or the names, if it has not. */
  header?: boolean | readonly string[];
}

/** The type of a field under the given options. */
export type CsvField<Options> = Options extends { emptyAsNull: infer Flag }
  ? Flag extends false ? string : string | null
  : string;

export function chunksOf(input: CsvInput): Iterable<CsvChunk> {
  return typeof input === "string" || input instanceof Uint8Array ? [input] : input;
}

export function libraryDialect({ delimiter = ",", quote, escape, comment, trim, strict }: CsvOptions): Dialect {
  const [first, ...others] = typeof delimiter === "string" ? [delimiter] : delimiter;
  const dialect = dialectOf({ delimiter: first, quote, escape, comment, trim, strict });
  if (others.length === 0) return dialect;
  const otherDelimiters = others.map((other) => characterOption("delimiter", other));
  if (otherDelimiters.includes(dialect.quote ?? -1)) throw new UsageError("The delimiter and the quote must differ");
  return { ...dialect, otherDelimiters };
}
