/** Flechette's entry point takes and gives whole tables. These are the parts of it that work a message at a time. */

export type { Batch as ArrowColumn, DataType, Schema as ArrowSchema } from "@uwdata/flechette";
// @ts-types="@uwdata/flechette/dist/types/constants.d.ts"
export {
  CompressionType,
  EOS,
  MAGIC,
  MessageHeader,
  TimeUnit,
  Type,
  Version,
} from "@uwdata/flechette/src/constants.js";
// @ts-types="@uwdata/flechette/dist/types/compression.d.ts"
export { setCompressionCodec } from "@uwdata/flechette/src/compression.js";
// @ts-types="@uwdata/flechette/dist/types/data-types.d.ts"
export {
  binary,
  bool,
  dateDay,
  decimal,
  duration,
  field,
  fixedSizeBinary,
  float32,
  float64,
  int,
  list,
  map,
  struct,
  time,
  timestamp,
  utf8,
} from "@uwdata/flechette/src/data-types.js";
// @ts-types="@uwdata/flechette/dist/types/decode/block.d.ts"
export { decodeBlocks } from "@uwdata/flechette/src/decode/block.js";
// @ts-types="@uwdata/flechette/dist/types/decode/dictionary-batch.d.ts"
export { decodeDictionaryBatch } from "@uwdata/flechette/src/decode/dictionary-batch.js";
// @ts-types="@uwdata/flechette/dist/types/decode/record-batch.d.ts"
export { decodeRecordBatch } from "@uwdata/flechette/src/decode/record-batch.js";
// @ts-types="@uwdata/flechette/dist/types/decode/schema.d.ts"
export { decodeSchema } from "@uwdata/flechette/src/decode/schema.js";
// @ts-types="@uwdata/flechette/dist/types/decode/table-from-ipc.d.ts"
export { createTable } from "@uwdata/flechette/src/decode/table-from-ipc.js";
// @ts-types="@uwdata/flechette/dist/types/encode/builder.d.ts"
export { Builder } from "@uwdata/flechette/src/encode/builder.js";
// @ts-types="@uwdata/flechette/dist/types/encode/footer.d.ts"
export { writeFooter } from "@uwdata/flechette/src/encode/footer.js";
// @ts-types="@uwdata/flechette/dist/types/encode/message.d.ts"
export { writeMessage } from "@uwdata/flechette/src/encode/message.js";
// @ts-types="@uwdata/flechette/dist/types/encode/record-batch.d.ts"
export { encodeRecordBatch } from "@uwdata/flechette/src/encode/record-batch.js";
// @ts-types="@uwdata/flechette/dist/types/encode/schema.d.ts"
export { encodeSchema } from "@uwdata/flechette/src/encode/schema.js";
// @ts-types="@uwdata/flechette/dist/types/encode/sink.d.ts"
export { MemorySink } from "@uwdata/flechette/src/encode/sink.js";
// @ts-types="@uwdata/flechette/dist/types/util/read.d.ts"
export { readInt16, readInt64, readObject, readOffset, readUint8 } from "@uwdata/flechette/src/util/read.js";
