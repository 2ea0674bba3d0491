import { defineCommand, limitsOf, selectColumns, UsageError } from "tk";
import { applyStep } from "tk/internal";

export default defineCommand({
  summary: "Compute columns from expressions",
  description:
    "Each statement replaces the column of its name in place, or appends one, and sees what the statements " +
    "before it assigned. Other cells are written as they were read. `tk help functions` lists the functions.",
  operands: {
    statements: {
      type: "string",
      placeholder: "'NAME = EXPR; ...'",
      help: "The assignments, or with --each one expression",
    },
  },
  options: {
    each: {
      type: "string",
      list: true,
      placeholder: "COLS",
      help: "Replace each of these columns by the expression, which calls it _ and sees the others as they were",
    },
  },
  parallel: true,
  examples: [
    {
      task: "Append a column and change another; arithmetic on an empty cell gives an empty cell",
      args: ["total = price * count; item = upper(item)"],
      stdin: "item,price,count\nnut,0.50,12\nbolt,,3\n",
      stdout: "item,price,count,total\nNUT,0.50,12,6\nBOLT,,3,\n",
    },
    {
      task: "Rewrite dates in ISO form, and mark the weekends",
      args: ['day = date(time(day, "%d.%m.%Y")); kind = "rest" if weekday(day) > 5 else "work"'],
      stdin: "day\n29.03.2024\n31.03.2024\n",
      stdout: "day,kind\n2024-03-29,work\n2024-03-31,rest\n",
    },
    {
      task: "Do the same to several columns",
      args: ["--each", "jan:feb", "round(_ / total * 100)"],
      stdin: "shop,jan,feb,total\nnorth,1,3,4\n",
      stdout: "shop,jan,feb,total\nnorth,25,75,4\n",
    },
  ],
  plan: ({ operands: { statements }, options: { each } }) => ({
    kind: "assign",
    text: each === undefined ? statements : `${statements} to each of ${each}`,
  }),
  run({ input, operands: { statements: text }, options, reading }) {
    const each = options.each === undefined ? undefined : selectColumns(input.schema, options.each);
    if (each?.length === 0) throw new UsageError("--each needs at least one column");
    return applyStep(input, {
      kind: "assign",
      text,
      limits: limitsOf(reading),
      zone: reading.zone,
      constants: reading.constants,
      functions: reading.functions,
      each,
    });
  },
});
