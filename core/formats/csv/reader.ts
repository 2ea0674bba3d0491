import { BatchStream } from "../../io/batch-stream.ts";
import type { ByteSource } from "../../io/bytes.ts";
import type { ReadOptions } from "../../io/options.ts";
import { checkValueOptions } from "../../values/detect-format.ts";
import { withTypes } from "../with-types.ts";
import { BodyReader } from "./body-reader.ts";
import type { CsvDescription } from "./detect/describe.ts";
import { spellDialect } from "./dialect.ts";
import { openTable } from "./layout.ts";
import { splittableCsv } from "./split.ts";
import { warnOfFooter } from "./tail.ts";

/** Reads delimited text, detecting what `options` leave open. It resolves once the header has arrived. */
export async function readCsv(source: ByteSource, options: ReadOptions = {}): Promise<BatchStream> {
  try {
    checkValueOptions(options);
    const { layout, body } = await openTable(source, options);
    const reader = new BodyReader(body, layout, options), { dialect, cutLines } = layout;
    // Before any record, since a footer's cells can end a run with an error.
    if (!reader.seeksFooter) await warnOfFooter(layout.sample.bytes, "whole", layout, options);
    const records = new BatchStream(layout.schema, reader.batches(), {
      writing: { noOutHeader: options.noHeader && options.fields === undefined },
      delimited: {
        ...spellDialect(dialect),
        ...cutLines && { delimiter: " ", quote: '"', comment: cutLines.comment },
        encoding: layout.encoding.name,
        skipLines: layout.skippedLines,
      },
      watchBlankRows: (seen) => reader.watchBlankRows(seen),
      count: reader.counter,
      splittable: splittableCsv(layout, options, source.file),
      scheduler: source.scheduler,
      close: () => reader.close(),
    });
    return await withTypes(records, options, source);
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** Says how `readCsv` would read a source, from its start and, if it is a file, its end. Closes the source. */
export async function sniffCsv(source: ByteSource, options: ReadOptions = {}): Promise<CsvDescription> {
  try {
    return await (await import("./detect/describe.ts")).describe(source, options);
  } finally {
    await source.close();
  }
}
