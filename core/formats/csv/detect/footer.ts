import type { ReadOptions } from "../../../io/options.ts";
import { findFooter } from "../../table/footer.ts";
import type { Dialect } from "../dialect.ts";
import type { TableLayout } from "../layout.ts";
import { tailBytes } from "../tail.ts";
import { sampleRows } from "./rows.ts";

/** Warns of a footer in `bytes`, which are as `warnOfFooter` takes them. */
export function reportFooter(
  bytes: Uint8Array,
  end: { line?: number } | "whole",
  layout: TableLayout,
  { warn, blankRows }: ReadOptions,
): void {
  const { dialect, schema, source, body } = layout, { lineEnd } = dialect;
  const linesIn = (text: Uint8Array): number => text.reduce((count, byte) => count + Number(byte === lineEnd), 0);
  const endLine = end === "whole" ? body.line + linesIn(bytes) : end.line, isWhole = bytes.length <= tailBytes(layout);
  if (!isWhole) bytes = fromFirstRow(bytes.subarray(-tailBytes(layout)), dialect);
  const footer = findFooter(
    sampleRows({ bytes, isWhole: true }, dialect, { readCount: Infinity, width: schema.length }),
    {
      isWhole,
      // Blank rows that are kept are records too.
      endLine: blankRows === "keep" ? linesIn(bytes) + Number(bytes.at(-1) !== lineEnd) : undefined,
    },
  );
  if (footer) warn?.(footer.message, { source, line: endLine && endLine - linesIn(bytes) + footer.line });
}

/** A text ends outside quotes, so a line starts a row if an even number of them follows. */
function fromFirstRow(bytes: Uint8Array, { quote, lineEnd }: Dialect): Uint8Array {
  let start = bytes.length;
  for (let at = bytes.length - 1, isQuoted = false; at >= 0; at--) {
    if (bytes[at] === quote) isQuoted = !isQuoted;
    else if (bytes[at] === lineEnd && !isQuoted) start = at + 1;
  }
  return bytes.subarray(start);
}
