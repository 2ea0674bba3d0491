/** Chooses how to cut text whose cells are aligned and not delimited. */

import { encodeText } from "../../../base/cells.ts";
import { InputError, quoted, UsageError } from "../../../base/errors.ts";
import type { ReadOptions } from "../../../io/options.ts";
import { SPACE } from "../dialect.ts";
import type { Sample } from "../guess.ts";
import type { Cutter, Cutting } from "./cut.ts";
import { type Alignment, cutAtGutters, fills, findAlignment, hasValues, type Line } from "./gutters.ts";
import { LineSplitter, phrasesOf, startsCharacter, trimmed, wordsOf } from "./lines.ts";
import { drawingOf, findBarCutter } from "./ruled.ts";

const HASH = 35, TAB = 9;
/** Gutters are found from no more than this. */
const MOST_LINES = 2000, MOST_LINE_BYTES = 4096;
const SETTLED_BY = "-d aligned says so, and -d , reads it as it is written";

/** For `--widths` and `-d aligned`. Undefined if too little has arrived. */
export function givenCutting(sample: Sample, options: ReadOptions): Cutting | undefined {
  const lines = linesOf(sample), comments = commentsOf(lines, options);
  if (options.widths !== undefined) {
    return { ...comments, cut: cutterAt(parseWidths(options.widths), drawingOf(lines)) };
  }
  const cut = findBarCutter(lines);
  if (cut) return { ...comments, cut };
  if (lines.some((line) => line.length > 4 * MOST_LINE_BYTES)) {
    throw new InputError(`A line of over ${4 * MOST_LINE_BYTES} bytes is too long to find gutters in`, {
      hint: "Give --widths",
    });
  }
  const { cutting, alignment } = cutAtSharedGutters(lines, options);
  return alignment.rows.length > 1 || sample.isWhole ? cutting : undefined;
}

export function findRuledCutting(sample: Sample, options: ReadOptions): Cutting | undefined {
  const lines = linesOf({ ...sample, bytes: sample.bytes.subarray(0, 16 * 1024) }), cut = findBarCutter(lines);
  return cut && { ...commentsOf(lines, options), cut, note: `Read as a ruled table, without its rules; ${SETTLED_BY}` };
}

/** Undefined unless the sample is surely aligned. A column of prose has no wide gutter. */
export function findCutting(sample: Sample, options: ReadOptions): Cutting | undefined {
  const lines = linesOf(sample);
  if (lines.some((line) => line.length > MOST_LINE_BYTES)) return undefined;
  const { cutting, alignment: { columns, rows, isGrid }, lineCount, isRuled } = cutAtSharedGutters(lines, options);
  const spaced = rows.filter(({ words }) => phrasesOf(words).length > 1);
  const isTable = columns.length > 1 && (isGrid || 2 * spaced.length >= rows.length) &&
    rows.length >= Math.min(lineCount / 2, 10) &&
    rows.length > (rows.some(hasValues) || isRuled ? 1 : 2) && !rows.some(({ bytes }) => bytes.includes(TAB));
  // psql's table of one column has only its rule and its count of rows to show.
  if (!isTable && !(isRuled === "and counted" && rows.length === lineCount)) return undefined;
  return { ...cutting, note: `Columns are taken to be aligned by spaces; ${SETTLED_BY}` };
}

function cutAtSharedGutters(
  all: readonly Uint8Array[],
  options: ReadOptions,
): { cutting: Cutting; alignment: Alignment; lineCount: number; isRuled: boolean | "and counted" } {
  const { comment, isComment } = commentsOf(all, options), isDrawing = drawingOf(all);
  const written = all.map((bytes, index): Line => ({ index, bytes, words: wordsOf(bytes) })).filter(({ words }) =>
    words.length > 0
  );
  const lines = written.filter(({ bytes, index }) => !isComment(bytes, index) && !isDrawing(bytes));
  let alignment = findAlignment(lines);
  // A column may be named "#".
  const { rows, columns } = alignment, above = written.findLast(({ index }) => index < rows[0]?.index);
  const isHeader = above && options.comment === undefined && above.bytes[0] === HASH &&
    above.words.length === columns.length && above.words[0].to === 1 && hasValues(rows[0]) && fills(above, rows);
  if (isHeader) alignment = findAlignment([above, ...rows]);
  const top = alignment.rows[0]?.index ?? 0;
  const cut: Cutter = (line, index) => {
    if (isDrawing(line)) return undefined;
    return index < top || alignment.columns.length < 2
      ? [trimmed(line)]
      : cutAtGutters(line, wordsOf(line), alignment.columns);
  };
  const drawn = written.filter(({ bytes }) => isDrawing(bytes));
  return {
    cutting: { cut, comment, isComment: (line, index) => index !== top && isComment(line, index) },
    alignment,
    lineCount: lines.length,
    isRuled: drawn.length === 2 && drawn[1] === written.at(-1) && drawn[1].words.length > 1
      ? "and counted"
      : drawn.length > 0,
  };
}

function linesOf({ bytes, isWhole }: Sample): Uint8Array[] {
  const splitter = new LineSplitter();
  return [...splitter.lines(bytes), ...isWhole ? splitter.end() : []].slice(0, MOST_LINES);
}

/** Where nobody has said, they are the lines with `#` at the top, and later ones that have a space after it. */
function commentsOf(lines: readonly Uint8Array[], { comment }: ReadOptions): Pick<Cutting, "comment" | "isComment"> {
  if (comment !== undefined) {
    const prefix = encodeText(comment);
    return { comment, isComment: (line) => comment !== "" && prefix.every((byte, at) => line[at] === byte) };
  }
  const top = lines.findIndex((line) => line[0] !== HASH && trimmed(line).length > 0);
  const isComment = (line: Uint8Array, index: number): boolean =>
    line[0] === HASH && (index < top || (line[1] ?? SPACE) === SPACE);
  return { comment: lines.some(isComment) ? "#" : "", isComment };
}

function parseWidths(text: string): number[] {
  if (/^[1-9]\d{0,8}(,[1-9]\d{0,8})*$/.test(text)) return text.split(",").map(Number);
  throw new UsageError(`--widths takes numbers of characters, such as 11,12,6, not ${quoted(text)}`);
}

/** What lies past the last column is one more cell, so that it is refused and not lost. */
function cutterAt(widths: readonly number[], isDrawing: (line: Uint8Array) => boolean): Cutter {
  return (line) => {
    if (isDrawing(line)) return undefined;
    let at = 0;
    const cells = widths.map((width) => {
      const start = at;
      for (let count = 0; at < line.length && (count += Number(startsCharacter(line[at]))) <= width;) at++;
      return trimmed(line.subarray(start, at));
    });
    const rest = trimmed(line.subarray(at));
    return rest.length > 0 ? [...cells, rest] : cells;
  };
}
