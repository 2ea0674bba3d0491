// Pages, levels and the putting together of nested values.
import { gzipSync, zstdCompressSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { nestedColumns, tryColumnar } from "./shared/columnar.ts";
import type { Random } from "./shared/random.ts";

const SCHEMA: Parameters<typeof parquetWriteBuffer>[0]["schema"] = [
  { name: "root", num_children: 3 },
  { name: "items", repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
  { name: "list", repetition_type: "REPEATED", num_children: 1 },
  { name: "element", repetition_type: "REQUIRED", num_children: 1 },
  { name: "x", repetition_type: "OPTIONAL", type: "INT32" },
  { name: "n", repetition_type: "OPTIONAL", type: "INT32" },
  { name: "s", repetition_type: "OPTIONAL", type: "BYTE_ARRAY", converted_type: "UTF8" },
];

export default function (random: Random): Promise<void> {
  const columns = nestedColumns(random);
  const file = parquetWriteBuffer({
    schema: SCHEMA,
    columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
    codec: random.pick(["UNCOMPRESSED", "UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD"] as const),
    compressors: { GZIP: (bytes) => gzipSync(bytes), ZSTD: (bytes) => zstdCompressSync(bytes) },
    statistics: false,
    pageSize: random.pick([40, 1 << 20]),
    rowGroupSize: random.pick([7, 1000]),
  });
  return tryColumnar(random, "parquet", new Uint8Array(file), columns);
}
