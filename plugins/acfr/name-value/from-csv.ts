import { defineCommand, UsageError } from "tk";
import { DELIMITER, FIELDS, INERT_OPTIONS } from "../conventions/options.ts";
import { openRecords } from "../conventions/records.ts";
import { openText } from "./input.ts";
import { checkCharacter, ENCODING, UNQUOTE_NUMBERS } from "./options.ts";
import { PairWriter } from "./pair-writer.ts";

export default defineCommand({
  summary: "Write each named column as a path-value pair",
  input: "none",
  output: "none",
  options: {
    fields: { ...FIELDS, help: "Another way to give FIELDS" },
    delimiter: DELIMITER,
    prefix: { type: "string", short: "p", placeholder: "PATH", help: "Put this before every path" },
    lineNumber: { type: "flag", short: "n", aliases: ["output-line-number"], help: "Index the records, from 0" },
    indices: { type: "string", placeholder: "NAMES", help: "Columns that become name[value]/ in the path" },
    noBrackets: { type: "flag", help: "Write line numbers and indices as plain value/ elements" },
    endOfLine: { type: "string", aliases: ["eol"], placeholder: "CHAR", help: "What follows each pair" },
    strict: { type: "flag", help: "More columns than names is an error" },
    unquoteNumbers: UNQUOTE_NUMBERS,
    encoding: ENCODING,
    ...INERT_OPTIONS,
  },
  operands: {
    names: { type: "string", optional: true, placeholder: "FIELDS", help: "A path for each column; empty to skip one" },
  },
  examples: [{
    task: "Make an array of records",
    args: ["name,,limits/flow", "--prefix", "pumps", "--line-number"],
    stdin: "inlet,4,1.50\ndrain,17,0.25\n",
    stdout: 'pumps[0]/name="inlet"\npumps[0]/limits/flow="1.50"\npumps[1]/name="drain"\npumps[1]/limits/flow="0.25"\n',
  }],
  async run(context) {
    const { options, operands } = context, { endOfLine = "\n" } = options, fields = options.fields || operands.names;
    if (!fields) throw new UsageError("FIELDS is missing", { hint: "Name the columns, as in t,pose/x,pose/y" });
    if (options.fields && operands.names) throw new UsageError("The fields are given twice");
    checkCharacter("--end-of-line", endOfLine);
    const writer = new PairWriter(fields.split(","), { ...options, endOfLine });
    const opener = { upstream: context.upstream, reading: context.reading, open: () => openText(context) };
    return writer.write(await openRecords(opener, { delimiter: options.delimiter }));
  },
});
