import { defineCommand, limitsOf } from "tk";
import { applyStep } from "tk/internal";

export default defineCommand({
  summary: "Compute columns from expressions",
  description:
    "Each statement replaces the column of its name in place, or appends one, and sees what the statements " +
    "before it assigned. Other cells are written as they were read. docs/expressions.md lists the functions.",
  operands: { statements: { type: "string", placeholder: "'NAME = EXPR; ...'", help: "The assignments" } },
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
  ],
  plan: ({ operands }) => ({ kind: "assign", text: operands.statements }),
  run: ({ input, operands, reading }) =>
    applyStep(input, { kind: "assign", text: operands.statements, limits: limitsOf(reading), zone: reading.zone }),
});
