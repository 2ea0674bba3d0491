/** Records as a rule sees them: with each cell read by its field. */

import type { Batch, FieldType, Schema } from "tk";
import type { BoundColumn } from "../cells/columns.ts";
import { Lack, type Values } from "../cells/values.ts";
import type { TypeName } from "../types/mod.ts";

const EXPRESSION_TYPES: Partial<Record<TypeName, FieldType>> = {
  integer: "int64",
  year: "int64",
  number: "float64",
  boolean: "bool",
  date: "time",
  datetime: "time",
};

export function operandSchema(input: Schema, bound: readonly BoundColumn[]): Schema {
  const schema = [...input];
  for (const { column, field } of bound) {
    schema[column] = { name: field.name, type: EXPRESSION_TYPES[field.typeName] ?? "string" };
  }
  return schema;
}

/** Sound cells in a default format need no respelling to be read. */
function operandsOf(batch: Batch, { column, field, fastCheck, values }: BoundColumn): Values {
  const isPlain = field.type.plain && field.missingValues.every((text) => text === "") &&
    (field.type.plain === "text" || field.constraints.every(({ ranks }) => ranks));
  return isPlain && !fastCheck?.(batch, column).length ? { cells: batch.borrowedCells(column) } : values(batch);
}

/** The records in which no column of `used` has a type error. */
export function readable(
  batch: Batch,
  schema: Schema,
  used: readonly BoundColumn[],
): { records: Batch; rowOf(row: number): number } {
  const values = new Map(used.map((bound) => [bound.column, operandsOf(batch, bound)]));
  const records = batch.reshape(schema, schema.map((_, column) => values.get(column)?.cells ?? column));
  const spoiled = [...values.values()].filter(({ lacks }) => lacks?.includes(Lack.unreadable));
  if (spoiled.length === 0) return { records, rowOf: (row) => row };
  const rows = Int32Array.from({ length: batch.length }, (_, row) => row)
    .filter((row) => spoiled.every(({ lacks }) => lacks![row] !== Lack.unreadable));
  return { records: records.take(rows), rowOf: (row) => rows[row] };
}
