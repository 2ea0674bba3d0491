import { defineFormat } from "tk";
import { ENTITIES, replaceEach } from "./markup.ts";
import { namesOf, writeLines } from "./text-lines.ts";

const SPECIAL = /[&<>"]|\r\n?|\n/g;

function row(tag: string, cells: readonly string[]): string {
  return `<tr>${cells.map((text) => `<${tag}>${escapeCell(text)}</${tag}>`).join("")}</tr>\n`;
}

function escapeCell(text: string): string {
  return replaceEach(text, SPECIAL, (found) => /[\r\n]/.test(found) ? "<br>" : ENTITIES[found]);
}

export default defineFormat({
  summary: "An HTML table",
  async *write(records, { noOutHeader }): AsyncGenerator<string, void> {
    const head = noOutHeader ? "" : `<thead>\n${row("th", namesOf(records))}</thead>\n`;
    // A browser that opens the file would otherwise guess at its encoding.
    yield `<meta charset="utf-8">\n<table>\n${head}<tbody>\n`;
    yield* writeLines(records, { line: (cells) => row("td", cells) });
    yield "</tbody>\n</table>\n";
  },
});
