import { Batch, type ByteSource, type ColumnData, InputError, type Limits, type Schema, UsageError } from "tk";
import { isOutOfMemory, readAll } from "tk/internal";

/** A file that can be read in any order. */
export interface RandomAccess {
  readonly size: number;
  /** The bytes in a range, in memory of their own. */
  slice(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
}

/** Small enough for the processor's cache, as a batch of CSV is. */
const ROWS_PER_BATCH = 4096;

/** A regular file is read where it lies. Anything else is read whole first. */
export async function randomAccess(source: ByteSource): Promise<RandomAccess> {
  const whole = source.readAt ? undefined : await readAll(source);
  const size = whole?.length ?? source.size!;
  async function slice(start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
    if (!(start >= 0 && start <= end && end <= size)) throw new Error("a part of it lies past its end");
    if (whole) return whole.slice(start, end);
    const bytes = new Uint8Array(end - start);
    for (let done = 0, count; done < bytes.length; done += count) {
      count = await source.readAt!(bytes.subarray(done), start + done);
      if (count === 0) throw new Error("it shrank while it was read");
    }
    return bytes;
  }
  return { size, slice };
}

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
  load: (column: number) => ColumnData,
  { source, recordsBefore }: { source: string; recordsBefore: number },
): Generator<Batch> {
  const loaded: ColumnData[] = [];
  for (let start = 0; start < length; start += ROWS_PER_BATCH) {
    const end = Math.min(length, start + ROWS_PER_BATCH);
    const columns = schema.map((_, column) => ({
      length: end - start,
      load: () => partOf(loaded[column] ??= load(column), start, end),
    }));
    yield Batch.of(schema, columns, { locate: (row) => ({ source, record: recordsBefore + start + row + 1 }) });
  }
}

function partOf(data: ColumnData, start: number, end: number): ColumnData {
  if ("load" in data) return partOf(data.load(), start, end);
  if ("length" in data) return data.slice(start, end);
  const nulls = data.nulls?.subarray(start, end);
  if ("values" in data) return { values: data.values.subarray(start, end), nulls };
  const [starts, ends] = [data.starts.subarray(start, end), data.ends.subarray(start, end)];
  return { bytes: data.bytes, starts, ends, nulls, literals: data.literals?.subarray(start, end) };
}
