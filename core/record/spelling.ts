import { parseIsoTime } from "./time.ts";

/**
 * How one column of text spells numbers and times. Either reader may throw an InputError for text that could mean two
 * things; the batch adds the place.
 */
export interface Spelling {
  /** The decimal mark of numbers that need no more thought, which the kernel reads by itself. */
  readonly decimal: "." | ",";
  /** Any other number respelled with a point and nothing around or between its digits, or undefined. */
  plainNumber(text: string): string | undefined;
  readTime(text: string): bigint | undefined;
}

export const PLAIN_SPELLING: Spelling = {
  decimal: ".",
  plainNumber: (text) => text.trim(),
  readTime: (text) => parseIsoTime(text.trim()),
};
