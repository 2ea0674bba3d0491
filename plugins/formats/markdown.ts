import { defineFormat, isNumeric } from "tk";
import { ENTITIES, replaceEach } from "./markup.ts";
import { namesOf, writeLines } from "./text-lines.ts";

/** What CommonMark or GitHub would act on. An underscore inside a word, and `&` that starts no entity, are plain. */
const SPECIAL = /[\\|*`[\]~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)|[<>]|\r\n?|\n/gu;

function escapeCell(text: string): string {
  return replaceEach(text, SPECIAL, (found) => /[\r\n]/.test(found) ? "<br>" : ENTITIES[found] ?? `\\${found}`);
}

function line(cells: readonly string[]): string {
  return `| ${cells.map(escapeCell).join(" | ")} |\n`;
}

export default defineFormat({
  summary: "A Markdown table",
  async *write(records, { noOutHeader }): AsyncGenerator<string, void> {
    if (records.schema.length === 0) return;
    // Markdown has no table without a header row, so that row is left empty.
    yield line(namesOf(records).map((name) => noOutHeader ? "" : name));
    yield line(records.schema.map(({ type }) => isNumeric(type) ? "---:" : "---"));
    yield* writeLines(records, { line });
  },
});
