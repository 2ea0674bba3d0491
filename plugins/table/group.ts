import { defineCommand, limitsOf, selectColumns } from "tk";
import { KEY_SPILLING_OPTIONS, spillingNeeds, spillingOf } from "tk/internal";
import { aggregate, PARTIAL } from "./_partial.ts";

const WEATHER = "city,temp\nOslo,3.50\nLima,19\nOslo,-1.5\nPune,\n";

export default defineCommand({
  summary: "Summarise the records that share a key",
  description: `Gives one record for each key, in the order they are first seen. Empty cells are skipped.

- \`count()\` counts records, \`count(x)\` cells that are not empty, and \`distinct(x)\` different cells.
- \`sum(x)\` and \`mean(x)\` are compensated, and a sum of integers is exact.
- \`min(x)\` and \`max(x)\` give a cell as it is spelled, in the order of sort: numbers, then text.
- \`first(x)\` and \`last(x)\` give a cell as it is spelled.
- \`stddev(x)\`, \`variance(x)\`, \`skew(x)\` and \`kurtosis(x)\` are estimates from a sample. Kurtosis is not the
  excess: a normal distribution has 3.
- \`median(x)\`, \`quantile(x, 0.9)\` and \`mode(x)\` hold every number in memory. The mode may be text.
- \`min_by(x, key)\` and \`max_by(x, key)\` give x in the record with the least or greatest key.
- \`string_agg(x, ";")\` joins the cells into one text, and \`list(x)\` into a list.
- \`corr(x, y)\` is Pearson's correlation.

An argument may be any expression. A result may combine aggregates, keys and the results before it.`,
  operands: {
    keys: { type: "string", help: "The columns to group by, as select takes them; '' makes one group of all" },
    aggregates: { type: "string", help: "The results, such as 'n = count(), m = mean(x)'" },
  },
  options: { partial: PARTIAL, ...KEY_SPILLING_OPTIONS },
  needs: ({ options }) => spillingNeeds(options),
  parallel: true,
  wholeInput: () => "arranges",
  examples: [{
    task: "Count and average by city",
    args: ["city", "n = count(), m = mean(temp)"],
    stdin: WEATHER,
    stdout: "city,n,m\nOslo,2,1\nLima,1,19\nPune,1,\n",
  }, {
    task: "Summarise the whole table, with expressions inside and around the aggregates",
    args: ["", "range = max(temp) - min(temp), frosty = sum(temp < 0), middle = median(temp)"],
    stdin: WEATHER,
    stdout: "range,frosty,middle\n20.5,1,3.5\n",
  }],
  plan: ({ operands: { keys, aggregates } }) => ({ kind: "aggregate", text: `${aggregates}${keys && ` by ${keys}`}` }),
  run: (context) =>
    aggregate(context, {
      kind: "group",
      keys: selectColumns(context.input.schema, context.operands.keys),
      statements: context.operands.aggregates,
      limits: limitsOf(context.reading),
      zone: context.reading.zone,
      constants: context.reading.constants,
      functions: context.reading.functions,
    }, spillingOf(context.options, context.host)),
});
