/** What built-in plugins import as `tk/internal`. It is not published, and may change in any release. */

// The readers and writers of `tk` without their copies: a chunk is valid only until the next is asked for.
export { readBinary } from "./binary/reader.ts";
export { writeBinary } from "./binary/writer.ts";
export { readCsv, sniffCsv } from "./csv/reader.ts";
export { writeCsv } from "./csv/writer.ts";
export { fill, readAll, readChunks } from "./io/bytes.ts";
export { textSource } from "./io/decode.ts";
export { readJson, writeJson } from "./json/mod.ts";
export { createLineFormat, createRecordPacking } from "./lines/mod.ts";

export { isOutOfMemory } from "./errors.ts";
export { type OpenedInput, stackInputs } from "./host/stack.ts";
export { type Codec, inflate } from "./io/compression.ts";
export { expectStalls } from "./io/interruptible.ts";
export { ZSTD_OPTIONS, ZstdFrames } from "./io/zstd.ts";
export { viewOf } from "./record/cells.ts";
export { describeRounding, firstRounded, roundingWarner, survivesAsFloat } from "./record/rounding.ts";
export { positionalNames } from "./record/schema.ts";
export { editDistance } from "./suggest.ts";
