import { defineFormat, type WriteOptions } from "tk";
import { createLineFormat } from "tk/internal";
import type { Precision } from "./print.ts";

/** What a stream's `hints.writing` may tell this format. */
export interface TextWriting extends WriteOptions {
  readonly precision?: Precision;
}

/** Has a stream written as comma's text, unless a later command is told otherwise. */
export function textWriting(delimiter = ",", precision?: Precision): TextWriting {
  return { to: "comma", outDelimiter: delimiter, precision };
}

/** Has a stream written as binary records, each field by its own `binary` or else by its type. */
export const BINARY_WRITING: WriteOptions = { to: "binary" };

export default defineFormat({
  summary: "The text of comma's tools: no header, no quoting, times as 20240312T081500",
  appends: true,
  async read(source, options) {
    return (await createLineFormat(options.delimiter)).read(source, options);
  },
  async *write(records, { outDelimiter, precision }: TextWriting) {
    const lines = await createLineFormat(outDelimiter);
    const isText = records.schema.every(({ type }) => type === "string");
    const printer = isText ? undefined : await import("./print.ts");
    for await (const batch of records) yield* lines.write(printer?.printRecords(batch, precision) ?? batch);
  },
});
