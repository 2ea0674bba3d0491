import { type Batch, cellText, type Schema } from "tk";
import type { SchemaField } from "../table-schema/schema.ts";
import { type Complaint, fieldFor, validateCell } from "./validate.ts";
import { type FastCheck, fastCheckFor } from "./fast-checks.ts";
import { valueReader, type Values } from "./values.ts";

/** A column of the input, and the field of the schema that describes it. */
export interface BoundColumn {
  readonly column: number;
  readonly field: SchemaField;
  readonly fastCheck?: FastCheck;
  values(batch: Batch): Values;
}

export interface CellFault extends Complaint {
  readonly row: number;
  readonly column: number;
}

export async function bindColumn(declared: SchemaField, schema: Schema, column: number): Promise<BoundColumn> {
  const field = await fieldFor(declared, schema[column].type), read = valueReader(field);
  return { column, field, fastCheck: await fastCheckFor(field), values: (batch) => read(batch.borrowedCells(column)) };
}

/** The cells of a batch that break their types or constraints. The answer depends on no other batch. */
export function faultyCells(batch: Batch, columns: readonly BoundColumn[]): CellFault[] {
  const faults: CellFault[] = [];
  for (const { column, field, fastCheck } of columns) {
    const unsure = fastCheck?.(batch, column);
    if (!unsure?.length) continue;
    const cells = batch.borrowedCells(column);
    for (const row of unsure) {
      for (const { type, expected } of validateCell(field, cells.nulls?.[row] ? null : cellText(cells, row))) {
        faults.push({ type, expected, row, column });
      }
    }
  }
  return faults;
}
