/** Turns aligned text into delimited text, a line for a line, which is then read as any other. */

import { CellsBuilder, encodeText } from "../../../base/cells.ts";
import { limitsOf } from "../../../base/limits.ts";
import { type ByteSource, bytesSource, readChunks } from "../../../io/bytes.ts";
import type { ReadOptions } from "../../../io/options.ts";
import { recordTooLong } from "../plain-parser.ts";
import { LineSplitter } from "./lines.ts";

/** ASCII's unit and record separators, which such text does not hold. The second marks a line that is no row. */
const DELIMITER = "\x1f", NO_ROW = "\x1e";
const [SEPARATOR, SKIPPED, LINE_END] = [DELIMITER, NO_ROW, "\n"].map(encodeText);

/** The cells of the line that has `index` lines before it, or undefined if it only draws the table. */
export type Cutter = (line: Uint8Array, index: number) => readonly Uint8Array[] | undefined;

export interface Cutting {
  readonly cut: Cutter;
  /** What comments start with, given or guessed. Empty if there are none. */
  readonly comment: string;
  isComment(line: Uint8Array, index: number): boolean;
  /** What to say of a cutting that nobody asked for. */
  readonly note?: string;
}

/** The delimited text, and the options that read it. */
export function cutSource(
  source: ByteSource,
  { cut, isComment, note }: Cutting,
  options: ReadOptions,
): { source: ByteSource; options: ReadOptions } {
  const splitter = new LineSplitter(), limits = limitsOf(options), firstLine = (options.skipLines ?? 0) + 1;
  let index = 0, mustAnnounceComments = options.comment === undefined;
  if (note) options.warn?.(note, { source: source.name });

  function delimited(lines: Iterable<Uint8Array>): Uint8Array {
    const text = new CellsBuilder();
    for (const line of lines) {
      const isSkipped = isComment(line, index), cells = isSkipped ? undefined : cut(line, index);
      if (isSkipped && mustAnnounceComments) {
        mustAnnounceComments = false;
        const message = "Skipped this comment line, and any like it; --comment '' reads such lines as rows";
        options.warn?.(message, { source: source.name, line: firstLine + index });
      }
      (cells ?? [SKIPPED]).forEach((cell, column) => {
        if (column > 0) text.pushBytes(SEPARATOR);
        text.pushBytes(cell);
      });
      text.pushBytes(LINE_END);
      index++;
    }
    return text.finish().bytes;
  }
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of readChunks(source)) {
      yield delimited(splitter.lines(chunk));
      if (splitter.pendingBytes <= limits.maxRecordBytes) continue;
      throw recordTooLong(limits, { source: source.name, line: firstLine + index });
    }
    yield delimited(splitter.end());
  }
  return {
    source: { ...bytesSource(chunks(), source.name), size: source.size, close: () => source.close() },
    options: { ...options, widths: undefined, delimiter: DELIMITER, quote: "none", escape: "double", comment: NO_ROW },
  };
}
