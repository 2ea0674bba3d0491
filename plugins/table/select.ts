import { defineCommand, selectColumns, UsageError } from "tk";
import { applyStep } from "tk/internal";

export default defineCommand({
  summary: "Keep some columns, in the order given",
  operands: {
    columns: {
      type: "string",
      help: "Names, positions from 1, ranges such as a:c or 3:, and globs such as temp_*, separated by commas. " +
        "Backticks protect an odd name",
    },
  },
  options: { exclude: { type: "flag", short: "x", help: "Keep all the other columns instead" } },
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
  }],
  plan: ({ operands: { columns }, options: { exclude } }) =>
    exclude ? { kind: "project", text: `all but ${columns}` } : { kind: "project", text: columns, columns },
  run({ input, operands, options }) {
    const named = selectColumns(input.schema, operands.columns), isNamed = new Set(named);
    const columns = options.exclude ? [...input.schema.keys()].filter((column) => !isNamed.has(column)) : named;
    if (columns.length === 0) throw new UsageError("That leaves no column");
    const schema = columns.map((column) => input.schema[column]);
    return applyStep(input, { kind: "project", schema, columns });
  },
});
