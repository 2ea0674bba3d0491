import { decodeText } from "../../base/cells.ts";
import { limitsOf } from "../../base/limits.ts";
import type { ReadOptions } from "../../io/options.ts";
import type { ColumnFormat } from "../../values/column-format.ts";
import { detectFormats } from "../../values/detect-format.ts";
import type { ReadingLog } from "../../values/reading-log.ts";
import type { TableLayout } from "./layout.ts";
import { PlainParser } from "./plain-parser.ts";

const COMMA = 44, SEMICOLON = 59;

/** The format of each column: as `options` say, or else as the sample shows. */
export function columnFormatsOf(layout: TableLayout, options: ReadOptions, log: () => ReadingLog): ColumnFormat[] {
  const { dialect: { delimiter }, sample, schema, source, isEndless } = layout;
  let cellsOf: ((column: number) => string[]) | undefined;
  function mayHaveDecimalCommas(): boolean {
    const sign = delimiter === COMMA
      ? /,\d+[ \xa0\p{Sc}\p{L}%)-]{0,5}["']|\\,\d|\.\d{3}\.\d{3}/u
      : /,\d|\.\d{3}\.\d{3}/;
    return delimiter === SEMICOLON || sign.test(decodeText(sample.bytes));
  }
  return detectFormats(
    {
      source,
      isEndless,
      names: schema.map(({ name }) => name),
      delimiter: String.fromCharCode(delimiter),
      mayHaveDecimalCommas,
      cellsOf: (column) => (cellsOf ??= sampleCells(layout))(column),
    },
    options,
    log,
  );
}

/** Most runs ask about few columns, so a cell is decoded only then. */
function sampleCells({ dialect, sample, schema }: TableLayout): (column: number) => string[] {
  const parser = new PlainParser({ ...dialect, recover: true }, limitsOf({ maxColumns: Infinity }), "");
  const bounds = schema.map((): number[] => []);
  parser.feed(sample.bytes);
  if (sample.isWhole) parser.end();
  while (parser.next()) {
    if (parser.cellCount > bounds.length) continue;
    for (let cell = 0; cell < parser.cellCount; cell++) bounds[cell].push(parser.startOf(cell), parser.settle(cell));
  }
  return (column) =>
    Array.from(
      { length: bounds[column].length / 2 },
      (_, row) => decodeText(parser.bytes, bounds[column][2 * row], bounds[column][2 * row + 1]),
    );
}
