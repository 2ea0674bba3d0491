/** Rows that are JSON, inline or in a file, given as CSV so that one reader finds the faults of both. */

import { bytesSource, type ReadOptions, RecordStream } from "tk";
import { readCsv } from "tk/internal";
import { asCellText, type Descriptor, isObject } from "../descriptor.ts";
import type { TableSchema } from "../table-schema/schema.ts";
import type { Dialect } from "./dialect.ts";

/** The rows of a list of arrays or of objects. Objects get a header of their keys. */
export function rowsOf(data: Descriptor, { itemKeys }: Dialect, schema?: TableSchema): unknown[][] {
  const items = data.items();
  if (!isObject(items[0]?.value)) return items.map((item) => item.items().map(({ value }) => value));
  // The keys of an object have no order, so they take the schema's.
  const keys = new Set(items.flatMap((item) => Object.keys(item.object())));
  const known = schema?.fields.map(({ name }) => name).filter((name) => keys.has(name)) ?? [];
  const labels = itemKeys ?? [...new Set([...known, ...keys])];
  return [[...labels], ...items.map((item) => labels.map((label) => item.get(label).value))];
}

/** JSON's null stays null, whatever text the schema takes for a missing value. */
export async function readRows(rows: readonly unknown[][], name: string, options: ReadOptions): Promise<RecordStream> {
  const cell = (value: unknown): string => `"${asCellText(value ?? "").replaceAll('"', '""')}"`;
  const records = await readCsv(bytesSource(rows.map((row) => `${row.map(cell).join()}\n`).join(""), name), options);
  const { schema, hints } = records, skipped = options.skipLines ?? 0;
  const withNulls = records.map(schema, (batch) => {
    const given = Array.from({ length: batch.length }, (_, row) => rows[skipped + batch.locate(row).record! - 1]);
    const nullsOf = (column: number): Uint8Array =>
      Uint8Array.from(given, (row) => Number((row[column] ?? null) === null));
    return batch.reshape(
      schema,
      schema.map((_, column) => ({ ...batch.borrowedCells(column), nulls: nullsOf(column) })),
    );
  });
  return new RecordStream(schema, withNulls, hints);
}
