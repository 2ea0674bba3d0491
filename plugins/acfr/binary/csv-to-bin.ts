import { defineCommand } from "tk";
import { DELIMITER, INERT_OPTIONS } from "../conventions/options.ts";
import { binarySchema, openRecords } from "../conventions/records.ts";
import { packText } from "./_pack.ts";

export default defineCommand({
  summary: "Pack lines of text into binary records",
  input: "none",
  output: "none",
  operands: { format: { type: "string", help: "The fields of a record, such as t,3d,s[8]" } },
  options: { delimiter: DELIMITER, ...INERT_OPTIONS },
  parallel: true,
  examples: [{
    task: "Pack a 16-bit number and a name of up to 4 bytes",
    args: ["uw,s[4]"],
    stdin: "257,imu\n",
    stdout: "\x01\x01imu\x00",
  }],
  async run(context) {
    const format = binarySchema(context.operands.format, context);
    return packText(await openRecords(context, context.options), format);
  },
});
