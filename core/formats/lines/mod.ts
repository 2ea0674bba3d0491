/** Records as whole runs of bytes, for tools that pass them on untouched. The code is loaded on first use. */

import type { Schema } from "../../vector/schema.ts";
import type { DelimitedLines } from "./line-format.ts";
import type { RecordPacking } from "./record-packing.ts";

export type { DelimitedLines, RecordPacking };

/** Reads and writes lines that are split at every `delimiter`, with no quoting. */
export async function createLineFormat(delimiter = ","): Promise<DelimitedLines> {
  return new (await import("./line-format.ts")).DelimitedLines(delimiter);
}

/** Every field of `schema` must have a fixed width. */
export async function createRecordPacking(schema: Schema): Promise<RecordPacking> {
  return new (await import("./record-packing.ts")).RecordPacking(schema);
}
