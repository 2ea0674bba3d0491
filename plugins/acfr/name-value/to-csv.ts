import { Batch, defineCommand, RecordStream, textSchema, UsageError } from "tk";
import { createLineFormat } from "tk/internal";
import { DELIMITER, FIELDS, INERT_OPTIONS } from "../conventions/options.ts";
import { textWriting } from "../conventions/text-format.ts";
import { readLines } from "./input.ts";
import { checkCharacter, ENCODING, EQUAL_SIGN } from "./options.ts";
import { RowGatherer } from "./row-gatherer.ts";

export default defineCommand({
  summary: "Write the items of a path-value array as records",
  description: "Reads lines PREFIX[i]/name=value from standard input. Values keep their quotes; absent ones are empty.",
  input: "none",
  output: "none",
  options: {
    fields: { ...FIELDS, help: "The columns to write, as paths inside an item" },
    prefix: { type: "string", short: "p", aliases: ["path"], placeholder: "PATH", help: "The array's path" },
    unindexedFields: {
      type: "string",
      placeholder: "PATHS",
      help: "Full paths to append to every record; without --fields, the only record",
    },
    unsorted: { type: "flag", help: "Accept indices in any order" },
    delimiter: DELIMITER,
    equalSign: EQUAL_SIGN,
    encoding: ENCODING,
    ...INERT_OPTIONS,
  },
  examples: [{
    task: "Make a table of an array, with a setting from outside it",
    args: ["--prefix", "pumps", "--fields", "name,flow", "--unindexed-fields", "site"],
    stdin: "pumps[0]/name=inlet\npumps[0]/flow=1.50\npumps[1]/name=drain\nsite=weir\n",
    stdout: "inlet,1.50,weir\ndrain,,weir\n",
  }],
  async run(context) {
    const { options } = context, { delimiter } = await createLineFormat(options.delimiter);
    const [fields, unindexed] = [options.fields, options.unindexedFields].map((list) => list ? list.split(",") : []);
    if (fields.length + unindexed.length === 0) throw new UsageError("--fields or --unindexed-fields is required");
    checkCharacter("--equal-sign", options.equalSign);
    const schema = textSchema([...fields, ...unindexed].map((name, position) => name || String(position + 1)));
    const gatherer = new RowGatherer(fields, unindexed, options);

    async function* batches(): AsyncGenerator<Batch, void> {
      for await (const rows of gatherer.gather(readLines(context))) yield Batch.fromRows(schema, rows);
    }
    return new RecordStream(schema, batches(), { writing: textWriting(delimiter) });
  },
});
