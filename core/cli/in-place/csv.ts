/** Reads all of a delimited file before it is changed, to learn how it is written and what else it holds. */

import { decodeText } from "../../base/cells.ts";
import { limitsOf } from "../../base/limits.ts";
import { CR, LF } from "../../formats/csv/dialect.ts";
import { type OpenedTable, openTable, type TableLayout } from "../../formats/csv/layout.ts";
import { PlainParser } from "../../formats/csv/plain-parser.ts";
import { sampleRows } from "../../formats/csv/detect/rows.ts";
import { headerRowCount } from "../../formats/table/fast-checks.ts";
import { readChunks } from "../../io/bytes.ts";
import { BAD_BYTE, describeBadByte } from "../../io/decode.ts";
import { findEncoding } from "../../io/encoding.ts";
import type { ReadOptions, WriteOptions } from "../../io/options.ts";
import { marksShownBy } from "../../values/number-format.ts";
import { CsvStyle } from "./csv-style.ts";
import { labelOf, type Reopen, type Rewriting, type Warn, wouldLose } from "./rewriting.ts";

const DECIMAL_ROWS = 1000;

export async function surveyCsv(
  reopen: Reopen,
  reading: ReadOptions,
  given: WriteOptions,
  warn: Warn,
): Promise<Rewriting> {
  const first = await reopen(), { encoding } = await findEncoding(first, reading).finally(() => first.close());
  const source = await reopen();
  try {
    // Named, an encoding mends no byte.
    const table = await openTable(source, { ...reading, encoding: encoding.name }), { layout } = table;
    const { dialect, skippedLines, cutLines } = layout, at = { source: source.name };
    if (cutLines || dialect.otherDelimiters?.length) throw wouldLose("the way that its columns are laid out", at);
    if (skippedLines > 0) throw wouldLose("the lines above the table", { ...at, line: 1 });
    const style = await learnStyle(table, reading, warn);
    const asksForDialect = given.outDelimiter ?? given.outEscape ?? given.quoteAll ?? given.excel;
    return {
      writing: {
        outEncoding: labelOf(encoding),
        outDelimiter: String.fromCharCode(dialect.delimiter),
        outEscape: dialect.backslash ? "backslash" : undefined,
        crlf: style.lineEnd === "\r\n",
        noOutHeader: headerRowCount(reading) === 0,
        resultDecimal: hasDecimalCommas(layout, reading) ? "," : undefined,
        writeAs: asksForDialect ? undefined : (records, options) => style.write(records, options),
      },
    };
  } finally {
    await source.close();
  }
}

async function learnStyle({ layout, body, head }: OpenedTable, reading: ReadOptions, warn: Warn): Promise<CsvStyle> {
  const { dialect, schema, source, headerRows: [header] } = layout, style = new CsvStyle(layout);
  const parser = new PlainParser(dialect, limitsOf(reading), source);
  const refuseBadByte = (): void => {
    const badByte = body.hasBadBytes ? parser.raw.indexOf(BAD_BYTE) : -1;
    if (badByte < 0) return;
    const { message, hint } = describeBadByte(parser.raw, badByte, layout.encoding);
    throw wouldLose(`a byte: ${message}`, { source, line: parser.line }, hint);
  };
  if (header) {
    const names = new PlainParser({ ...dialect, comment: undefined }, limitsOf(reading), source);
    names.feed(header);
    names.end();
    if (names.next()) style.learnHeader(names);
  }
  const firstEnd = header?.length ?? head.bytes.findIndex((byte) => byte === LF || byte === CR);
  style.lineEnd = /^(\r\n?|\n)/.exec(decodeText(head.bytes.subarray(firstEnd, firstEnd + 2)))?.[0] ?? "\n";
  Object.assign(parser, { line: layout.body.line, endToSwallow: layout.body.endToSwallow, width: schema.length });

  let blankLine: number | undefined, oddLine: number | undefined, lastByte = head.bytes.at(-1);
  function learnRows(): void {
    while (parser.next()) {
      refuseBadByte();
      if (parser.countsAsBlank(schema.length)) {
        // Empty lines at the end hold nothing, but a row of delimiters may be a record to its owner.
        if (parser.cellCount > 1) refuseBlankRow(parser.line);
        blankLine ??= parser.line;
        style.hasBlankRows = reading.blankRows === "keep";
        continue;
      }
      if (blankLine !== undefined) refuseBlankRow(blankLine);
      style.learnRecord(parser);
      const isEnded = parser.endToSwallow >= 0;
      if (isEnded && (parser.endToSwallow === CR) !== (style.lineEnd === "\n")) oddLine ??= parser.line;
    }
    if (parser.comments.count > 0) throw wouldLose("its comments", { source, line: parser.comments.firstLine });
  }
  function refuseBlankRow(line: number): void {
    if (reading.blankRows) return;
    throw wouldLose("this blank row", { source, line }, "Say what is to become of it: --blank-rows skip or keep");
  }
  for await (const chunk of readChunks(body)) {
    lastByte = chunk.at(-1);
    parser.feed(chunk);
    learnRows();
  }
  parser.end();
  learnRows();
  style.endsLastLine = lastByte === undefined || lastByte === LF || lastByte === CR;
  if (oddLine) {
    warn("This line ends otherwise than the first; all are written as the first is", { source, line: oddLine });
  }
  return style;
}

function hasDecimalCommas({ sample, dialect, schema }: TableLayout, { decimal }: ReadOptions): boolean {
  if (decimal) return decimal === ",";
  const rows = sampleRows(sample, dialect, { readCount: DECIMAL_ROWS });
  const marks = schema.flatMap((_, column) => marksShownBy(rows.map(({ cells }) => cells[column] ?? "")));
  return marks.includes(",") && !marks.includes(".");
}
