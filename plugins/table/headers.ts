import { defineCommand, printable } from "tk";

export default defineCommand({
  summary: "Print the column names, one a line",
  output: "text",
  describesInput: true,
  examples: [{ task: "See what a file holds", args: [], stdin: "id,unit price\n1,2.50\n", stdout: "id\nunit price\n" }],
  run: ({ input, writing }) =>
    input.schema.map(({ name }) => `${writing.isTerminal ? printable(name) : name}\n`).join(""),
});
