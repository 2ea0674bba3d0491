import { defineCommand } from "tk";

export default defineCommand({
  summary: "Print the column names, one a line",
  output: "text",
  examples: [{ task: "See what a file holds", args: [], stdin: "id,unit price\n1,2.50\n", stdout: "id\nunit price\n" }],
  run: ({ input }) => input.schema.map(({ name }) => `${name}\n`).join(""),
});
