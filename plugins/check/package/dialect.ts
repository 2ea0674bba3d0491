import { quoted, type ReadOptions } from "tk";
import type { Descriptor } from "../descriptor.ts";
import { refuseDialectSlips } from "../slips.ts";

/** A Table Dialect. */
export interface Dialect {
  readonly reading: ReadOptions;
  /** In order. */
  readonly headerRows: readonly number[];
  readonly headerJoin: string;
  readonly commentRows?: ReadonlySet<number>;
  readonly nullSequence?: string;
  /** For JSON: the property that holds the rows, and the keys that are their cells. */
  readonly property?: string;
  readonly itemKeys?: readonly string[];
}

const UNSUPPORTED = ["table", "commentPrefix"];

export function readDialect(descriptor: Descriptor, defaultDelimiter?: string): Dialect {
  // Frictionless writes the properties of each format in an object of its own.
  const nested = ["csv", "json", "excel"].flatMap((format) => descriptor.find(format) ?? []);
  for (const owner of [descriptor, ...nested]) refuseDialectSlips(owner);
  const find = (key: string): Descriptor | undefined =>
    [descriptor, ...nested].map((owner) => owner.find(key)).find(Boolean);
  const refuse = (key: string, what = "This"): Error => find(key)!.error(`${what} is not supported`);
  const character = (key: string): string | undefined => {
    const text = find(key)?.string();
    if (text === undefined || [...text].length === 1) return text;
    throw refuse(key, `${quoted(text)}, which is not one character,`);
  };

  for (const key of UNSUPPORTED) if (find(key)) throw refuse(key);
  if (!/^(?:\r\n|\n|\r)$/.test(find("lineTerminator")?.string() ?? "\n")) {
    throw refuse("lineTerminator", "A line end other than CR LF, LF or CR");
  }
  const escape = character("escapeChar"), quote = find("quoteChar")?.string() === "" ? "none" : character("quoteChar");
  if (escape !== undefined && escape !== "\\" && escape !== (quote ?? '"')) {
    throw refuse("escapeChar", "An escape other than a backslash");
  }
  const rows = (key: string): number[] | undefined =>
    find(key)?.items().map((row) => row.count(1)).sort((a, b) => a - b);
  const headerRows = find("header")?.boolean() === false ? [] : rows("headerRows") ?? [1];
  const delimiter = character("delimiter") ?? defaultDelimiter, commentRows = rows("commentRows");
  const skipsSpace = find("skipInitialSpace")?.boolean() && delimiter !== undefined && delimiter !== " ";
  const reading: ReadOptions = {
    delimiter: skipsSpace ? `${delimiter} ` : delimiter,
    quote,
    escape: escape === "\\" ? "backslash" : undefined,
    comment: find("commentChar")?.string(),
    noHeader: headerRows.length === 0 || undefined,
    blankRows: find("skipBlankRows")?.boolean() ? "skip" : undefined,
    sheet: find("sheetName")?.string() ?? find("sheetNumber")?.count(1).toString() ?? sheetOf(find("sheet")),
  };
  // The header is the first row that is no comment, unless the dialect says which it is.
  while (!find("headerRows") && commentRows?.includes(headerRows[0])) headerRows[0]++;
  return {
    reading: Object.fromEntries(Object.entries(reading).filter(([, value]) => value !== undefined)),
    headerRows,
    headerJoin: find("headerJoin")?.string() ?? " ",
    commentRows: commentRows && new Set(commentRows),
    nullSequence: find("nullSequence")?.string(),
    property: find("property")?.string(),
    itemKeys: (find("itemKeys") ?? find("keys"))?.strings(),
  };
}

/** Frictionless has one property for a sheet's name or its number. */
function sheetOf(sheet?: Descriptor): string | undefined {
  return typeof sheet?.value === "number" ? String(sheet.count(1)) : sheet?.string();
}
