import type { ReadOptions } from "../../../io/options.ts";
import { findFooter } from "../../table/footer.ts";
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
  if (!isWhole) bytes = bytes.subarray(bytes.indexOf(lineEnd, bytes.length - tailBytes(layout)) + 1 || bytes.length);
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
