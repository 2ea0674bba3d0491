/** The readers of formats/, giving streams that have the operators. */

import * as binary from "../formats/binary/reader.ts";
import * as csv from "../formats/csv/reader.ts";
import * as json from "../formats/json/mod.ts";
import * as lines from "../formats/lines/mod.ts";
import type { DelimitedLines } from "../formats/lines/mod.ts";
import type { ByteSource } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import { RecordStream } from "./record-stream.ts";

/** Text with a record on each line, split at every delimiter: no header, no quoting, no encoding. */
export interface LineFormat extends Pick<DelimitedLines, "delimiter" | "write" | "join" | "split" | "isEven"> {
  read(source: ByteSource, options?: ReadOptions): Promise<RecordStream>;
}

export async function readCsv(source: ByteSource, options?: ReadOptions): Promise<RecordStream> {
  return RecordStream.of(await csv.readCsv(source, options));
}

export async function readJson(
  source: ByteSource,
  options?: ReadOptions & { asArray?: boolean },
): Promise<RecordStream> {
  return RecordStream.of(await json.readJson(source, options));
}

export function readBinary(source: ByteSource, options: ReadOptions): RecordStream {
  return RecordStream.of(binary.readBinary(source, options));
}

export async function createLineFormat(delimiter?: string): Promise<LineFormat> {
  const format = await lines.createLineFormat(delimiter), read = format.read.bind(format);
  return Object.assign(format, {
    read: async (source: ByteSource, options?: ReadOptions) => RecordStream.of(await read(source, options)),
  }) as LineFormat;
}
