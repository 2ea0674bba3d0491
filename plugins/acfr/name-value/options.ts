import { type Context, limitsOf, quoted, UsageError } from "tk";
import { INERT_OPTIONS } from "../conventions/options.ts";
import type { Settings } from "./formats/format.ts";
import { FORMAT_NAMES } from "./formats/mod.ts";

export const EQUAL_SIGN = {
  type: "string",
  short: "e",
  placeholder: "CHAR",
  default: "=",
  help: "What separates a path from its value",
} as const;

export const UNQUOTE_NUMBERS = {
  type: "flag",
  aliases: ["unquote"],
  help: "Write numbers and booleans bare, even those that the input quoted",
} as const;

export const ENCODING = {
  type: "string",
  placeholder: "LABEL",
  help: "The input's encoding, such as shift_jis; by default it is detected",
} as const;

/** For the tools that read whole documents and write trees. */
export const DOCUMENT_OPTIONS = {
  from: {
    type: "string",
    placeholder: "FORMAT",
    choices: FORMAT_NAMES,
    help: "Input format; json, xml and path-value are recognised without it",
  },
  to: { type: "string", placeholder: "FORMAT", choices: FORMAT_NAMES, default: "path-value", help: "Output format" },
  delimiter: {
    type: "string",
    short: "d",
    placeholder: "CHAR",
    help: "What separates path-value pairs (default a line break, or , with --linewise)",
  },
  equalSign: EQUAL_SIGN,
  noBrackets: { type: "flag", help: "Write a/0/b for a[0]/b" },
  unquoteNumbers: UNQUOTE_NUMBERS,
  takeLast: { type: "flag", help: "Of a path that is given twice, keep the last value" },
  verifyUnique: { type: "flag", aliases: ["unique-input"], help: "A path that is given twice is an error" },
  minify: { type: "flag", help: "Write JSON on one line" },
  indented: { type: "flag", help: "Write XML with an element on each line, indented by 4" },
  indent: { type: "integer", min: 0, max: 100, help: "As --indented, by this many spaces" },
  encoding: ENCODING,
  ...INERT_OPTIONS,
} as const;

export const STREAM_OPTIONS = {
  ...DOCUMENT_OPTIONS,
  linewise: { type: "flag", short: "l", help: "Each line is a document and gives one line; needs --from" },
} as const;

export type DocumentContext = Context<typeof DOCUMENT_OPTIONS> & { readonly options: { readonly linewise?: boolean } };

export function settingsOf({ options, reading, warn }: DocumentContext): Settings {
  const { linewise, indented, indent, equalSign, delimiter = linewise ? "," : "\n" } = options;
  checkCharacter("--delimiter", delimiter);
  checkCharacter("--equal-sign", equalSign);
  if (delimiter === equalSign) throw new UsageError("--delimiter and --equal-sign must differ");
  return {
    ...options,
    delimiter,
    indent: linewise ? 0 : indent ?? (indented ? 4 : 0),
    maxNesting: limitsOf(reading).maxNesting,
    warn,
  };
}

export function checkCharacter(flag: string, text: string): void {
  if (text.length !== 1) throw new UsageError(`${flag} takes one character, not ${quoted(text)}`);
}
