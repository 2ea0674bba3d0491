import { defineCommand, selectColumns, UsageError } from "tk";
import { loadSearch } from "tk/internal";

const TRIPS = "from,to\nOslo,Lima\nPune,OSLO\nLima,Pune\n";

export default defineCommand({
  summary: "Keep the records in which any cell matches a pattern",
  description: "The pattern is a regular expression, as the function `matches` takes it. It may match anywhere in a " +
    "cell, unless it starts with ^ or ends with $. The header is not searched.",
  operands: { pattern: { type: "string", help: "The regular expression" } },
  options: {
    in: { type: "string", list: true, placeholder: "COLS", help: "Look only in these columns" },
    ignoreCase: { type: "flag", short: "i", help: "Let upper and lower case match each other" },
    invert: { type: "flag", short: "v", help: "Keep the records in which no cell matches" },
  },
  parallel: true,
  examples: [{
    task: "Find a word in any column",
    args: ["oslo", "--ignore-case"],
    stdin: TRIPS,
    stdout: "from,to\nOslo,Lima\nPune,OSLO\n",
  }, {
    task: "Drop the records whose first cell starts with L or P",
    args: ["^[LP]", "--in", "from", "--invert"],
    stdin: TRIPS,
    stdout: "from,to\nOslo,Lima\n",
  }],
  plan: ({ operands, options }) => ({
    kind: "filter",
    text: `${options.invert ? "no" : "any"} cell${options.in ? ` of ${options.in}` : ""} matches ${operands.pattern}`,
  }),
  async run({ input, operands, options, reading: { zone } }) {
    if (options.in === "") throw new UsageError("--in needs at least one column");
    const { schema } = input, columns = options.in ? selectColumns(schema, options.in) : [...schema.keys()];
    const matches = (await loadSearch()).compileSearch(operands.pattern, schema, columns, { ...options, zone });
    return input.map(schema, (batch) => {
      const rows = matches(batch);
      return rows.length === batch.length ? batch : batch.take(rows);
    });
  },
});
