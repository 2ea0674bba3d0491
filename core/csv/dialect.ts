import { quoted, UsageError } from "../errors.ts";
import type { ReadOptions } from "../io/options.ts";

export const LF = 10;
export const CR = 13;

/** How one file spells its cells and rows. */
export interface Dialect {
  readonly delimiter: number;
  /** Undefined if nothing quotes. */
  readonly quote: number | undefined;
  /** The byte that line numbers count. CR and LF both end a row, whichever this is. */
  readonly lineEnd: number;
}

const CHARACTER_NAMES = new Map([["tab", "\t"], ["\\t", "\t"], ["space", " "]]);

/** The byte that an option such as `--delimiter` names. */
export function characterOption(flag: string, text: string): number {
  const character = CHARACTER_NAMES.get(text) ?? text;
  const code = character.charCodeAt(0);
  if (character.length === 1 && code < 128 && code !== LF && code !== CR) return code;
  throw new UsageError(`${flag} takes one ASCII character, tab or space, not ${quoted(text)}`);
}

export function dialectOf({ delimiter = ",", quote = '"' }: ReadOptions): Dialect {
  const dialect = {
    delimiter: characterOption("--delimiter", delimiter),
    quote: quote === "none" ? undefined : characterOption("--quote", quote),
    lineEnd: LF,
  };
  if (dialect.delimiter === dialect.quote) throw new UsageError("The delimiter and the quote must differ");
  return dialect;
}

/** Names the bytes that the CSV writer gives by default, for a block that already holds them. */
export function csvLayout(delimiter: number): string {
  return `csv ${delimiter}`;
}
