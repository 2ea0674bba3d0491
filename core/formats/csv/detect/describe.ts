import { decodeText } from "../../../base/cells.ts";
import { limitsOf } from "../../../base/limits.ts";
import type { ReadOptions } from "../../../io/options.ts";
import { SPACE } from "../dialect.ts";
import type { OpenedTable } from "../layout.ts";
import { PlainParser } from "../plain-parser.ts";
import { holdsValues, isTyped, sampleRows } from "./rows.ts";

/** How a delimited text is written. */
export interface CsvDescription {
  /** A WHATWG name. */
  encoding: string;
  bom: boolean;
  delimiter: string;
  /** Whether spaces at the start of a cell are padding, as with a comma and a space between cells. */
  skipInitialSpace: boolean;
  quote: string | null;
  escape: "double" | "backslash";
  /** `none` if the text is one line with no end. */
  lineEnding: "lf" | "crlf" | "cr" | "lfcr" | "mixed" | "none";
  comment: string | null;
  /** The lines above the header. */
  skipLines: number;
  /** Whether the first row looks like names. It is read as the header all the same, unless the options say there is none. */
  header: boolean;
  columns: number;
  names: string[];
}

export function describe(table: OpenedTable, options: ReadOptions): CsvDescription {
  const { encoding, dialect, schema, skippedLines } = table.layout, names = schema.map((field) => field.name);
  return {
    encoding: encoding.name,
    bom: encoding.bomBytes > 0,
    delimiter: String.fromCharCode(dialect.delimiter),
    skipInitialSpace: dialect.trim !== undefined &&
      (dialect.delimiter !== SPACE || decodeText(table.head.bytes).includes("  ")),
    quote: dialect.quote === undefined ? null : String.fromCharCode(dialect.quote),
    escape: dialect.backslash ? "backslash" : "double",
    lineEnding: lineEndingOf(table),
    comment: dialect.comment ?? null,
    skipLines: skippedLines,
    header: !options.noHeader && options.fields === undefined && looksLikeHeader(names, table),
    columns: names.length,
    names,
  };
}

function lineEndingOf({ head: { bytes, isWhole }, layout: { dialect } }: OpenedTable): CsvDescription["lineEnding"] {
  const parser = new PlainParser({ ...dialect, recover: true }, limitsOf({ maxColumns: Infinity }), "");
  const endings = new Set<CsvDescription["lineEnding"]>();
  parser.feed(bytes);
  while (parser.next()) {
    const at = parser.rowStart + parser.rowLength, isPair = bytes[at + 1] === parser.endToSwallow;
    // The sample may be cut between the two halves.
    if (at + 1 === bytes.length && !isWhole && endings.size > 0) break;
    endings.add(bytes[at] === 10 ? (isPair ? "lfcr" : "lf") : isPair ? "crlf" : "cr");
  }
  return endings.size > 1 ? "mixed" : [...endings][0] ?? "none";
}

/** It does if it has no value, or years that run on, or a word over a column of values. */
function looksLikeHeader(names: readonly string[], { layout }: OpenedTable): boolean {
  const body = sampleRows(layout.sample, layout.dialect), values = names.filter(isTyped);
  if (values.length === 0) return names.length > 0;
  if (values.length > 1 && values.every((value) => /^(19|20)\d\d$/.test(value))) return true;
  return names.some((name, column) => name.trim() !== "" && !isTyped(name) && holdsValues(body, column));
}
