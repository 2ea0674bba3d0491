import { limitsOf } from "../../base/limits.ts";
import { BatchStream } from "../../io/batch-stream.ts";
import { bytesSource } from "../../io/bytes.ts";
import { DecodedSource } from "../../io/decode.ts";
import { MorselLogs, plainOptions, speculativeOptions, type SplittableScan } from "../../io/splittable.ts";
import type { ReadingLog } from "../../values/reading-log.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { formatFinder } from "../with-types.ts";
import type { JsonTable } from "./columns.ts";
import { Keys, type KeysData } from "./keys.ts";
import { type JsonReadOptions, JsonRecords } from "./records.ts";
import { LF } from "./tokens.ts";

/** What another thread needs in order to read a file of JSON Lines. */
export interface JsonLayout {
  readonly source: { readonly name: string; readonly size?: number };
  readonly schema: Schema;
  readonly keys: KeysData;
  readonly firstByte: number;
  /** The start of the text, which tells how columns write their values. */
  readonly sample: Uint8Array;
}

export function keysFor(options: JsonReadOptions): Keys {
  return new Keys(limitsOf(options), options.fields?.split(","), options.wholeKeys);
}

/** A table whose columns have the formats that `sample` shows when one is first asked about. */
export function withFormats(
  table: JsonTable,
  source: JsonLayout["source"],
  sample: () => Uint8Array,
  options: JsonReadOptions,
  log: () => ReadingLog,
): JsonTable {
  const find = formatFinder(table.schema, source, options, log);
  const quietly = { ...options, onError: "skip", warn: undefined, reject: undefined } as const;
  let first: Batch | undefined;
  const firstBatch = (): Batch => first ??= new JsonRecords(bytesSource(""), { ...table }, quietly).sampleOf(sample());
  return { ...table, formatOf: (position) => find(position, () => firstBatch().borrowedCells(position)) };
}

/** Cuts at line ends. A record that runs over one is unfinished in its morsel, and so fails the speculation. */
export function splittableJson(layout: JsonLayout, options: JsonReadOptions, file?: string): SplittableScan {
  const { source, schema, sample, firstByte } = layout, logs = new MorselLogs(options);
  let table: JsonTable | undefined;
  return logs.keptFor({
    firstByte,
    firstLine: 1,
    fragment: { file, scan: { format: "json", layout, options: plainOptions(options) }, steps: [] },
    cut: (bytes) => bytes.lastIndexOf(LF) + 1,
    read(part, start, isSpeculative) {
      table ??= withFormats(
        { keys: keysFor(options).restore(layout.keys), schema },
        source,
        () => sample,
        options,
        logs.current,
      );
      const reading = isSpeculative ? speculativeOptions(options) : options;
      const text = new DecodedSource(part, { name: "utf-8", bomBytes: start.byte, isExact: false }, reading);
      const reader = new JsonRecords(text, table, reading, start);
      const close = (): void | Promise<void> => (reader.close(), text.close());
      const progress = ({ lines, records } = reader.progress) => ({
        lines: lines - start.lines,
        records: records - start.records,
      });
      return { records: new BatchStream(schema, reader.batches(), { close, isJson: true }), progress };
    },
  });
}
