import { defineCommand } from "tk";

export default defineCommand({
  summary: "Print the number of records",
  description: "The header and blank rows are not counted. A row counts whatever its number of cells.",
  output: "text",
  describesInput: true,
  parallel: true,
  examples: [{
    task: "Count records, one of which spans two lines",
    args: [],
    stdin: 'id,note\n1,"two\nlines"\n2,one line\n',
    stdout: "2\n",
  }],
  plan: () => ({ kind: "aggregate", text: "count()" }),
  run: async ({ input }) => `${await input.count()}\n`,
});
