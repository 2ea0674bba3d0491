import type { Location } from "../errors.ts";
import type { Limits } from "../limits.ts";

/** How to read records. What is not given is detected; what is given is never second-guessed. */
export interface ReadOptions extends Partial<Limits> {
  /** The name of a format. */
  from?: string;
  delimiter?: string;
  /** One character, or `none`. */
  quote?: string;
  escape?: "double" | "backslash";
  encoding?: string;
  skipLines?: number;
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
  decimal?: string;
  dateFormat?: string;
  strict?: boolean;
  onError?: "fail" | "skip" | "keep";
  /** The sheet of a workbook, by name or by position from 1. */
  sheet?: string;
  /** Told of what the user should know but that stops nothing. */
  warn?(message: string, at?: Location): void;
  /** Given each record that `onError: "skip"` drops, as it was written. */
  reject?(record: string, reason: string, at: Location): void;
}

/** How to write records. */
export interface WriteOptions {
  /** The name of a format. */
  to?: string;
  outDelimiter?: string;
  outEscape?: "double" | "backslash";
  /** A binary format string. */
  outBinary?: string;
  quoteAll?: boolean;
  crlf?: boolean;
  noOutHeader?: boolean;
  excel?: boolean;
  /** The characters that fit on a line, for output that people read. No limit if absent. */
  width?: number;
  /** Whether that output may use a terminal's colours. */
  color?: boolean;
  warn?(message: string, at?: Location): void;
}
