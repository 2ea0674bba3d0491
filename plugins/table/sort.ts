import { defineCommand, UsageError } from "tk";
import { SPILLING_OPTIONS, spillingNeeds, spillingOf } from "tk/internal";
import { sortKeysOf } from "./_sort-keys.ts";

export default defineCommand({
  summary: "Put records in order",
  description: "Numbers come first, by value, then dates, by time, then text, by code point; `:desc` reverses that. " +
    "Empty cells are " +
    "last either way, and records that tie keep their order. Input larger than --memory is sorted through " +
    "temporary files.",
  operands: {
    keys: {
      type: "string",
      help: "Columns, most important first. Each may end in :desc, and in :text to sort numbers and dates as text",
    },
  },
  options: SPILLING_OPTIONS,
  parallel: true,
  wholeInput: () => "arranges",
  needs: ({ options }) => spillingNeeds(options),
  examples: [{
    task: "By city, and within a city the warmest first",
    args: ["city,temp:desc"],
    stdin: "city,temp\nOslo,9\nLima,19\nOslo,\nOslo,10.5\n",
    stdout: "city,temp\nLima,19\nOslo,10.5\nOslo,9\nOslo,\n",
  }, {
    task: "Sort codes as text",
    args: ["code:text"],
    stdin: "code\n9\n10\n010\n",
    stdout: "code\n010\n10\n9\n",
  }],
  plan: ({ operands }) => ({ kind: "sort", text: operands.keys }),
  run({ input, operands, options, host }) {
    const keys = sortKeysOf(input.schema, operands.keys);
    if (keys.length === 0) throw new UsageError("KEYS needs at least one column");
    return input.sort(keys, spillingOf(options, host), host.node.kind === "sort" ? host.node : {});
  },
});
