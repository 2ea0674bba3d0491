/** What built-in plugins import as `tk/internal`. It is not published, and may change in any release. */

// The readers and writers of `tk` without their copies: a chunk is valid only until the next is asked for.
export { createLineFormat, readBinary, readCsv, readJson } from "./api/readers.ts";
export { changedFormat } from "./values/column-format.ts";
export { isList, itemsOf } from "./values/lists.ts";
export const loadSearch = (): Promise<typeof import("./expr/search.ts")> => import("./expr/search.ts");
export { writeBinary } from "./formats/binary/writer.ts";
export { sniffCsv } from "./formats/csv/reader.ts";
export { writeCsv } from "./formats/csv/writer.ts";
export { fill, type RangeReader, readAll, readChunks } from "./io/bytes.ts";
export { textSource } from "./io/decode.ts";
export { writeJson } from "./formats/json/mod.ts";
export { createRecordPacking } from "./formats/lines/mod.ts";

export { distinctRecords, windowRecords } from "./exec/mod.ts";
export {
  KEY_SPILLING_OPTIONS,
  SPILLING_OPTIONS,
  spillingNeeds,
  spillingOf,
  streamingSpillingOf,
} from "./api/spilling-options.ts";
export { applyStep } from "./exec/steps.ts";
export { decodeBase64 } from "./base/base64.ts";
export { counted, flagName, isOutOfMemory } from "./base/errors.ts";
export { type OpenedInput, stackInputs } from "./exec/stack.ts";
export { type Codec, inflate } from "./io/compression.ts";
export { expectStalls } from "./io/interruptible.ts";
export { ZSTD_OPTIONS, ZstdFrames } from "./io/zstd.ts";
export { bytesOf, emptyCells, encodeText, grown, Literal, viewOf } from "./base/cells.ts";
export { Arena, Kernel, scratchFor } from "./wasm/arena.ts";
export { describeRounding, firstRounded, roundingWarner, survivesAsFloat } from "./vector/rounding.ts";
export { compareNumerics, Decimal, FLOAT_DIGITS, type Numeric } from "./values/decimal.ts";
export { civilFromTime, dayFromCivil, daysSince1970, MICROS_PER_DAY, microsOfFraction } from "./values/time.ts";
export { padded, parseIsoTime, parseOffset, timeFromCivil } from "./values/time.ts";
export { wallTime, zoneOf } from "./values/zones.ts";
export { isWallClock, positionalNames } from "./vector/schema.ts";
export { editDistance } from "./base/suggest.ts";
export { formatValues } from "./values/to-text.ts";
export type { ColumnFormat } from "./values/column-format.ts";
export type { DictionaryData } from "./vector/storage.ts";
export type { Pushdown, ValueRange } from "./io/pushdown.ts";
export { MorselLogs, plainOptions, type SplittableScan } from "./io/splittable.ts";
export { formatFinder } from "./formats/with-types.ts";
export { CellStyle, joinCells } from "./io/join-cells.ts";
export { firstNonUtf8 } from "./io/utf8.ts";
export type { BlockCodec } from "./io/block-codecs.ts";
export { BlockCompressor } from "./io/block-compressor.ts";
export { openArchive } from "./io/archive.ts";
export { startingWith } from "./io/peek.ts";
export type { TableRow } from "./formats/table/rows.ts";

// Every run loads this module, and few need these.
export type TableFinding = typeof import("./formats/table/mod.ts");
export const loadTableFinding = (): Promise<TableFinding> => import("./formats/table/mod.ts");
export const loadZip = (): Promise<typeof import("./io/zip.ts")> => import("./io/zip.ts");

export { withTypes } from "./formats/with-types.ts";
export { splitTime } from "./values/date-format.ts";
export { TIME_KIND } from "./values/order.ts";
export { looseName } from "./vector/schema.ts";
export const loadInference = (): Promise<typeof import("./formats/infer.ts")> => import("./formats/infer.ts");
export const loadOutputFile = (): Promise<typeof import("./io/output-file.ts")> => import("./io/output-file.ts");
export { createAggregation } from "./exec/mod.ts";
export { contentDisposition } from "./io/content-disposition.ts";
export { isFile, relativePath } from "./io/paths.ts";
export type { Node as ExpressionNode } from "./expr/parse.ts";
export const loadParser = (): Promise<typeof import("./expr/parse.ts")> => import("./expr/parse.ts");
export const loadRewrite = (): Promise<typeof import("./expr/rewrite.ts")> => import("./expr/rewrite.ts");
export const loadCalls = (): Promise<typeof import("./exec/aggregate/calls.ts")> => import("./exec/aggregate/calls.ts");
export const loadGlobs = (): Promise<typeof import("./cli/globs.ts")> => import("./cli/globs.ts");
