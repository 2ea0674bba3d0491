import type { FieldType, RecordStream, WriteOptions } from "tk";
import { bytesOf } from "tk/internal";
import { countSet, packBits } from "../shared/bytes.ts";
import { columnTaker, type OwnedColumn, storedNames } from "../shared/writing.ts";
import * as arrow from "./library.ts";

type Block = NonNullable<Parameters<typeof arrow.writeMessage>[4]>[number];
const NOTHING = new Uint8Array(0);

/** Writes each batch as it comes. A file is a stream between a magic word and an index of its batches. */
export async function* writeArrow(
  records: RecordStream,
  options: WriteOptions,
  form: "file" | "stream",
): AsyncGenerator<Uint8Array> {
  const names = storedNames(records.schema, options), columnsOf = columnTaker(options);
  const schema = { fields: records.schema.map(({ type }, column) => arrow.field(names[column], arrowType(type))) };
  const sink = new arrow.MemorySink(), builder = new arrow.Builder(sink), blocks: Block[] = [];
  function written(): Uint8Array {
    const bytes = sink.finish();
    sink.buffers = [];
    return bytes;
  }

  if (form === "file") builder.addBuffer(arrow.MAGIC);
  arrow.writeMessage(builder, arrow.MessageHeader.Schema, arrow.encodeSchema(builder, schema), 0);
  yield written();
  for await (const batch of names.length > 0 ? records : []) {
    const columns = columnsOf(batch);
    const nodes = columns.map(({ nulls }) => ({ length: batch.length, nullCount: countSet(nulls) }));
    const buffers = columns.flatMap((data, column) => buffersOf(data, records.schema[column].type));
    let bodyLength = 0;
    const regions = buffers.map(({ length }) => {
      const offset = bodyLength;
      bodyLength += Math.ceil(length / 8) * 8;
      return { offset, length };
    });
    const header = arrow.encodeRecordBatch(builder, { nodes, regions, variadic: [] }, null);
    arrow.writeMessage(
      builder,
      arrow.MessageHeader.RecordBatch,
      header,
      bodyLength,
      form === "file" ? blocks : undefined,
    );
    for (const buffer of buffers) builder.addBuffer(buffer);
    yield written();
  }
  builder.addBuffer(arrow.EOS);
  if (form === "file") arrow.writeFooter(builder, schema, [], blocks, null);
  yield written();
}

function arrowType(type: FieldType): arrow.DataType {
  if (type === "time") return arrow.timestamp(arrow.TimeUnit.MICROSECOND, "UTC");
  const [, unsigned, bits] = /^(u?)int(\d+)$/.exec(type) ?? [];
  if (bits) return arrow.int(Number(bits) as 8, !unsigned);
  const { utf8: string, binary: bytes, bool, float32, float64 } = arrow;
  return { string, bytes, bool, float32, float64 }[type as "string"]();
}

function buffersOf(data: OwnedColumn, type: FieldType): Uint8Array[] {
  const validity = data.nulls ? packBits(data.nulls, 0) : NOTHING;
  if ("values" in data) {
    return [validity, type === "bool" ? packBits(data.values as Uint8Array, 1) : bytesOf(data.values)];
  }
  const offsets = new Int32Array(data.ends.length + 1);
  offsets.set(data.ends, 1);
  return [validity, bytesOf(offsets), data.bytes];
}
