import { defineFormat, printable } from "tk";
import { namesOf, writeLines } from "./text-lines.ts";

export default defineFormat({
  summary: "A line for each cell, after its column's name; for reading wide records",
  async *write(records): AsyncGenerator<string, void> {
    const names = namesOf(records).map(printable), isAscii = /^[ -~]*$/.test(names.join(""));
    const widthOf = isAscii ? (name: string): number => name.length : (await import("string-width")).default;
    const widest = names.reduce((most, name) => Math.max(most, widthOf(name)), 0);
    const gaps = names.map((name) => " ".repeat(widest - widthOf(name) + 2));
    let count = 0;
    yield* writeLines(records, {
      line: (cells) =>
        (count++ > 0 ? "\n" : "") +
        cells.map((cell, column) => `${names[column]}${cell && gaps[column] + printable(cell)}\n`).join(""),
    });
  },
});
