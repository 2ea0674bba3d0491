import { type Cells, encodeText } from "../../base/cells.ts";
import { UsageError } from "../../base/errors.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import { CellStyle, columnRuns, joinCells } from "../../io/join-cells.ts";
import type { WriteOptions } from "../../io/options.ts";
import { Batch } from "../../vector/batch.ts";
import { textSchema } from "../../vector/schema.ts";
import { BACKSLASH, characterOption, csvLayout } from "./dialect.ts";

const NOTHING = new Uint8Array(0);

/** Writes delimited text: UTF-8, commas, LF and quotes only where needed, unless `options` say otherwise. */
export async function* writeCsv(records: BatchStream, options: WriteOptions = {}): AsyncGenerator<Uint8Array, void> {
  const delimiter = characterOption("--out-delimiter", options.outDelimiter ?? ",");
  if (options.outDelimiter === '"') throw new UsageError("--out-delimiter cannot be the quote");
  const between = Uint8Array.of(delimiter), suffix = encodeText(options.crlf || options.excel ? "\r\n" : "\n");
  const backslash = options.outEscape === "backslash";
  if (backslash && delimiter === BACKSLASH) throw new UsageError("--out-delimiter cannot be the escape");
  const respell = backslash || options.excel ? await import("./respell.ts") : undefined;
  const layout = options.quoteAll || respell ? undefined : csvLayout(delimiter);
  const style = backslash ? CellStyle.verbatim : options.quoteAll ? CellStyle.quoted : CellStyle.quotedIfNeeded;

  function cellsOf(batch: Batch, column: number): Cells {
    const cells = options.excel ? respell!.withoutFormulas(batch.borrowedCells(column)) : batch.borrowedCells(column);
    return backslash ? respell!.withBackslashes(cells, delimiter, options.quoteAll) : cells;
  }

  function encode(batch: Batch, cellStyle = style): Iterable<Uint8Array> {
    const parts = columnRuns(batch, layout).map(({ first, span }) => ({
      prefix: first === 0 ? NOTHING : between,
      cells: span ?? cellsOf(batch, first),
      style: span ? CellStyle.verbatim : cellStyle,
    }));
    return joinCells({ parts, suffix, delimiter, blankLength: batch.schema.length - 1 }, batch.length);
  }

  const names = records.schema.map((field) => field.name);
  if (options.excel) yield encodeText("\ufeff");
  if (!options.noOutHeader && names.length > 0) {
    // Bare, this character would be read back as a byte-order mark.
    const needsQuotes = names[0].startsWith("\ufeff") && !backslash;
    yield* encode(Batch.fromRows(textSchema(names), [names]), needsQuotes ? CellStyle.quoted : style);
  }
  for await (const batch of records) yield* encode(batch);
}
