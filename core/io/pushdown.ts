/** The values of a column for which a condition can hold: one text, or numbers or microseconds from `least` to `most`. */
export interface ValueRange {
  readonly column: number;
  readonly least: number;
  readonly most: number;
  readonly text?: string;
}

/** What the steps after a scan can tell it, before it is read, so that it reads less. The last word counts. */
export interface Pushdown {
  /** No other column will be looked at. */
  useOnly(columns: readonly number[]): void;
  /** A record that is outside any of these will be dropped, with no error. */
  skipUnless?(ranges: readonly ValueRange[]): void;
}
