import type { Command } from "../plugin/command.ts";
import type { OptionSpecs } from "../plugin/parameters.ts";

export const READING_OPTIONS: OptionSpecs = {
  from: { type: "string", placeholder: "FORMAT", help: "Input format; by default from the extension, else csv" },
  delimiter: { type: "string", short: "d", placeholder: "CHAR", help: "What separates cells" },
  quote: { type: "string", placeholder: "CHAR|none", help: "What quotes a cell" },
  noHeader: { type: "flag", help: "The first row is a record; columns are named 1, 2, ... and no header is written" },
  fields: { type: "string", placeholder: "NAMES", help: "Names for input that has no header" },
  binary: { type: "string", placeholder: "FORMAT", help: "Read fixed-width records, such as t,3d,s[32]" },
  sheet: { type: "string", placeholder: "NAME|N", help: "The sheet of a workbook; by default the first" },
};

export const LIMIT_OPTIONS: OptionSpecs = {
  maxRecordBytes: { type: "size", min: 1, max: 2 ** 30, help: "Longest record (default 64M)" },
  maxColumns: { type: "integer", min: 1, help: "Most columns (default 100000)" },
  maxNesting: { type: "integer", min: 1, help: "Deepest nesting in an expression or a document (default 200)" },
  maxInflatedBytes: { type: "size", min: 1, help: "Most that a sheet or a columnar block unpacks to (default 1G)" },
};

const OUTPUT_OPTION: OptionSpecs = {
  output: {
    type: "string",
    short: "o",
    placeholder: "FILE",
    help: "Write here, in the format of its extension; a file is replaced only on success, so it may be the input",
  },
};

export const WRITING_OPTIONS: OptionSpecs = {
  ...OUTPUT_OPTION,
  to: { type: "string", placeholder: "FORMAT", help: "Output format" },
  outDelimiter: { type: "string", placeholder: "CHAR", help: "What separates cells" },
  outBinary: { type: "string", placeholder: "FORMAT", help: "Write fixed-width records, such as t,3d,s[32]" },
  quoteAll: { type: "flag", help: "Quote every cell" },
  crlf: { type: "flag", help: "End lines with CR LF" },
  noOutHeader: { type: "flag", help: "Write no header" },
  width: { type: "integer", min: 0, help: "Fit a table to N characters, by default the terminal's; 0 cuts nothing" },
};

/** The shared options that a command takes, before its own hide any. */
export function sharedOptionsOf({ input = "records", output = "records" }: Command): OptionSpecs {
  return {
    ...input === "none" ? {} : READING_OPTIONS,
    ...LIMIT_OPTIONS,
    ...{ records: WRITING_OPTIONS, text: OUTPUT_OPTION, none: {} }[output],
  };
}
