import { defineCommand, parseBinaryFormat } from "tk";

export default defineCommand({
  summary: "Print the size of a binary record in bytes",
  input: "none",
  output: "none",
  operands: { format: { type: "string", help: "The fields of a record, such as t,3d,s[8]" } },
  options: { count: { type: "flag", short: "c", help: "Print the number of fields instead" } },
  examples: [{ task: "Size a time and a point", args: ["t,3d"], stdout: "32\n" }],
  run({ operands, options, reading }) {
    // No record is read, so none is too long.
    const { fields, recordBytes } = parseBinaryFormat(operands.format, { ...reading, maxRecordBytes: 2 ** 53 });
    return `${options.count ? fields.length : recordBytes}\n`;
  },
});
