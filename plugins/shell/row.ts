import { defineCommand } from "tk";
import { spell } from "./_spell.ts";

export default defineCommand({
  summary: "Print values as one CSV record",
  description: "Put -- before values that may start with a dash or be the word `then`.",
  input: "none",
  output: "text",
  operands: { value: { type: "string", many: true, optional: true, help: "A field" } },
  options: {
    appendTo: {
      type: "string",
      placeholder: "LINE",
      help: "Add the values to this record; a delimiter comes between unless it is empty or ends with one",
    },
    delimiter: {
      type: "string",
      short: "d",
      aliases: ["out-delimiter"],
      placeholder: "CHAR",
      help: "What separates fields",
    },
    quoteAll: { type: "flag", help: "Quote every field" },
    crlf: { type: "flag", help: "End the line with CR LF" },
  },
  examples: [
    { task: "Quote what needs it", args: ["7", "Lima, Peru", 'a 5" disk'], stdout: '7,"Lima, Peru","a 5"" disk"\n' },
    { task: "Add a field to a record", args: ["--append-to", "7,Lima", "hot, dry"], stdout: '7,Lima,"hot, dry"\n' },
  ],
  async run({ operands: { value: values }, options: { appendTo, delimiter, quoteAll, crlf } }): Promise<string> {
    const writing = { outDelimiter: delimiter, quoteAll }, end = crlf ? "\r\n" : "\n";
    if (values.length === 0) return (appendTo ?? "") + end;
    if (appendTo === undefined) return await spell(values, writing) + end;
    const separator = (await spell(["", ""], writing)).charAt(2);
    // Alone, an empty value is spelled "". The last keeps that, or the next value appended would take its place.
    const fields = await Promise.all(
      values.map((value, index) => value || quoteAll || index === values.length - 1 ? spell([value], writing) : ""),
    );
    return appendTo + (appendTo === "" || appendTo.endsWith(separator) ? "" : separator) + fields.join(separator) + end;
  },
});
