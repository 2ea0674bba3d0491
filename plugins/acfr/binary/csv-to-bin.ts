import { type Batch, defineCommand } from "tk";
import { DELIMITER, INERT_OPTIONS } from "../conventions/options.ts";
import { binarySchema, openRecords, type Records } from "../conventions/records.ts";
import { BINARY_WRITING } from "../conventions/text-format.ts";
import { readValues } from "../conventions/values.ts";

export default defineCommand({
  summary: "Pack lines of text into binary records",
  input: "none",
  output: "none",
  operands: { format: { type: "string", help: "The fields of a record, such as t,3d,s[8]" } },
  options: { delimiter: DELIMITER, ...INERT_OPTIONS },
  examples: [{
    task: "Pack a 16-bit number and a name of up to 4 bytes",
    args: ["uw,s[4]"],
    stdin: "257,imu\n",
    stdout: "\x01\x01imu\x00",
  }],
  async run(context) {
    const format = binarySchema(context.operands.format, context);
    const records = await openRecords(context, context.options);
    const schema = format.map((field, position) => ({ ...field, name: records.field(position).name }));
    const packed = records.stream.map(schema, (batch) => {
      const columns = allColumns(records, batch, schema.length);
      // A `c` may be a quote.
      const values = schema.map(({ type, binary }, at) => binary === "c" ? at : readValues(columns, at, type));
      return columns.reshape(schema, values);
    });
    return packed.derive(schema, packed, BINARY_WRITING);
  },
});

function allColumns(records: Records, batch: Batch, width: number): Batch {
  if (batch.schema.length === width && records.lines.isEven(batch)) return batch;
  const { nulls } = records.split(batch, width).cells(width), row = nulls ? nulls.indexOf(0) : 0;
  if (row >= 0) throw batch.error(`This line has more columns than the format's ${width}`, row);
  return records.columns(batch, [...Array(width).keys()]);
}
