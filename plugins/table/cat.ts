import { defineCommand } from "tk";

export default defineCommand({
  summary: "Copy records, stack files by column name, or convert (also `convert`)",
  parallel: true,
  examples: [{
    task: "Stack two files whose columns differ",
    files: { "may.csv": "city,temp\nOslo,3.50\n", "june.csv": "temp,city,wind\n19,Lima,4\n" },
    args: ["may.csv", "june.csv"],
    stdout: "city,temp,wind\nOslo,3.50,\nLima,19,4\n",
  }, {
    task: "Convert to JSON Lines",
    args: ["--to", "jsonl"],
    stdin: "city,zip\nOslo,0150\n",
    stdout: '{"city":"Oslo","zip":"0150"}\n',
  }],
  plan: () => ({ kind: "copy" }),
  run: ({ input }) => input,
});
