import { defineCommand, quoted, suggest, UsageError } from "tk";
import { FIELDS, RECORD_OPTIONS } from "../conventions/options.ts";
import { openRecords } from "../conventions/records.ts";
import { rearrange } from "../conventions/columns.ts";

export default defineCommand({
  summary: "Reorder, repeat or drop columns",
  input: "none",
  output: "none",
  options: {
    ...RECORD_OPTIONS,
    fields: { ...FIELDS, aliases: ["input-fields"] },
    outputFields: {
      type: "string",
      short: "o",
      aliases: ["output"],
      required: true,
      placeholder: "NAMES",
      help: "The names to write. An empty one keeps the column at that position, and a last ... keeps all the rest",
    },
  },
  parallel: true,
  examples: [{
    task: "Swap two columns and keep the rest",
    args: ["--fields", "lat,lon", "--output-fields", "lon,lat,..."],
    stdin: "-33.89,151.19,41.50,9\n",
    stdout: "151.19,-33.89,41.50,9\n",
  }],
  async run(context) {
    const names = context.options.fields?.split(",") ?? [], items = context.options.outputFields.split(",");
    const keepsRest = items.at(-1) === "...";
    if (keepsRest) items.pop();
    const positions = items.slice(0, items.findLastIndex(Boolean) + 1).map((name, position) => {
      if (name === "" || names.includes(name)) return name === "" ? position : names.lastIndexOf(name);
      throw new UsageError(`No column is named ${quoted(name)}`, { hint: suggest(name, names.filter(Boolean)) });
    });
    if (positions.length === 0) throw new UsageError("--output-fields names no column");
    const records = await openRecords(context, context.options), { stream } = records;
    const sources = positions.filter((position) => !records.isBinary || position < stream.schema.length);
    const restFrom = keepsRest ? positions.length : undefined;
    const schema = [
      ...sources.map((position) => records.field(position)),
      ...stream.schema.slice(restFrom ?? Infinity),
    ];
    return stream.map(schema, (batch) => rearrange(records, batch, schema, sources, restFrom));
  },
});
