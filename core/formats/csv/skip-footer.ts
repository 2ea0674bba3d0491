/** Holds back a table's last records as bytes, so that nothing in a footer is ever read as a record, or refused as one. */

import { joinBytes } from "../../base/cells.ts";
import { InputError } from "../../base/errors.ts";
import { limitsOf } from "../../base/limits.ts";
import { type ByteSource, bytesSource, readChunks } from "../../io/bytes.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import type { TableLayout } from "./layout.ts";
import { PlainParser } from "./plain-parser.ts";
import { scannableLength, ScannedRows } from "./vector-scanner.ts";

/** The plain parser starts this far from the end, if the footer is no longer. */
const USUAL_FOOTER_BYTES = 4096;

/** `body` starts at the first record. The sample loses the footer too, if it holds it. */
export function skipFooter(
  body: ByteSource,
  layout: TableLayout,
  options: ReadOptions,
): { source: ByteSource; layout: TableLayout } {
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    let held: Uint8Array[] = [], heldBytes = 0, searchedBytes = 0;
    for await (const chunk of readChunks(body)) {
      held.push(chunk.slice());
      // What is held is parsed anew each time, so a long stretch waits until it has doubled.
      if ((heldBytes += chunk.length) < 2 * searchedBytes && searchedBytes > READ_BYTES) continue;
      const bytes = joinBytes(held), { start, isEnd } = footerStart(bytes, false, layout, options);
      yield bytes.subarray(0, start);
      if (isEnd) return;
      held = [bytes.subarray(start)];
      heldBytes = searchedBytes = bytes.length - start;
    }
    const bytes = joinBytes(held);
    yield bytes.subarray(0, footerStart(bytes, true, layout, options).start);
  }
  const { bytes, isWhole } = layout.sample;
  const sample = {
    bytes: isWhole ? bytes.subarray(0, footerStart(bytes, true, layout, options).start) : bytes,
    isWhole,
  };
  return {
    source: { ...bytesSource(chunks(), body.name), size: body.size, close: () => body.close() },
    layout: { ...layout, sample },
  };
}

/** Where the last `skipFooter` whole records start in `bytes`, which start at a row, and whether the table ends there. */
function footerStart(
  bytes: Uint8Array,
  isLast: boolean,
  layout: TableLayout,
  options: ReadOptions,
  from = options.blankRows === "stop" ? 0 : scannedLength(bytes.subarray(0, -USUAL_FOOTER_BYTES), layout),
): { start: number; isEnd: boolean } {
  const { skipFooter: count = 0, blankRows } = options, starts: number[] = [];
  const parser = new PlainParser(
    { ...layout.dialect, recover: true },
    limitsOf({ ...options, maxColumns: Infinity }),
    "",
  );
  parser.width = layout.schema.length;
  // At the table's start, the header's line end may be unfinished.
  if (from === 0) parser.endToSwallow = layout.body.endToSwallow;
  parser.feed(bytes.subarray(from));
  if (isLast) parser.end();
  let isEnd = isLast;
  try {
    while (parser.next()) {
      const isBlank = parser.countsAsBlank(parser.width);
      if (isBlank && blankRows === "stop") {
        isEnd = true;
        break;
      }
      if (!isBlank || blankRows === "keep") starts.push(from + parser.rowStart);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The reader will refuse the same record as too long, and knows its line.
    return { start: bytes.length, isEnd: false };
  }
  if (starts.length < count && from > 0) return footerStart(bytes, isLast, layout, options, 0);
  return { start: starts.at(-count) ?? 0, isEnd };
}

/** How far the vector scanner finds whole rows. */
function scannedLength(bytes: Uint8Array, { dialect }: TableLayout): number {
  const buffer = new ReadBuffer();
  buffer.append(bytes.subarray(0, READ_BYTES));
  const length = scannableLength(buffer.bytes, dialect);
  const { consumedBytes } = new ScannedRows(buffer, dialect, 0, { source: "", line: 1, length });
  buffer.close();
  return consumedBytes;
}
