import { defineFormat, InputError, quoted } from "tk";
import { xmlLine } from "./markup.ts";
import { namesOf, writeLines } from "./text-lines.ts";

// deno-lint-ignore no-control-regex
const forbidden = { pattern: /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/, message: "XML cannot hold a control character" };

function line(cells: readonly string[]): string {
  return `  ${xmlLine(cells)}\n`;
}

export default defineFormat({
  summary: "XML: a csvFile element of line elements of value elements",
  read: async (source, options) => (await import("./xml-reader.ts")).readXml(source, options),
  async *write(records, { noOutHeader }): AsyncGenerator<string, void> {
    const names = noOutHeader ? [] : namesOf(records), refused = names.find((name) => forbidden.pattern.test(name));
    if (refused) throw new InputError(`${forbidden.message}, and the name ${quoted(refused)} has one`);
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<csvFile>\n${names.length > 0 ? line(names) : ""}`;
    yield* writeLines(records, { forbidden, line });
    yield "</csvFile>\n";
  },
});
