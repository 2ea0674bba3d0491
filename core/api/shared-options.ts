import type { Command } from "./command.ts";
import type { OptionSpecs } from "./parameters.ts";

export const READING_OPTIONS: OptionSpecs = {
  from: { type: "string", placeholder: "FORMAT", help: "Input format; by default from the extension, else csv" },
  delimiter: {
    type: "string",
    short: "d",
    placeholder: "CHAR",
    help: "What separates cells: one character, tab, space, ', ' or aligned",
  },
  widths: { type: "string", placeholder: "N,N,...", help: "Cut each line into columns of these widths, in characters" },
  quote: { type: "string", placeholder: "CHAR|none", help: "What quotes a cell" },
  escape: { type: "string", choices: ["double", "backslash"], help: "How a cell holds a quote" },
  encoding: { type: "string", placeholder: "LABEL", help: "Such as utf-8 or shift_jis; a bad byte is then an error" },
  skipLines: { type: "integer", min: 0, help: "Lines above the header; 0 looks for no title" },
  headerRows: { type: "integer", min: 1, max: 100, help: "Rows that hold the names, which are joined with spaces" },
  skipAfterHeader: { type: "integer", min: 0, max: 1000, help: "Rows to drop under the header, such as units" },
  skipRepeatedHeaders: { type: "flag", help: "Drop each row that repeats the header" },
  skipFooter: { type: "integer", min: 0, help: "Records to drop at the end, such as totals; 0 looks for none" },
  comment: { type: "string", placeholder: "PREFIX", help: "Skip lines that start with this; '' for none" },
  blankRows: { type: "string", choices: ["skip", "keep", "stop"], help: "What to do at a blank row (default skip)" },
  trim: { type: "flag", help: "Drop spaces and tabs around cells, outside quotes" },
  shard: { type: "string", placeholder: "K/N", help: "Read only the Kth of N parts of the records, with the header" },
  noHeader: { type: "flag", help: "The first row is a record; columns are named 1, 2, ... and no header is written" },
  fields: { type: "string", list: true, placeholder: "NAMES", help: "Names for input that has no header" },
  binary: { type: "string", placeholder: "FORMAT", help: "Read fixed-width records, such as t,3d,s[32]" },
  types: {
    type: "string",
    list: true,
    placeholder: "COL=TYPE,...",
    help: "Column types: int, float, bool, time, string, ...",
  },
  infer: { type: "flag", help: "Find the columns that hold numbers or booleans; codes such as 007 stay text" },
  decimal: { type: "string", placeholder: "CHAR", choices: [".", ","], help: "The decimal mark of numbers" },
  dateFormat: { type: "string", placeholder: "FORMAT", help: "dmy, mdy, ymd, or a pattern such as %d/%m/%Y" },
  century: { type: "integer", min: 0, max: 9900, help: "Where years of two digits lie, such as 1900" },
  zone: {
    type: "string",
    placeholder: "ZONE",
    help: "Of times that name none, of the calendar and of results (default UTC)",
  },
  null: { type: "string", list: true, placeholder: "TEXTS", help: "What stands for a missing value; '' for nothing" },
  strict: { type: "flag", help: "RFC 4180: guess no dialect, and refuse stray quotes and uneven rows" },
  onError: { type: "string", choices: ["fail", "skip", "keep"], help: "What to do with a bad row (default fail)" },
  rejects: { type: "string", placeholder: "FILE", help: "Write bad rows here, with line and reason; skips them" },
  follow: { type: "flag", help: "Keep reading the last file as it grows, until interrupted" },
  sheet: {
    type: "string",
    placeholder: "NAME|N",
    help: "The sheet of a workbook, or '*' for all; by default the first",
  },
  table: { type: "string", placeholder: "NAME", help: "The table to read in a database that has several" },
  fillMerged: { type: "flag", help: "Give every cell of a workbook's merged range its value" },
  records: { type: "string", placeholder: "PATH", help: "Where JSON has its list of records, such as data.items" },
  member: { type: "string", placeholder: "NAME", help: "The file to read in a zip archive that holds several" },
  sourceColumn: { type: "string", placeholder: "NAME", help: "Add a first column with each record's file, or sheet" },
  set: { type: "string", many: true, placeholder: "NAME=VALUE", help: "Give every expression this constant" },
};

export const LIMIT_OPTIONS: OptionSpecs = {
  explain: { type: "flag", help: "Print the plan, and do not run it" },
  threads: {
    type: "integer",
    min: 1,
    max: 64,
    help: "Threads for a file of 16 MB or more (default: one a core, up to 4, if the job is long enough)",
  },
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
  inPlace: { type: "flag", help: "Replace each FILE with its own result, written as that file was" },
  to: { type: "string", placeholder: "FORMAT", help: "Output format" },
  outDelimiter: { type: "string", placeholder: "CHAR", help: "What separates cells" },
  outEscape: { type: "string", choices: ["double", "backslash"], help: "How a cell holds a quote (default double)" },
  outDecimal: {
    type: "string",
    placeholder: "CHAR",
    choices: [".", ","],
    help: "The decimal mark of results, and of columns that hold only numbers",
  },
  outEncoding: {
    type: "string",
    placeholder: "LABEL",
    help: "Such as windows-1252, utf-16 or utf-8-bom (default utf-8)",
  },
  outBinary: { type: "string", placeholder: "FORMAT", help: "Write fixed-width records, such as t,3d,s[32]" },
  outCompression: { type: "string", choices: ["snappy", "zstd", "gzip", "none"], help: "For Parquet (default snappy)" },
  outTable: {
    type: "string",
    placeholder: "NAME",
    help: "The table to write in a database; by default --table, or named as the file",
  },
  ifExists: {
    type: "string",
    choices: ["fail", "append", "replace"],
    help: "If the database has that table (default fail)",
  },
  quoteAll: { type: "flag", help: "Quote every cell" },
  crlf: { type: "flag", help: "End lines with CR LF" },
  noOutHeader: { type: "flag", help: "Write no header" },
  excel: { type: "flag", help: "For a spreadsheet: a BOM, CR LF, and ' before text that would run as a formula" },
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
