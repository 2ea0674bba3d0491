import { defineCommand, selectColumns, UsageError } from "tk";
import { applyStep, SPILLING_OPTIONS, spillingNeeds, spillingOf } from "tk/internal";
import { withoutEmptyColumns } from "./_empty-columns.ts";

export default defineCommand({
  summary: "Keep some columns, in the order given",
  operands: {
    columns: {
      type: "string",
      help: "Names, positions from 1, ranges such as a:c or 3:, globs such as temp_*, and ... for all the others, " +
        "separated by commas. Backticks protect an odd name",
    },
  },
  options: {
    exclude: { type: "flag", short: "x", help: "Keep all the other columns instead" },
    dropEmpty: {
      type: "flag",
      help: "Leave out those with no value in any record. Records are held back until every column has had one",
    },
    ...SPILLING_OPTIONS,
  },
  needs: ({ options }) => options.dropEmpty ? spillingNeeds(options) : {},
  wholeInput: ({ options }) => options.dropEmpty ? "arranges" : undefined,
  parallel: true,
  examples: [{
    task: "Put the last column first",
    args: ["3,id:city"],
    stdin: "id,city,zip\n1,Oslo,0150\n",
    stdout: "zip,id,city\n0150,1,Oslo\n",
  }, {
    task: "Drop columns by pattern",
    args: ["--exclude", "raw_*"],
    stdin: "id,raw_x,raw_y\n1,512,498\n",
    stdout: "id\n1\n",
  }, {
    task: "Move a column to the front, and drop those that are empty",
    args: ["zip,...", "--drop-empty"],
    stdin: "id,fax,city,zip\n1,,Oslo,0150\n",
    stdout: "zip,id,city\n0150,1,Oslo\n",
  }],
  plan({ operands: { columns }, options: { exclude, dropEmpty } }) {
    // Its columns depend on every record, so no limit may pass it.
    if (dropEmpty) return { kind: "opaque", command: "select" };
    return exclude ? { kind: "project", text: `all but ${columns}` } : { kind: "project", text: columns, columns };
  },
  async run({ input, operands, options, host }) {
    const named = selectColumns(input.schema, operands.columns), isNamed = new Set(named);
    const columns = options.exclude ? [...input.schema.keys()].filter((column) => !isNamed.has(column)) : named;
    if (columns.length === 0) throw new UsageError("That leaves no column");
    const schema = columns.map((column) => input.schema[column]);
    const selected = await applyStep(input, { kind: "project", schema, columns });
    return options.dropEmpty ? await withoutEmptyColumns(selected, spillingOf(options, host)) : selected;
  },
});
