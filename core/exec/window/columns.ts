import type { BatchStream } from "../../io/batch-stream.ts";
import { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import type { Field } from "../../vector/schema.ts";
import type { Step, WindowPlan } from "./plan.ts";

export function idsOf(batch: Batch, { partition }: WindowPlan): Int32Array {
  return batch.typed(partition).values as Int32Array;
}

export function narrowed(batch: Batch, columns: readonly number[]): Batch {
  return batch.reshape(columns.map((column) => batch.schema[column]), columns);
}

export function withColumn(batch: Batch, field: Field, column: Column): Batch {
  const alone = new Batch([{ ...field, type: column.type }], batch.length, { columns: [column] });
  return batch.beside(alone.reshape([field], [0]));
}

/** The records before one that `compute` refuses still come out. */
export function addingColumn(
  records: BatchStream,
  plan: WindowPlan,
  step: Step,
  compute: (batch: Batch) => Column,
): BatchStream {
  const field = plan.fields[step.column];
  return records.map([...records.schema, field], (batch) => withColumn(batch, field, compute(batch)));
}
