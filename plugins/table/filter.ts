import { defineCommand, limitsOf } from "tk";
import { applyStep } from "tk/internal";

const WEATHER = "city,temp,wind speed\nOslo,-1.5,12\nLima,19,3\nPune,,7\n";

export default defineCommand({
  summary: "Keep the records for which an expression is true",
  description: "The expression has Python's operators. Text goes in quotes, and an odd column name in `backticks`. " +
    "Text reads as a number where a number is asked for. An empty cell is null, and is neither less nor more than " +
    "anything. `tk help functions` lists the functions.",
  operands: { expression: { type: "string", placeholder: "EXPR", help: "The condition" } },
  parallel: true,
  examples: [
    {
      task: "Keep the records above freezing; an empty cell is not above anything",
      args: ["temp > 0"],
      stdin: WEATHER,
      stdout: "city,temp,wind speed\nLima,19,3\n",
    },
    {
      task: "Combine conditions, one on a column with a space in its name",
      args: ['city in ["Oslo", "Pune"] and `wind speed` < 10'],
      stdin: WEATHER,
      stdout: "city,temp,wind speed\nPune,,7\n",
    },
    {
      task: "Search by a regular expression, ignoring case",
      args: ['matches(city, "(?i)^o")'],
      stdin: WEATHER,
      stdout: "city,temp,wind speed\nOslo,-1.5,12\n",
    },
  ],
  plan: ({ operands }) => ({ kind: "filter", text: operands.expression }),
  run: ({ input, operands, reading }) =>
    applyStep(input, {
      kind: "filter",
      text: operands.expression,
      limits: limitsOf(reading),
      zone: reading.zone,
      constants: reading.constants,
      functions: reading.functions,
    }),
});
