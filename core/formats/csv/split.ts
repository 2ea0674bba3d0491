import { BatchStream } from "../../io/batch-stream.ts";
import { DecodedSource } from "../../io/decode.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import {
  MorselLogs,
  plainOptions,
  type Progress,
  speculativeOptions,
  type SplittableScan,
} from "../../io/splittable.ts";
import type { ColumnFormat } from "../../values/column-format.ts";
import { BodyReader } from "./body-reader.ts";
import { columnFormatsOf } from "./column-formats.ts";
import { CR, LF } from "./dialect.ts";
import type { TableLayout } from "./layout.ts";
import { Tail, withoutNulPadding } from "./tail.ts";
import { scannableLength, ScannedRows } from "./vector-scanner.ts";

/** How far back a cut looks for regular rows: a little first, and more if records are long. */
const EVIDENCE_BYTES = [16 * 1024, READ_BYTES];
const MOST_STARTS_TRIED = 64;

/** A footer may start in an earlier morsel than the last, so each hands on its last bytes. */
interface CsvProgress extends Progress {
  readonly tail?: Uint8Array;
}

/** How to read a table in parts, if it can be: offsets must be the file's, and no row may end the table. */
export function splittableCsv(layout: TableLayout, options: ReadOptions, file?: string): SplittableScan | undefined {
  const { encoding, dialect, body, schema } = layout;
  if (encoding.name !== "utf-8" || options.blankRows === "stop" || dialect.commentIsGuess) return undefined;
  if (layout.cutLines || options.skipFooter) return undefined;
  // A morsel could start between a repeated header's rows.
  if (options.skipRepeatedHeaders && layout.headerRows.length > 1) return undefined;
  const tail = new Tail(layout), logs = new MorselLogs(options);
  let formats: ColumnFormat[] | undefined;
  return logs.keptFor({
    firstByte: body.byte,
    firstLine: body.line,
    fragment: options.onFault
      ? undefined
      : { file, scan: { format: "csv", layout, options: plainOptions(options) }, steps: [] },
    cut: (bytes) => lastRowEnd(bytes, layout),
    accept(progress: CsvProgress): boolean {
      if (progress.tail) tail.push(progress.tail);
      return true;
    },
    read(source, { byte, lines, records }, isSpeculative) {
      const reading = isSpeculative ? speculativeOptions(options) : options;
      const endToSwallow = byte === body.byte ? body.endToSwallow : LF + CR - dialect.lineEnd;
      const start = { byte, line: body.line + lines, record: body.record + records, endToSwallow };
      const text = new DecodedSource(withoutNulPadding(source, reading), { ...encoding, bomBytes: byte }, reading);
      const reader = new BodyReader(text, { ...layout, body: start }, reading);
      if (isSpeculative) reader.seeksFooter = false;
      else reader.tail.push(tail.bytes());
      formats ??= columnFormatsOf(layout, options, logs.current);
      const close = (): Promise<void> => reader.close();
      return {
        records: new BatchStream(schema, reader.batches(formats), { count: reader.counter, close }),
        progress: (): CsvProgress => ({
          tail: reader.tail.bytes().slice(),
          lines: reader.line - start.line,
          records: reader.record - start.record,
        }),
      };
    },
  });
}

/**
 * Tries each line near the end as the start of a row. From inside a quoted cell, the closing quote looks stray or the
 * widths are wrong, so the start from which the scanner reads to the end is almost surely a true one.
 */
function lastRowEnd(bytes: Uint8Array, { dialect, schema }: TableLayout): number {
  const end = bytes.lastIndexOf(dialect.lineEnd) + 1;
  const buffer = new ReadBuffer();
  try {
    for (const evidence of EVIDENCE_BYTES) {
      let start = Math.max(0, end - evidence);
      for (let tries = 0; tries < MOST_STARTS_TRIED; tries++) {
        start = bytes.indexOf(dialect.lineEnd, start) + 1;
        if (start === 0 || start >= end) break;
        buffer.discard(buffer.length);
        buffer.append(bytes.subarray(start, end));
        const rows = new ScannedRows(buffer, dialect, schema.length, {
          source: "",
          line: 1,
          length: scannableLength(buffer.bytes, dialect),
        });
        const cut = start + rows.consumedBytes;
        if (rows.count > 0 && !rows.refused) return bytes.lastIndexOf(dialect.lineEnd, cut - 1) + 1 === cut ? cut : 0;
      }
    }
    return 0;
  } finally {
    buffer.close();
  }
}
