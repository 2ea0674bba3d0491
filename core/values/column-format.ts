import { quoted, UsageError } from "../base/errors.ts";
import { DATE_ORDERS, givenDateReader, readDate } from "./date-format.ts";
import { type DecimalMark, respellNumber } from "./number-format.ts";

/**
 * How one column of text spells numbers and times. Either reader may throw an InputError for text that could mean two
 * things; the batch adds the place.
 */
export interface ColumnFormat {
  /** The decimal mark of numbers that need no more thought, which the kernel reads by itself. Undefined if unsure. */
  readonly decimal: DecimalMark | undefined;
  /** Any other number respelled with a point and nothing around or between its digits, or undefined. */
  plainNumber(text: string): string | undefined;
  readTime(text: string): bigint | undefined;
  /** Says that `readTime` takes ISO 8601 as such, so that it need not be asked about that. */
  readonly readsIso?: boolean;
  /** @internal Says that it has cells such as `1.200`, whose point is not known to be a decimal one. */
  readonly hasDoubtfulPoints?: boolean;
  /** The same for two formats of a run only if they read all text alike. */
  readonly signature?: string;
}

/** For text of which nothing is known. */
export const PLAIN_FORMAT: ColumnFormat = {
  decimal: ".",
  plainNumber: (text) => text.trim(),
  readTime: (text) => readDate(text, () => DATE_ORDERS),
  readsIso: true,
};

/** As much of a format as `--decimal` and `--date-format` give. */
export function givenFormat({ decimal, dateFormat }: { decimal?: string; dateFormat?: string }): Partial<ColumnFormat> {
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw new UsageError(`--decimal takes . or , not ${quoted(decimal)}`);
  }
  return {
    ...decimal && { decimal, plainNumber: (text: string) => respellNumber(text, decimal) },
    ...dateFormat !== undefined && { readTime: givenDateReader(dateFormat), readsIso: false },
  };
}
