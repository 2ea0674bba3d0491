import { TextReader, ZipWriter } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { type Batch, InputError, type RecordStream, type Schema, type WriteOptions } from "tk";
import { roundingWarner } from "tk/internal";
import { cellWriter, textCell } from "./cells.ts";
import { fixedParts, FROZEN_HEADER, SHEET_PATH, SHEET_START, Style } from "./parts.ts";
import { columnLetters, MOST_COLUMNS } from "./text.ts";

const MOST_ROWS = 1_048_576;
const OTHER_FORMATS = "Write Parquet or CSV instead";
const COLUMN_WIDTHS = { least: 9, most: 60, margin: 2 };
/** No zip64, which older spreadsheets refuse; and a fixed date, so that the same records give the same bytes. */
const ZIP_OPTIONS = { useWebWorkers: false, zip64: false, extendedTimestamp: false, lastModDate: new Date(2000, 0) };

/** Writes a workbook of one sheet, as the records come. */
export async function* writeXlsx(records: RecordStream, options: WriteOptions): AsyncGenerator<Uint8Array> {
  if (records.schema.length > MOST_COLUMNS) {
    const message = `A sheet holds ${MOST_COLUMNS} columns, and there are ${records.schema.length}`;
    throw new InputError(message, { hint: OTHER_FORMATS });
  }
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const reader = readable.getReader(), zip = new ZipWriter(writable, ZIP_OPTIONS);
  async function fill(): Promise<void> {
    for (const [path, xml] of fixedParts()) await zip.add(path, new TextReader(xml));
    await zip.add(SHEET_PATH, ReadableStream.from(sheetXml(records, options)));
    await zip.close();
  }
  let failure: unknown;
  fill().catch((error) => reader.cancel(failure = error).catch(() => {}));
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
  if (failure) throw failure;
}

async function* sheetXml(records: RecordStream, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const hasHeader = !options.noOutHeader, warnOfRounding = roundingWarner(options.warn);
  const { schema } = records, letters = schema.map((_, column) => columnLetters(column)), encoder = new TextEncoder();
  let rowNumber = 0, hasStarted = false;
  function rowXml(cellOf: (column: number) => string): string {
    let cells = "";
    rowNumber++;
    for (let column = 0; column < letters.length; column++) {
      const cell = cellOf(column);
      if (cell) cells += `<c r="${letters[column]}${rowNumber}"${cell}`;
    }
    // Like `"",` in CSV, one cell of empty text tells a record of empty cells from a blank row.
    return `<row r="${rowNumber}">${cells || `<c r="A${rowNumber}"${textCell("", Style.text)}`}</row>`;
  }
  function start(batch?: Batch): string {
    hasStarted = true;
    if (schema.length === 0) return `${SHEET_START}<sheetData>`;
    const header = hasHeader ? rowXml((column) => textCell(schema[column].name, Style.header)) : "";
    return `${SHEET_START}${hasHeader ? FROZEN_HEADER : ""}${columnsXml(schema, batch)}<sheetData>${header}`;
  }

  for await (const batch of records) {
    let xml = hasStarted ? "" : start(batch);
    if (rowNumber + batch.length > MOST_ROWS) {
      throw batch.error(
        `A sheet holds no more than ${MOST_ROWS} rows`,
        MOST_ROWS - rowNumber,
        undefined,
        OTHER_FORMATS,
      );
    }
    const writers = schema.map((_, column) => cellWriter(batch, column, options.zone));
    schema.forEach(({ type }, column) => type === "time" && warnOfRounding(batch, column, type));
    for (let row = 0; row < batch.length; row++) xml += rowXml((column) => writers[column](row));
    yield encoder.encode(xml);
  }
  yield encoder.encode(`${hasStarted ? "" : start()}</sheetData></worksheet>`);
}

/** Wide enough for the first records, since a spreadsheet shows a date that does not fit as `###`. */
function columnsXml(schema: Schema, batch?: Batch): string {
  const { least, most, margin } = COLUMN_WIDTHS;
  const columns = schema.map(({ name }, column) => {
    const longest = (batch?.strings(column) ?? []).reduce((length, text) => Math.max(length, text.length), name.length);
    const width = Math.min(most, Math.max(least, longest + margin));
    return `<col min="${column + 1}" max="${column + 1}" width="${width}" customWidth="1"/>`;
  });
  return `<cols>${columns.join("")}</cols>`;
}
