import { quoted, UsageError } from "../../base/errors.ts";
import type { ReadOptions } from "../../io/options.ts";

export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const EQUALS = 61;
export const BACKSLASH = 92;
/** As `--quote`, it asks for `formulaText`. */
export const FORMULA_QUOTE = '="';

/** How one file spells its cells and rows. */
export interface Dialect {
  readonly delimiter: number;
  /** Further bytes that separate cells just as `delimiter` does. */
  readonly otherDelimiters?: readonly number[];
  /** Undefined if nothing quotes. */
  readonly quote: number | undefined;
  /** The byte that line numbers count. CR and LF both end a row, whichever this is. */
  readonly lineEnd: number;
  /** A backslash protects the next character, and `\n`, `\t` and the like stand for control characters. */
  readonly backslash?: boolean;
  /** A cell such as `="0417"` is the text inside. Exports write that so that a spreadsheet keeps the zero. */
  readonly formulaText?: boolean;
  /** Spaces and tabs that are not data: those before a cell, or on both sides. Inside quotes they always are. */
  readonly trim?: "start" | "both";
  /** What a comment line starts with. */
  readonly comment?: string;
  /** Nobody said that there are comments, so a line that could as well be a record is one. */
  readonly commentIsGuess?: boolean;
  /** A quote anywhere but where RFC 4180 allows it is an error. */
  readonly strict?: boolean;
  /** No quote is an error: the parser makes the best of the row, and says what was wrong in its `fault`. */
  readonly recover?: boolean;
}

const CHARACTER_NAMES = new Map([["tab", "\t"], ["\\t", "\t"], ["space", " "]]);

/** The byte that an option such as `--delimiter` names. */
export function characterOption(flag: string, text: string): number {
  const character = CHARACTER_NAMES.get(text) ?? text;
  const code = character.charCodeAt(0);
  if (character.length === 1 && code < 128 && code !== LF && code !== CR) return code;
  throw new UsageError(`${flag} takes one ASCII character, tab or space, not ${quoted(text)}`);
}

/** Whether the options say that cells are aligned, and not delimited. */
export function asksForCutting({ delimiter, widths }: ReadOptions): boolean {
  return delimiter === "aligned" || widths !== undefined;
}

/** The dialect that `options` name, with RFC 4180's for the rest. */
export function dialectOf(options: ReadOptions): Dialect {
  const { delimiter = ",", quote = '"', comment, onError = "fail" } = options;
  const spaced = /^[^ ] $/.test(delimiter);
  const dialect: Dialect = {
    delimiter: characterOption("--delimiter", spaced ? delimiter[0] : delimiter),
    quote: quote === "none" ? undefined : characterOption("--quote", quote === FORMULA_QUOTE ? '"' : quote),
    formulaText: quote === FORMULA_QUOTE,
    lineEnd: LF,
    backslash: options.escape === "backslash",
    trim: options.trim ? "both" : spaced ? "start" : undefined,
    comment: comment || undefined,
    strict: options.strict,
    recover: onError !== "fail" || options.onFault !== undefined,
  };
  if (dialect.delimiter === dialect.quote) throw new UsageError("The delimiter and the quote must differ");
  if (dialect.backslash && (dialect.delimiter === BACKSLASH || dialect.quote === BACKSLASH)) {
    throw new UsageError("With --escape backslash, a backslash cannot be the delimiter or the quote");
  }
  if (/[\r\n]/.test(comment ?? "")) throw new UsageError("--comment cannot hold a line end");
  return dialect;
}

/** The reverse of `dialectOf`, but for spaces around cells. */
export function spellDialect(
  { delimiter, quote, formulaText, backslash, comment = "" }: Dialect,
): Required<Pick<ReadOptions, "delimiter" | "quote" | "escape" | "comment">> {
  return {
    delimiter: String.fromCharCode(delimiter),
    quote: formulaText ? FORMULA_QUOTE : quote === undefined ? "none" : String.fromCharCode(quote),
    escape: backslash ? "backslash" : "double",
    comment,
  };
}

/** What a byte can mean, as bits. */
export const Role = { delimiter: 1, lineEnd: 2, quote: 4, escape: 8, padding: 16 } as const;

/** The `Role` of each byte. */
export function rolesOf({ delimiter, otherDelimiters = [], quote, backslash }: Dialect): Uint8Array {
  const roles = new Uint8Array(256);
  roles[SPACE] = roles[9] = Role.padding;
  roles[LF] = roles[CR] = Role.lineEnd;
  if (backslash) roles[BACKSLASH] = Role.escape;
  if (quote !== undefined) roles[quote] = Role.quote;
  for (const byte of [delimiter, ...otherDelimiters]) roles[byte] = Role.delimiter;
  return roles;
}

/** Names the bytes that the CSV writer gives by default, for a block that already holds them. */
export function csvLayout(delimiter: number): string {
  return `csv ${delimiter}`;
}
