import { type ByteSource, InputError, limitsOf, quoted, type ReadOptions, type RecordStream } from "tk";
import { loadTableFinding, sniffCsv, startingWith } from "tk/internal";
import { unreadable } from "../shared/reading.ts";
import { Archive } from "./archive.ts";
import { SheetColumns } from "./columns.ts";
import { mergeFiller } from "./merges.ts";
import { SheetVisitor } from "./sheet.ts";
import { SheetTable } from "./table.ts";
import { pickSheet, readWorkbook, type Sheet, type Workbook } from "./workbook.ts";

interface ReadSheet {
  readonly records: RecordStream;
  readonly workbook: Workbook;
  readonly sheet: Sheet;
  readonly skippedLines: number;
}

/** Reads one sheet. A column's type follows from all its cells, so the sheet is read before the first record is given. */
export async function readXlsx(source: ByteSource, options: ReadOptions): Promise<RecordStream> {
  return (await readSheet(source, options)).records;
}

export async function describeXlsx(
  source: ByteSource,
  given: ReadOptions,
): Promise<{ options: string } & Record<string, unknown>> {
  const { collectMessages, pinHeader, spellOptions } = await loadTableFinding(),
    { options, messages } = collectMessages(given);
  const { records, workbook, sheet, skippedLines } = await readSheet(source, options);
  await records.close();
  return {
    format: "xlsx",
    sheets: workbook.sheets.map(({ name }) => name),
    sheet: sheet.name,
    skipLines: skippedLines,
    columns: records.schema.length,
    names: records.schema.map(({ name }) => name),
    messages,
    options: spellOptions({ sheet: sheet.name, ...pinHeader(skippedLines, options), fillMerged: options.fillMerged }),
  };
}

/** Every sheet that is not hidden. */
export function readSheets(
  source: ByteSource,
  options: ReadOptions,
): Promise<{ name: string; records: RecordStream }[]> {
  return withWorkbook(source, options, async (archive, workbook) => {
    const sheets = [], hidden = workbook.sheets.filter(({ isHidden }) => isHidden).map(({ name }) => quoted(name));
    if (hidden.length > 0) {
      options.warn?.(`Hidden sheets are read only by name: ${hidden.join(", ")}`, { source: source.name });
    }
    for (const sheet of workbook.sheets.filter(({ isHidden }) => !isHidden)) {
      const { records } = await readTable(archive, workbook, sheet, `${source.name}:${sheet.name}`, options);
      sheets.push({ name: sheet.name, records });
    }
    return sheets;
  });
}

function readSheet(source: ByteSource, options: ReadOptions): Promise<ReadSheet> {
  return withWorkbook(source, options, (archive, workbook) => {
    const sheet = pickSheet(workbook.sheets, options.sheet);
    const others = workbook.sheets.filter((other) => other !== sheet && !other.isHidden).map(({ name }) =>
      quoted(name)
    );
    if (options.sheet === undefined && others.length > 0) {
      const message = `Reading the sheet ${quoted(sheet.name)}; --sheet picks another: ${others.join(", ")}`;
      options.warn?.(message, { source: source.name });
    }
    return readTable(archive, workbook, sheet, source.name, options);
  });
}

async function withWorkbook<Result>(
  source: ByteSource,
  options: ReadOptions,
  use: (archive: Archive, workbook: Workbook) => Promise<Result>,
): Promise<Result> {
  try {
    const archive = await Archive.open(await asZip(source), limitsOf(options));
    return await use(archive, await readWorkbook(archive));
  } catch (error) {
    throw unreadable(error, "xlsx", source.name);
  } finally {
    await source.close();
  }
}

/** `source` is what messages call the sheet. */
async function readTable(
  archive: Archive,
  workbook: Workbook,
  sheet: Sheet,
  source: string,
  options: ReadOptions,
): Promise<ReadSheet> {
  const fill = options.fillMerged ? await fillerFor(archive, workbook, sheet) : undefined;
  const columns = new SheetColumns(options, limitsOf(options), source);
  const table = new SheetTable(await loadTableFinding(), columns, options, source, fill);
  const visitor = new SheetVisitor(workbook, (row, cells) => table.add(row, cells));
  await archive.parse(sheet.path, visitor);
  const header = table.finish(), { top, bottom } = table.extent;
  const merged = fill ? undefined : visitor.merges.find((range) => range.top >= top && range.top <= bottom);
  if (merged) {
    const message =
      `Merged cells, such as ${merged.name}, are read as empty but for the first; --fill-merged gives each the value`;
    options.warn?.(message, { source, line: merged.top });
  }
  if (visitor.uncomputed > 0) {
    options.warn?.(`${visitor.uncomputed} formulas were saved without their values, and are read as empty`, { source });
  }
  const records = columns.finish(header, workbook.sheetCount > 1 ? "its other sheets" : undefined);
  return { records, workbook, sheet, skippedLines: table.skippedLines };
}

/** A sheet lists its merged ranges after its cells, so it is parsed once more for them. */
async function fillerFor(archive: Archive, workbook: Workbook, sheet: Sheet): Promise<ReturnType<typeof mergeFiller>> {
  let lastColumn = 0;
  const visitor = new SheetVisitor(workbook, (_, cells) => lastColumn = Math.max(lastColumn, cells.at(-1)!.column));
  await archive.parse(sheet.path, visitor);
  return mergeFiller(visitor.merges, lastColumn);
}

/** The source from its start. If it is no zip, the error says what it is. */
async function asZip(unread: ByteSource): Promise<ByteSource> {
  const { signature, source } = await startingWith(unread, ["PK"]);
  if (signature || source.size === 0) return source;
  // This refuses an old workbook, a web page and the like by name.
  await sniffCsv(source);
  throw new InputError("Cannot read this as xlsx: it is text", { hint: "Read it with --from csv" });
}
