import type { Batch, RecordStream } from "tk";

export function namesOf({ schema }: RecordStream): string[] {
  return schema.map((field) => field.name);
}

/** Bytes that need not be text are written as base64, as in JSON. */
export function textsOf(batch: Batch, column: number): readonly string[] {
  if (batch.schema[column].type !== "bytes") return batch.strings(column);
  const { bytes, starts, ends } = batch.borrowedCells(column);
  return Array.from(starts, (start, row) => bytes.subarray(start, ends[row]).toBase64());
}

interface Spelling {
  /** Characters that the format has no way to write, and what to say of a cell that has one. */
  readonly forbidden?: { pattern: RegExp; message: string };
  /** One record's text. `cells` is used again for the next. */
  line(cells: readonly string[]): string;
}

/** The text of each batch in turn. The records before one that cannot be written still come out. */
export async function* writeLines(
  records: RecordStream,
  { forbidden, line }: Spelling,
): AsyncGenerator<string, void> {
  const check = (batch: Batch): Batch => {
    batch.schema.forEach((_, column) => {
      const row = textsOf(batch, column).findIndex((text) => forbidden!.pattern.test(text));
      if (row >= 0) throw batch.error(forbidden!.message, row, column, "Replace it with `map`, or write CSV or JSON");
    });
    return batch;
  };
  for await (const batch of forbidden ? records.map(records.schema, check) : records) {
    const columns = batch.schema.map((_, column) => textsOf(batch, column)), cells = columns.map(() => "");
    let text = "";
    for (let row = 0; row < batch.length; row++) {
      for (let column = 0; column < columns.length; column++) cells[column] = columns[column][row];
      text += line(cells);
    }
    yield text;
  }
}
