import { Batch, type Cells, type Field, InputError, type Limits, type Schema, type TypedData, UsageError } from "tk";
import type { ColumnData, Value } from "tk";
import { type ColumnFormat, type DictionaryData, isOutOfMemory } from "tk/internal";

/** A column of a row group or a record batch. */
export type LoadedColumn = Cells | TypedData | DictionaryData | readonly (Value | undefined)[];

interface BatchContext {
  readonly source: string;
  readonly recordsBefore: number;
  /** Set if the columns' memory will be used again. */
  readonly lease?: { readonly expired: boolean };
  formatOf?(column: number): ColumnFormat | undefined;
}

/** Small enough for the processor's cache, as a batch of CSV is. */
const ROWS_PER_BATCH = 4096;

/** Whatever a library threw at a file, as an error that names the file. */
export function unreadable(error: unknown, format: string, source: string, column?: string): Error {
  if (isOutOfMemory(error)) return error as Error;
  if (error instanceof InputError || error instanceof UsageError) {
    error.details.at ??= { source, column };
    return error;
  }
  const isExplained = error instanceof Error && !(error instanceof TypeError || error instanceof RangeError);
  return new InputError(`Cannot read this as ${format}${isExplained ? `: ${error.message}` : ""}`, {
    at: { source, column },
    hint: "The file is damaged, cut short or of another format; --from names the format",
  });
}

export function checkInflatedSize(what: string, bytes: number, { maxInflatedBytes }: Limits): void {
  if (bytes <= maxInflatedBytes) return;
  throw new InputError(`${what} inflates to ${bytes} bytes, past the limit of ${maxInflatedBytes}`, {
    hint: "If you trust the file, raise --max-inflated-bytes",
  });
}

export function checkColumnCount(count: number, { maxColumns }: Limits): void {
  if (count <= maxColumns) return;
  throw new InputError(`There are ${count} columns, past the limit of ${maxColumns}`, { hint: "Raise --max-columns" });
}

/** Columns of `length` records as batches. A column is loaded when it is first used, and only once. */
export function* batchesOf(
  schema: Schema,
  length: number,
  load: (column: number) => LoadedColumn,
  { source, recordsBefore, lease, formatOf }: BatchContext,
): Generator<Batch> {
  const loaded: LoadedColumn[] = [];
  for (let start = 0; start < length; start += ROWS_PER_BATCH) {
    const end = Math.min(length, start + ROWS_PER_BATCH);
    const columns = schema.map((_, column) => ({
      length: end - start,
      load: () => partOf(loaded[column] ??= load(column), start, end) as ColumnData,
      formatOf: formatOf && (() => formatOf(column)),
    }));
    const origin = { locate: (row: number) => ({ source, record: recordsBefore + start + row + 1 }) };
    yield new Batch([], end - start, { columns: [], origin, leases: lease && [lease] }).reshape(schema, columns);
  }
}

/** A copy of the text of a column's first batch. */
export function firstCellsOf(field: Field, column: LoadedColumn, length: number): Cells {
  const [first] = batchesOf([field], length, () => column, { source: "", recordsBefore: 0 });
  return first.data(0) as Cells;
}

/** Numbers are copied, since whoever asks a batch for them may keep them. */
function partOf(data: LoadedColumn, start: number, end: number): LoadedColumn {
  if ("ids" in data) return { entries: data.entries, ids: data.ids.subarray(start, end) };
  if ("length" in data) return data.slice(start, end);
  const nulls = data.nulls?.subarray(start, end);
  if ("values" in data) return { values: data.values.slice(start, end), nulls };
  const [starts, ends] = [data.starts.subarray(start, end), data.ends.subarray(start, end)];
  return { bytes: data.bytes, starts, ends, nulls, literals: data.literals?.subarray(start, end) };
}
