import { InputError, UsageError } from "../../base/errors.ts";
import { limitsOf } from "../../base/limits.ts";
import type { ByteSource } from "../../io/bytes.ts";
import { type DecodedSource, openText } from "../../io/decode.ts";
import { dropBytes, dropLines } from "../../io/drop.ts";
import { type Encoding, hasLineEnd, SAMPLE_BYTES } from "../../io/encoding.ts";
import type { ReadOptions } from "../../io/options.ts";
import { peek } from "../../io/peek.ts";
import { positionalNames, type Schema, textSchema } from "../../vector/schema.ts";
import { headerRowCount } from "../table/fast-checks.ts";
import { joinHeaderRows } from "../table/header-rows.ts";
import { asksForCutting, type Dialect, dialectOf } from "./dialect.ts";
import { type Guess, guessDialect, type Sample } from "./guess.ts";
import { PlainParser, recordTooLong } from "./plain-parser.ts";
import { RowFaults, type RowSource } from "./row-faults.ts";
import { withoutNulPadding } from "./tail.ts";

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
  /** The header's rows as they were written, and those skipped after them. */
  readonly headerRows: readonly Uint8Array[];
  /** The header has no name for the first column. */
  readonly hasRowNames?: boolean;
  /** Set if the cells are aligned. `dialect` and `sample` are then those of the text that its lines are cut into. */
  readonly cutLines?: { readonly comment: string };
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

/**
 * Reads a source as far as its header, and finds what `options` leave open. With `isLenient`, a header whose quotes are
 * broken is no error.
 */
export async function openTable(input: ByteSource, options: ReadOptions, isLenient = false): Promise<OpenedTable> {
  const { skipLines = 0 } = options;
  let given = dialectOf(asksForCutting(options) ? { ...options, delimiter: undefined } : options);
  if (options.noHeader && options.headerRows) throw new UsageError("--no-header cannot go with --header-rows");
  const { source: text, encoding, isLive } = await openText(input, options);
  let droppedBytes = encoding.bomBytes, cutLines: TableLayout["cutLines"], uncutHead: Sample | undefined;
  let source = dropLines(withoutNulPadding(text, options), skipLines, (count) => droppedBytes += count);
  const limits = limitsOf(options), longest = Math.max(limits.maxRecordBytes, 64 * SAMPLE_BYTES);
  for (let wanted = SAMPLE_BYTES, seen = 0;;) {
    let searched = seen;
    const hasNewLineEnd = (bytes: Uint8Array): boolean => hasLineEnd(bytes.subarray(searched, searched = bytes.length));
    // A source that has kept the search for its encoding waiting is not waited for again.
    // A long sample waits longer, since all of it is read again each time.
    const idleMs = isLive && seen === 0 ? 0 : seen > 16 * SAMPLE_BYTES ? seen / 10_000 : undefined;
    const peeked = await peek(source, wanted, hasNewLineEnd, idleMs);
    const isFull = peeked.sample.length === wanted;
    const givesUp = isLenient && isFull && wanted >= 64 * SAMPLE_BYTES && hasLineEnd(peeked.sample);
    const head = { bytes: peeked.sample, isWhole: peeked.ended || givesUp };
    source = peeked.source;
    // Detection reads its sample many times over, and learns nothing from a line that has not ended.
    const isInFirstLine = !hasLineEnd(head.bytes.subarray(0, longest + 1));
    if (isInFirstLine && head.bytes.length > longest) {
      throw recordTooLong(limits, { source: input.name, line: skipLines + 1 });
    }
    const guess = isInFirstLine && isFull
      ? undefined
      : await guessDialect(head, given, options, isFull && wanted < 64 * SAMPLE_BYTES).catch((error) => {
        if (error instanceof InputError) error.details.at ??= { source: input.name };
        throw error;
      });
    if (guess?.cutting) {
      ({ source, options } = (await import("./aligned/cut.ts")).cutSource(source, guess.cutting, options));
      [given, cutLines, uncutHead, seen] = [dialectOf(options), { comment: guess.cutting.comment }, head, 0];
      continue;
    }
    const start = guess && readStart(head, guess, text, isLenient ? { ...options, onError: "keep" } : options);
    if (start) {
      const { byteCount, ...rest } = start;
      let layout: TableLayout = {
        ...rest,
        source: input.name,
        isEndless: input.size === undefined,
        encoding,
        dialect: guess.dialect,
        hasRowNames: guess.hasRowNames,
        cutLines,
        body: { byte: droppedBytes + byteCount, ...rest.body },
        sample: { bytes: head.bytes.subarray(byteCount), isWhole: peeked.ended },
      };
      source = dropBytes(source, byteCount);
      if (options.skipFooter) {
        ({ source, layout } = (await import("./skip-footer.ts")).skipFooter(source, layout, options));
      }
      return { layout, body: bodySource(source, text), head: uncutHead ?? head };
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

interface Start extends Pick<TableLayout, "schema" | "skippedLines" | "headerRows"> {
  readonly byteCount: number;
  readonly body: Omit<TableLayout["body"], "byte">;
}

/** The columns and where the records start, or undefined if the rows before that have not all arrived. */
function readStart(
  head: Sample,
  guess: Guess,
  text: DecodedSource,
  options: ReadOptions,
): Start | undefined {
  const { dialect, titleBytes, titleLines } = guess, firstLine = (options.skipLines ?? 0) + 1;
  const { onError, onFault, skipAfterHeader = 0 } = options, nameRows = headerRowCount(options);
  const parser = new PlainParser(
    { ...dialect, recover: dialect.recover || onError === "keep", ...dialect.commentIsGuess && { comment: undefined } },
    limitsOf(options),
    text.name,
  );
  parser.line = firstLine + titleLines;
  parser.feed(head.bytes.subarray(titleBytes));
  if (head.isWhole) parser.end();
  const blankLines: number[] = [], headerRows: Uint8Array[] = [], rows: string[][] = [];
  // With no header, a row of delimiters that is kept is a record, and has the table's width.
  const isKept = (): boolean => options.noHeader === true && options.blankRows === "keep" && parser.cellCount > 1;
  // A table cannot do without its header, so a damaged one is kept or is an error.
  const faults = new RowFaults(text, { ...options, onError: onError === "keep" ? "keep" : "fail" });
  const wanted = Math.max(1, nameRows + skipAfterHeader);
  let skippedLines: number | undefined;
  while (rows.length < wanted && parser.next()) {
    if (parser.isBlank() && !isKept()) {
      if (onFault && rows.length === 0) blankLines.push(parser.line);
      continue;
    }
    skippedLines ??= parser.line - 1;
    if (rows.length < nameRows) {
      for (const line of blankLines.splice(0)) onFault!({ ...BLANK_ABOVE_HEADER, line });
      faults.admit(parser, 0, 1);
    }
    headerRows.push(parser.raw.slice());
    rows.push(Array.from({ length: parser.cellCount }, (_, cell) => parser.text(cell)));
  }
  if (rows.length < wanted && !head.isWhole) return undefined;
  for (const { message, line } of guess.notes) options.warn?.(message, { source: text.name, line: firstLine + line });

  skippedLines ??= parser.line - 1;
  let names = nameRows > 1 && rows.length > 0 ? joinHeaderRows(rows.slice(0, nameRows)) : rows[0] ?? [];
  if (guess.hasRowNames) names = ["", ...names];
  const width = guess.width ?? names.length;
  if (nameRows === 0) names = [];
  names = names.length > width ? names.filter(Boolean) : [...names, ...positionalNames(width).slice(names.length)];
  const schema = textSchema(options.fields?.split(",") ?? names);
  if (nameRows + skipAfterHeader === 0) {
    const body = { line: firstLine + titleLines, record: 1, endToSwallow: -1 };
    return { schema, skippedLines, headerRows: [], byteCount: titleBytes, body };
  }
  const byteCount = head.bytes.length - parser.pendingBytes;
  parser.takePending();
  const body = { line: parser.line, record: nameRows > 0 ? 2 : 1, endToSwallow: parser.endToSwallow };
  return { schema, skippedLines, headerRows: nameRows > 0 ? headerRows : [], byteCount, body };
}

const BLANK_ABOVE_HEADER = {
  kind: "blank row",
  message: "A row above the header is blank",
  record: 0,
  cells: [],
  text: "",
} as const;
