import { defineCommand } from "tk";
import { SPILLING_OPTIONS, spillingNeeds, spillingOf } from "tk/internal";

export default defineCommand({
  summary: "Query files with SQL",
  description:
    "QUERY is one SELECT, as SQLite understands it. A table is named after its file's stem, or is `stdin`, " +
    "also after `then`; an SQLite database brings its own tables. Numbers and amounts are numbers, dates are ISO " +
    "8601, missing values are NULL, and codes such as 007 stay text. Put a name with spaces in double quotes. " +
    ":NAME is the value that --set gives.",
  operands: { query: { type: "string", help: "The query" } },
  options: SPILLING_OPTIONS,
  input: "files",
  needs: ({ options }) => spillingNeeds(options),
  wholeInput: () => "picks",
  examples: [{
    task: "Sum amounts by a code",
    args: ["select code, sum(net) as net from stdin group by code"],
    stdin: "code;net\n007;1.200,50\n012;3,25\n007;10,00\n",
    stdout: "code,net\n007,1210.5\n012,3.25\n",
  }, {
    task: "Join two files on a range",
    args: ["select name, band from people join bands on age between low and high", "people.csv", "bands.csv"],
    files: { "people.csv": "name,age\nAna,9\nBo,40\n", "bands.csv": "band,low,high\nchild,0,17\nadult,18,120\n" },
    stdout: "name,band\nAna,child\nBo,adult\n",
  }],
  async run(context) {
    const { operands, options, host } = context, { runQuery } = await import("./run.ts");
    return await runQuery(operands.query, context, spillingOf(options, host));
  },
});
