import { defineCommand, selectColumns } from "tk";
import { KEY_SPILLING_OPTIONS, spillingNeeds, spillingOf } from "tk/internal";
import { aggregate, PARTIAL } from "./_partial.ts";

export default defineCommand({
  summary: "Count how often each value occurs",
  description: "The most frequent comes first, and ties are in the order they are first seen. Empty is a value too.",
  operands: { columns: { type: "string", help: "The columns whose combinations are counted, as select takes them" } },
  options: { partial: PARTIAL, ...KEY_SPILLING_OPTIONS },
  needs: ({ options }) => spillingNeeds(options),
  parallel: true,
  wholeInput: () => "arranges",
  examples: [{
    task: "See which cities are most common",
    args: ["city"],
    stdin: "id,city\n1,Lima\n2,Oslo\n3,Pune\n4,Oslo\n",
    stdout: "city,count\nOslo,2\nLima,1\nPune,1\n",
  }],
  plan: ({ operands }) => ({ kind: "aggregate", text: `count() by ${operands.columns}` }),
  run: (context) =>
    aggregate(
      context,
      { kind: "frequency", keys: selectColumns(context.input.schema, context.operands.columns) },
      spillingOf(context.options, context.host),
    ),
});
