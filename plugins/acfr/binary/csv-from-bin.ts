import { defineCommand } from "tk";
import { DELIMITER, INERT_OPTIONS, PRECISION } from "../conventions/options.ts";
import { openRecords } from "../conventions/records.ts";
import { textWriting } from "../conventions/text-format.ts";

export default defineCommand({
  summary: "Print binary records as text",
  input: "none",
  output: "none",
  operands: { format: { type: "string", help: "The fields of a record, such as t,3d,s[8]" } },
  options: {
    delimiter: DELIMITER,
    precision: { ...PRECISION, help: `${PRECISION.help} (default 6 for f, 16 for d)` },
    ...INERT_OPTIONS,
  },
  parallel: true,
  examples: [{
    task: "Print records of a 16-bit number and a 3-byte name",
    args: ["uw,s[3]"],
    stdin: "\x01\x01imu\x02\x00gps",
    stdout: "257,imu\n2,gps\n",
  }],
  async run(context) {
    const { delimiter, precision } = context.options;
    const { stream, lines } = await openRecords(context, { binary: context.operands.format, delimiter });
    const digits = { float32: precision ?? 6, float64: precision ?? 16 };
    return stream.derive(stream.schema, stream, textWriting(lines.delimiter, digits));
  },
});
