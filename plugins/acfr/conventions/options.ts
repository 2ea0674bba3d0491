/** The options that comma's tools share. A tool declares those that it takes. */

import { UsageError } from "tk";

export const FIELDS = {
  type: "string",
  short: "f",
  placeholder: "NAMES",
  help: "Column names by position; an empty name skips a column, and columns past the list are carried along",
} as const;

export const BINARY = {
  type: "string",
  short: "b",
  placeholder: "FORMAT",
  help: "Records are binary, such as t,3d,s[8]",
} as const;

export const DELIMITER = {
  type: "string",
  short: "d",
  placeholder: "CHAR",
  help: "What separates the columns of text (default ,)",
} as const;

export const FORMAT = {
  type: "string",
  placeholder: "FORMAT",
  help: "The types of text columns, such as t,3d,s[8]; otherwise they are guessed from the first line",
} as const;

export const PRECISION = { type: "integer", min: 0, help: "Significant digits of floats" } as const;

/** Taken by every tool, so that scripts which pass them still run. */
export const INERT_OPTIONS = {
  flush: { type: "flag", help: "No effect: a record is always written as soon as its input has arrived" },
  verbose: { type: "flag", short: "v", help: "No effect" },
} as const;

/** For a tool that copies records, and so prints no float. */
export const RECORD_OPTIONS = {
  fields: FIELDS,
  binary: BINARY,
  delimiter: DELIMITER,
  precision: { ...PRECISION, help: "No effect" },
  ...INERT_OPTIONS,
} as const;

/** For a tool that needs to know only how long a binary record is. */
export const SIZE = {
  type: "integer",
  min: 1,
  placeholder: "BYTES",
  help: "Records are binary, of this size",
} as const;

/** The format of records given by `--binary` or by `--size`, or undefined for text. */
export function binaryOrSize({ binary, size }: { binary?: string; size?: number }): string | undefined {
  return binary ?? (size === undefined ? undefined : `s[${size}]`);
}

/** Refuses a call that has more than one of these flags. */
export function refuseTogether(flags: Record<string, unknown>): void {
  const given = Object.keys(flags).filter((flag) => flags[flag] !== undefined && flags[flag] !== false);
  if (given.length > 1) throw new UsageError(`--${given[0]} and --${given[1]} cannot be used together`);
}
