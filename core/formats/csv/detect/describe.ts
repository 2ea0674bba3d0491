import { decodeText } from "../../../base/cells.ts";
import { limitsOf } from "../../../base/limits.ts";
import { byteRange, type ByteSource, readAll } from "../../../io/bytes.ts";
import type { ReadOptions } from "../../../io/options.ts";
import { looksLikeRecord } from "../../table/doubts.ts";
import { collectMessages, pinHeader, spellOptions } from "../../table/description.ts";
import { headerRowCount } from "../../table/fast-checks.ts";
import { JUDGING_ROWS } from "../../table/header.ts";
import { SPACE, spellDialect } from "../dialect.ts";
import { type OpenedTable, openTable, type TableLayout } from "../layout.ts";
import { describeQuoteFault } from "../parsed-row.ts";
import { PlainParser } from "../plain-parser.ts";
import { RepeatedHeaders } from "../repeated-headers.ts";
import { tailBytes, warnOfFooter } from "../tail.ts";
import { sampleRows } from "./rows.ts";

/** How a delimited text is written. */
export interface CsvDescription {
  /** A WHATWG name. */
  encoding: string;
  bom: boolean;
  /** One character, or `aligned`. */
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
  /** What a reader would say of the layout, such as that there are units or a footer. */
  messages: string[];
  /** The options that ask for this very reading, quoted for a shell. */
  options: string;
}

export async function describe(source: ByteSource, given: ReadOptions): Promise<CsvDescription> {
  const { options, messages } = collectMessages(given), table = await openTable(source, options, true);
  const { layout } = table, { encoding, dialect, schema, skippedLines, cutLines } = layout;
  const names = schema.map((field) => field.name), spelled = spellDialect(dialect);
  await readEnds(source, layout, options);
  return {
    encoding: encoding.name,
    bom: encoding.bomBytes > 0,
    delimiter: cutLines ? "aligned" : spelled.delimiter,
    skipInitialSpace: cutLines !== undefined ||
      dialect.trim !== undefined && (dialect.delimiter !== SPACE || decodeText(table.head.bytes).includes("  ")),
    quote: dialect.quote === undefined ? null : spelled.quote,
    escape: spelled.escape,
    lineEnding: lineEndingOf(table),
    comment: (cutLines ?? spelled).comment || null,
    skipLines: skippedLines,
    header: headerRowCount(options) > 0 && names.length > 0 && looksLikeHeader(layout),
    columns: names.length,
    names,
    messages,
    options: spellOptions({
      ...pinDialect(layout, options),
      ...pinHeader(skippedLines, options),
      ...pinRowNames(layout),
    }),
  };
}

/** Has what the sample and a file's last bytes show told to `options.warn`. A pipe's end may never come. */
async function readEnds(source: ByteSource, layout: TableLayout, options: ReadOptions): Promise<void> {
  const { bytes, isWhole } = layout.sample;
  const parser = new PlainParser({ ...layout.dialect, recover: true }, limitsOf({ maxColumns: Infinity }), "");
  const repeats = new RepeatedHeaders(layout, options);
  Object.assign(parser, {
    line: layout.body.line,
    endToSwallow: layout.body.endToSwallow,
    width: layout.schema.length,
  });
  parser.feed(bytes);
  if (isWhole) parser.end();
  for (let isSound = true; parser.next();) {
    repeats.drops(parser, 0);
    if (!isSound || parser.fault?.kind !== "unclosed quote") continue;
    const { message, hint } = describeQuoteFault(parser.fault);
    options.warn?.(`${message}. ${hint}`, { source: source.name, line: parser.fault.line });
    isSound = false;
  }
  if (isWhole) return await warnOfFooter(bytes, "whole", layout, options);
  if (!source.readAt || layout.cutLines || layout.encoding.name.startsWith("utf-16")) return;
  const tail = await readAll(byteRange(source, Math.max(layout.body.byte, source.size! - tailBytes(layout) - 1)));
  await warnOfFooter(tail.subarray(0, tail.findLastIndex(Boolean) + 1), {}, layout, options);
}

function pinDialect({ dialect, encoding, cutLines, sample, headerRows }: TableLayout, given: ReadOptions): ReadOptions {
  // Given, UTF-8 would refuse the stray bytes that are now mended.
  const text = { encoding: encoding.name === "utf-8" ? given.encoding : encoding.name };
  if (cutLines) {
    return { ...text, ...given.widths ? { widths: given.widths } : { delimiter: "aligned" }, comment: given.comment };
  }
  const spelled = spellDialect(dialect), isSpaced = dialect.delimiter === SPACE;
  const name = isSpaced ? "space" : spelled.delimiter.replace("\t", "tab");
  // Given, `#` would also make comments of the rows that now only start with it.
  const startsWithHash = dialect.commentIsGuess &&
    (headerRows[0]?.[0] === 35 || /^#[^ \r\n]/m.test(decodeText(sample.bytes)));
  return {
    ...text,
    ...spelled,
    delimiter: dialect.trim === "start" && !isSpaced ? `${name} ` : name,
    trim: dialect.trim === "both" || isSpaced && dialect.trim !== undefined,
    comment: startsWithHash ? undefined : spelled.comment,
  };
}

function pinRowNames({ hasRowNames, schema }: TableLayout): ReadOptions {
  const names = schema.map(({ name }) => name);
  return hasRowNames && !names.some((name) => name.includes(",")) ? { fields: names.join() } : {};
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

function looksLikeHeader({ sample, dialect, headerRows, hasRowNames }: TableLayout): boolean {
  const [header] = sampleRows({ bytes: headerRows[0], isWhole: true }, { ...dialect, comment: undefined });
  return hasRowNames || !header || !looksLikeRecord(header, sampleRows(sample, dialect).slice(0, JUDGING_ROWS));
}
