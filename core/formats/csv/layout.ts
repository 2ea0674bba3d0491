import { InputError } from "../../base/errors.ts";
import { limitsOf } from "../../base/limits.ts";
import type { ByteSource } from "../../io/bytes.ts";
import { type DecodedSource, openText } from "../../io/decode.ts";
import { dropBytes, dropLines } from "../../io/drop.ts";
import { type Encoding, hasLineEnd, SAMPLE_BYTES } from "../../io/encoding.ts";
import type { ReadOptions } from "../../io/options.ts";
import { peek } from "../../io/peek.ts";
import { positionalNames, type Schema, textSchema } from "../../vector/schema.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { type Guess, guessDialect, type Sample } from "./guess.ts";
import { PlainParser, recordTooLong } from "./plain-parser.ts";
import { RowFaults, type RowSource } from "./row-faults.ts";

/** All that is known of a table before its first record. It is plain data, which a Worker can be sent. */
export interface TableLayout {
  readonly source: string;
  /** Whether the input may never end. */
  readonly isEndless: boolean;
  readonly encoding: Encoding;
  readonly dialect: Dialect;
  readonly schema: Schema;
  /** The lines above the header, or above the first record if there is no header. */
  readonly skippedLines: number;
  /** Where the records start. `byte` is an offset in the file only if that is UTF-8. */
  readonly body: {
    readonly byte: number;
    readonly line: number;
    readonly record: number;
    readonly endToSwallow: number;
  };
  /** The first records, as UTF-8. They settle each column's format, once that is asked. */
  readonly sample: Sample;
}

export interface OpenedTable {
  readonly layout: TableLayout;
  /** The text from the first record on. */
  readonly body: ByteSource & RowSource;
  /** The text from which the layout was found, titles and header included. */
  readonly head: Sample;
}

/** Reads a source as far as its header, and finds what `options` leave open. */
export async function openTable(input: ByteSource, options: ReadOptions): Promise<OpenedTable> {
  const given = dialectOf(options), { skipLines = 0 } = options;
  const { source: text, encoding, isLive } = await openText(input, options);
  let droppedBytes = encoding.bomBytes;
  let source = dropLines(text, skipLines, (count) => droppedBytes += count);
  const limits = limitsOf(options), longest = Math.max(limits.maxRecordBytes, 64 * SAMPLE_BYTES);
  for (let wanted = SAMPLE_BYTES, seen = 0;;) {
    let searched = seen;
    const hasNewLineEnd = (bytes: Uint8Array): boolean => hasLineEnd(bytes.subarray(searched, searched = bytes.length));
    // A source that has kept the search for its encoding waiting is not waited for again.
    // A long sample waits longer, since all of it is read again each time.
    const idleMs = isLive && seen === 0 ? 0 : seen > 16 * SAMPLE_BYTES ? seen / 10_000 : undefined;
    const peeked = await peek(source, wanted, hasNewLineEnd, idleMs);
    const head = { bytes: peeked.sample, isWhole: peeked.ended }, isFull = head.bytes.length === wanted;
    source = peeked.source;
    // Detection reads its sample many times over, and learns nothing from a line that has not ended.
    const isInFirstLine = !hasLineEnd(head.bytes.subarray(0, longest + 1));
    if (isInFirstLine && head.bytes.length > longest) {
      throw recordTooLong(limits, { source: input.name, line: skipLines + 1 });
    }
    const guess = isInFirstLine && isFull
      ? undefined
      : await guessDialect(head, given, options, isFull && wanted < 64 * SAMPLE_BYTES);
    const start = guess && readStart(head, guess, text, options);
    if (start) {
      const { byteCount, ...rest } = start;
      const layout = {
        source: input.name,
        isEndless: input.size === undefined,
        encoding,
        dialect: guess.dialect,
        schema: rest.schema,
        skippedLines: rest.skippedLines,
        body: { byte: droppedBytes + byteCount, ...rest.body },
        sample: { bytes: head.bytes.subarray(byteCount), isWhole: head.isWhole },
      };
      return { layout, body: bodySource(dropBytes(source, byteCount), text), head };
    }
    seen = head.bytes.length;
    if (seen > longest) {
      throw new InputError(`The first ${seen} bytes hold no row`, {
        at: { source: input.name },
        hint: "Look for a quote that is never closed, or pass what is above the table with --skip-lines",
      });
    }
    if (isFull) wanted = Math.min(4 * wanted, longest + SAMPLE_BYTES);
  }
}

function bodySource({ name, size, read, close }: ByteSource, text: DecodedSource): OpenedTable["body"] {
  return {
    name,
    size,
    read,
    close,
    encoding: text.encoding,
    get hasBadBytes(): boolean {
      return text.hasBadBytes;
    },
  };
}

interface Start extends Pick<TableLayout, "schema" | "skippedLines"> {
  readonly byteCount: number;
  readonly body: Omit<TableLayout["body"], "byte">;
}

/** The columns and where the records start, or undefined if the first row has not all arrived. */
function readStart(head: Sample, guess: Guess, text: DecodedSource, options: ReadOptions): Start | undefined {
  const { dialect, titleBytes, titleLines } = guess, firstLine = (options.skipLines ?? 0) + 1;
  const parser = new PlainParser(
    dialect.commentIsGuess ? { ...dialect, comment: undefined } : dialect,
    limitsOf(options),
    text.name,
  );
  parser.line = firstLine + titleLines;
  parser.feed(head.bytes.subarray(titleBytes));
  if (head.isWhole) parser.end();
  let found;
  const blankLines: number[] = [];
  // With no header, a row of delimiters that is kept is a record, and has the table's width.
  const isKept = (): boolean => options.noHeader === true && options.blankRows === "keep" && parser.cellCount > 1;
  while ((found = parser.next()) && parser.isBlank() && !isKept()) if (options.onFault) blankLines.push(parser.line);
  if (!found && !head.isWhole) return undefined;
  for (const { message, line } of guess.notes) options.warn?.(message, { source: text.name, line: firstLine + line });

  const skippedLines = parser.line - 1, width = found ? guess.width ?? parser.cellCount : 0;
  if (options.noHeader || options.fields !== undefined) {
    const schema = textSchema(options.fields?.split(",") ?? positionalNames(width));
    const body = { line: firstLine + titleLines, record: 1, endToSwallow: -1 };
    return { schema, skippedLines, byteCount: titleBytes, body };
  }
  for (const line of blankLines) {
    options.onFault!({
      kind: "blank row",
      message: "A row above the header is blank",
      line,
      record: 0,
      cells: [],
      text: "",
    });
  }
  // A table cannot do without its header, so a damaged one is kept or is an error.
  const onError = options.onError === "keep" ? "keep" : "fail";
  if (found) new RowFaults(text, { ...options, onError }).admit(parser, 0, 1);
  const written = Array.from({ length: found ? parser.cellCount : 0 }, (_, cell) => parser.text(cell));
  const names = written.length > width
    ? written.filter((name) => name !== "")
    : [...written, ...positionalNames(width).slice(written.length)];
  const byteCount = head.bytes.length - parser.pendingBytes;
  parser.takePending();
  const body = { line: parser.line, record: 2, endToSwallow: parser.endToSwallow };
  return { schema: textSchema(names), skippedLines, byteCount, body };
}
