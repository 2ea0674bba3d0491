import { Batch, defineFormat, findColumn, InputError, type Location, quoted, type RecordStream, textSchema } from "tk";
import { readCsv, writeCsv } from "tk/internal";

const SCHEMA = textSchema(["URL", "Title", "Selection", "Folder", "Timestamp"]);
const URL_COLUMN = 0, FOLDER = 3, TIMESTAMP = 4;
const ENTRIES_PER_BATCH = 4096;

interface Entry {
  readonly cells: string[];
  readonly at: Location;
}

type Warn = ((message: string, at?: Location) => void) | undefined;

/** The list as a browser imports it: a repeated URL keeps its last entry, and a folder is Unread or Archive. */
async function readingList(records: RecordStream, warn: Warn, source?: string): Promise<RecordStream> {
  const columns = SCHEMA.map(({ name }) => findColumn(records.schema, name));
  if (columns[URL_COLUMN] === undefined) {
    await records.close();
    throw new InputError("A reading list needs a column named URL", {
      at: { source },
      hint: `Its columns are ${SCHEMA.map(({ name }) => name).join(",")}`,
    });
  }
  const others = records.schema.filter((_, column) => !columns.includes(column));
  if (others.length > 0) warn?.(`A reading list has no place for ${others.map(({ name }) => quoted(name)).join(", ")}`);
  return records.derive(SCHEMA, lastEntries(records, columns, warn), { noOutHeader: false });
}

async function* lastEntries(records: RecordStream, columns: (number | undefined)[], warn: Warn): AsyncGenerator<Batch> {
  const byUrl = new Map<string, Entry>();
  let repeats = 0, moved = 0;
  for await (const batch of records) {
    for (let row = 0; row < batch.length; row++) {
      const cells = entryCells(batch, row, columns);
      if (cells[FOLDER] !== "Unread" && cells[FOLDER] !== "Archive") {
        if (cells[FOLDER] !== "") moved++;
        cells[FOLDER] = "Archive";
      }
      if (byUrl.delete(cells[URL_COLUMN])) repeats++;
      byUrl.set(cells[URL_COLUMN], { cells, at: batch.locate(row) });
    }
  }
  if (repeats > 0) warn?.(`Entries dropped for a later one with the same URL: ${repeats}`);
  if (moved > 0) warn?.(`Entries moved to Archive from a folder that a reading list lacks: ${moved}`);
  const entries = [...byUrl.values()];
  for (let from = 0; from < entries.length; from += ENTRIES_PER_BATCH) {
    const some = entries.slice(from, from + ENTRIES_PER_BATCH);
    yield Batch.fromRows(SCHEMA, some.map(({ cells }) => cells), { locate: (row) => some[row].at });
  }
}

function entryCells(batch: Batch, row: number, columns: (number | undefined)[]): string[] {
  const cells = columns.map((column) => column === undefined ? "" : batch.strings(column)[row]);
  if (!URL.canParse(cells[URL_COLUMN])) {
    throw batch.error(`Expected an absolute URL, found ${quoted(cells[URL_COLUMN])}`, row, columns[URL_COLUMN]);
  }
  const timeColumn = columns[TIMESTAMP];
  if (timeColumn !== undefined && batch.schema[timeColumn].type === "time") {
    const microseconds = batch.value(timeColumn, row) as bigint | null;
    cells[TIMESTAMP] = microseconds === null ? "" : String(microseconds / 1_000_000n);
  } else if (!/^\s*(-?\d+(\.\d+)?)?\s*$/.test(cells[TIMESTAMP])) {
    throw batch.error(`Expected seconds since 1970, found ${quoted(cells[TIMESTAMP])}`, row, timeColumn);
  }
  return cells;
}

export default defineFormat({
  summary: "The reading list of Vivaldi and Instapaper",
  read: async (source, options) => readingList(await readCsv(source, options), options.warn, source.name),
  write: async (records, { warn }) => writeCsv(await readingList(records, warn), { crlf: true }),
});
