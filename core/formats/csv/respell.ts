/** Cells rewritten for the writer's less usual options. */

import { type Cells, CellsBuilder, cellText } from "../../base/cells.ts";
import { BACKSLASH, CR, LF } from "./dialect.ts";

const QUOTE = 34;
/** The full-width signs count too: a Japanese Excel takes them for the plain ones. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^ *[+-](?:[\d.,]*\d[.,]?(?:e[+-]?\d+)?%?)? *$/i;

function mayStartFormula(byte: number): boolean {
  return byte <= 45 || byte === 61 || byte === 64 || byte >= 0xc2;
}

/** Puts a `'` before each text that a spreadsheet would run. Signed numbers stay as they are. */
export function withoutFormulas(cells: Cells): Cells {
  const { bytes, starts, ends } = cells;
  let safe: CellsBuilder | undefined;
  for (let row = 0; row < starts.length; row++) {
    const text = starts[row] < ends[row] && mayStartFormula(bytes[starts[row]]) ? cellText(cells, row) : "";
    if (text === "" || !FORMULA.test(text) || NUMBER.test(text)) {
      safe?.pushBytes(bytes, starts[row], ends[row]);
      continue;
    }
    safe ??= new CellsBuilder(starts.length);
    while (safe.length < row) safe.pushBytes(bytes, starts[safe.length], ends[safe.length]);
    safe.pushText(`'${text}`);
  }
  return safe?.finish() ?? cells;
}

/** Cells as they are to be written: in quotes if need be, and with a backslash before each quote and backslash. */
export function withBackslashes({ bytes, starts, ends }: Cells, delimiter: number, quoteAll = false): Cells {
  let room = 0;
  for (let row = 0; row < starts.length; row++) room += 2 * (ends[row] - starts[row]) + 2;
  const written = {
    bytes: new Uint8Array(room),
    starts: new Int32Array(starts.length),
    ends: new Int32Array(starts.length),
  };
  const output = written.bytes;
  for (let row = 0, to = 0; row < starts.length; row++) {
    const opener = to++;
    let needsQuotes = quoteAll;
    for (let at = starts[row]; at < ends[row]; at++) {
      const byte = bytes[at];
      needsQuotes ||= byte === delimiter || byte === QUOTE || byte === LF || byte === CR;
      if (byte === QUOTE || byte === BACKSLASH) output[to++] = BACKSLASH;
      output[to++] = byte;
    }
    if (needsQuotes) output[opener] = output[to++] = QUOTE;
    written.starts[row] = needsQuotes ? opener : opener + 1;
    written.ends[row] = to;
  }
  return written;
}

/** One record as a line of CSV, without its end. */
export function csvLine(cells: readonly string[]): string {
  return cells.map((text) => /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text).join(",");
}
