/** Tables that are drawn with rules and bars, as psql, MySQL and Markdown write them. */

import { decodeText } from "../../../base/cells.ts";
import { BACKSLASH } from "../dialect.ts";
import type { Cutter } from "./cut.ts";
import { startsCharacter, trimmed } from "./lines.ts";

const RULE = /^(?=.*[-=─━═]{2})[\s+|:=\u2500-\u257f-]+$/;
const ROW_COUNT = /^(\(\d+ \p{L}+( affected)?\)|\d+ rows? (in set|selected)\b.*)\s*$/u;
const BAR = 124;
/** A rule further down is no part of a header. */
const MOST_LINES_ABOVE = 40;

export function isRule(line: Uint8Array): boolean {
  return RULE.test(decodeText(line));
}

/** Tells the lines that only draw a table whose first lines are `lines`: its rules, and the count of rows under it. */
export function drawingOf(lines: readonly Uint8Array[]): (line: Uint8Array) => boolean {
  // Only the rules around the header, since a record's cells may all be dashes.
  const first = lines.slice(0, MOST_LINES_ABOVE).findIndex(isRule);
  if (first < 0) return () => false;
  const rules = lines.slice(first, first + 4).filter((line, at) =>
    isRule(line) && (at === 0 || !/ --? /.test(decodeText(line)))
  )
    .map((line) => decodeText(line).trim());
  return (line) => {
    const text = decodeText(line).trim();
    return rules.includes(text) || ROW_COUNT.test(text) || /^[└├╰]/.test(text) && RULE.test(text);
  };
}

/** Undefined unless a row with bars stands over a rule that is divided in the same way. */
export function findBarCutter(lines: readonly Uint8Array[]): Cutter | undefined {
  const at = lines.slice(0, MOST_LINES_ABOVE).findIndex((line, at) => {
    const count = barsOf(line).length, rule = decodeText(lines[at + 1] ?? line).trim();
    if (count === 0 || isRule(line) || !RULE.test(rule)) return false;
    return rule.match(/[+|├┼┤╞╪╡]/g)?.length === count || /^\|-+\|$|^-+$/.test(rule) && /^\s*\|/.test(decodeText(line));
  });
  if (at < 0) return undefined;
  const bars = barsOf(lines[at]), places = bars.map(({ column }) => column);
  const [isOpened, isClosed] = [/^\s*[|│]/, /[|│]\s*$/].map((edge) => edge.test(decodeText(lines[at])));
  const isDrawing = drawingOf(lines.slice(Math.max(0, at - 1)));
  return (line) => {
    if (isDrawing(line)) return undefined;
    let found = barsOf(line);
    if (found.length === 0) return [trimmed(line)];
    // A cell may hold a bar of its own.
    const aligned = found.filter(({ column }) => places.includes(column));
    if (aligned.length === bars.length) found = aligned;
    const cells = [{ end: 0 }, ...found].map(({ end }, cell) => trimmed(line.subarray(end, found[cell]?.start)));
    const isFrame = (cell?: Uint8Array): boolean => cell?.length === 0;
    return cells.slice(
      Number(isOpened && isFrame(cells[0])),
      isOpened && isClosed && isFrame(cells.at(-1)) ? -1 : undefined,
    );
  };
}

function barsOf(line: Uint8Array): { column: number; start: number; end: number }[] {
  const bars = [];
  for (let at = 0, column = 0; at < line.length; column += Number(startsCharacter(line[at++]))) {
    const isBoxBar = line[at] === 0xe2 && line[at + 1] === 0x94 && line[at + 2] === 0x82;
    if (isBoxBar || line[at] === BAR && line[at - 1] !== BACKSLASH) {
      bars.push({ column, start: at, end: at + (isBoxBar ? 3 : 1) });
    }
  }
  return bars;
}
