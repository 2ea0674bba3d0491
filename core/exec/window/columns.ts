import type { BatchStream } from "../../io/batch-stream.ts";
import { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import type { Field } from "../../vector/schema.ts";
import type { Step, WindowPlan } from "./plan.ts";

/** Adds a step's column to the records, which are all of the input in its order. */
export type Results = (records: BatchStream) => BatchStream;

export function idsOf(batch: Batch, { partition }: WindowPlan): Int32Array {
  return batch.typed(partition).values as Int32Array;
}

export function narrowed(batch: Batch, columns: readonly number[]): Batch {
  return batch.reshape(columns.map((column) => batch.schema[column]), columns);
}

/** A batch of one column, in the field's type. */
export function alone(column: Column, field: Field, length: number): Batch {
  return new Batch([{ ...field, type: column.type }], length, { columns: [column] }).reshape([field], [0]);
}

/** The records before one that `compute` refuses still come out. */
export function addingColumn(
  records: BatchStream,
  plan: WindowPlan,
  step: Step,
  compute: (batch: Batch) => Column,
): BatchStream {
  const field = plan.fields[step.column];
  return records.map([...records.schema, field], (batch) => batch.beside(alone(compute(batch), field, batch.length)));
}
