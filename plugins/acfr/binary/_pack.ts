import type { Batch, RecordStream, Schema } from "tk";
import type { Records } from "../conventions/records.ts";
import { BINARY_WRITING } from "../conventions/text-format.ts";
import { readValues } from "../conventions/values.ts";

/** Text records as binary ones with the fields of `format`. */
export function packText(records: Records, format: Schema): RecordStream {
  const schema = format.map((field, position) => ({ ...field, name: records.field(position).name }));
  const packed = records.stream.map(schema, (batch) => {
    const columns = allColumns(records, batch, schema.length);
    // A `c` may be a quote.
    const values = schema.map(({ type, binary }, at) => binary === "c" ? at : readValues(columns, at, type));
    return columns.reshape(schema, values);
  });
  return packed.derive(schema, packed, BINARY_WRITING);
}

function allColumns(records: Records, batch: Batch, width: number): Batch {
  if (batch.schema.length === width && records.lines.isEven(batch)) return batch;
  const { nulls } = records.split(batch, width).borrowedCells(width), row = nulls ? nulls.indexOf(0) : 0;
  if (row >= 0) throw batch.error(`This line has more columns than the format's ${width}`, row);
  return records.columns(batch, [...Array(width).keys()]);
}
