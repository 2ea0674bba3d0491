// The framing of messages, the footer, LZ4 frames and the offsets of cells.
import * as arrow from "@uwdata/flechette";
import lz4 from "lz4js";
import { nestedColumns, tryColumnar } from "./shared/columnar.ts";
import type { Random } from "./shared/random.ts";

const LZ4 = arrow.CompressionType.LZ4_FRAME;

export default function (random: Random): Promise<void> {
  const columns = nestedColumns(random), format = random.pick(["file", "stream"] as const);
  const types = {
    items: arrow.list(arrow.struct({ x: arrow.int32() })),
    n: arrow.int32(),
    s: random.pick([arrow.utf8(), arrow.largeUtf8(), arrow.dictionary(arrow.utf8())]),
  };
  // tk's reader puts a codec of its own in this place.
  arrow.setCompressionCodec(LZ4, { encode: (bytes) => lz4.compress(bytes), decode: (bytes) => bytes });
  const table = arrow.tableFromArrays(columns, { types, maxBatchRows: random.pick([7, 1000]) });
  const file = arrow.tableToIPC(table, { format, codec: random.oneIn(3) ? LZ4 : undefined })!;
  return tryColumnar(random, format === "file" ? "arrow" : "arrows", file, columns);
}
