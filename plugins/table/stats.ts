import { defineCommand, quoted, UsageError } from "tk";
import { aggregate, PARTIAL } from "./_partial.ts";

export default defineCommand({
  summary: "Describe each column: type, range, sum, mean and spread",
  description: "Gives one record for each column. `count` is the cells that are not empty, and `stddev` is the " +
    "sample's. A column with any text has only `min` and `max`, in the order of sort. The options hold the " +
    "input's values in memory.",
  options: {
    median: { type: "flag", help: "Add the median" },
    quantiles: {
      type: "string",
      list: true,
      aliases: ["quantile"],
      placeholder: "LIST",
      help: "Add quantiles, such as 0.25,0.75",
    },
    distinct: { type: "flag", help: "Add the number of different cells" },
    partial: PARTIAL,
  },
  parallel: true,
  wholeInput: () => "arranges",
  examples: [{
    task: "Get to know a file",
    args: [],
    stdin: "city,temp\nOslo,1.50\nLima,5.5\nOslo,3.5\nPune,\n",
    stdout: "field,type,count,empty,min,max,sum,mean,stddev\ncity,string,4,0,Lima,Pune,,,\n" +
      "temp,float,3,1,1.50,5.5,10.5,3.5,2\n",
  }, {
    task: "Add the median, a quantile and the number of different values",
    args: ["--median", "--quantiles", "0.75", "--distinct"],
    stdin: "n\n1\n3\n5\n",
    stdout: "field,type,count,empty,min,max,sum,mean,stddev,median,p75,distinct\nn,int,3,0,1,5,9,3,2,3,4,3\n",
  }],
  plan: () => ({ kind: "aggregate", text: "statistics of each column" }),
  run(context) {
    const { median, quantiles, distinct } = context.options;
    return aggregate(context, { kind: "stats", median, distinct, quantiles: quantiles?.split(",").map(readFraction) });
  },
});

function readFraction(text: string): number {
  const fraction = text.trim() === "" ? NaN : Number(text);
  if (fraction >= 0 && fraction <= 1) return fraction;
  throw new UsageError(`Expected a quantile from 0 to 1, found ${quoted(text)}`, {
    hint: "The 90th percentile is 0.9",
  });
}
