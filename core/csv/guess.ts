import type { ReadOptions } from "../io/options.ts";
import { CR, type Dialect, LF } from "./dialect.ts";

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
  /** The number of columns, if a damaged header gives too few. */
  readonly width?: number;
  /** What the user should be told. Lines count from 0 at the start of the sample. */
  readonly notes: readonly { readonly message: string; readonly line: number }[];
}

// deno-lint-ignore require-await
export async function guessDialect(
  { bytes }: Sample,
  given: Dialect,
  _options: ReadOptions,
  _canGrow: boolean,
): Promise<Guess | undefined> {
  const lineEnd = bytes.includes(LF) || !bytes.includes(CR) ? LF : CR;
  return { dialect: { ...given, lineEnd }, titleBytes: 0, titleLines: 0, notes: [] };
}
