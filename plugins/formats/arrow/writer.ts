import type { Cells, RecordStream, WriteOptions } from "tk";
import { bytesOf } from "tk/internal";
import { countSet, packBits } from "../shared/bytes.ts";
import { fixedWidth, type Member, type Nested } from "../shared/logical.ts";
import { lengthOf, type OwnedColumn, type Stored } from "../shared/stored.ts";
import { columnTaker, storedFields } from "../shared/writing.ts";
import * as arrow from "./library.ts";
import { arrowSchema } from "./schema.ts";

type Block = NonNullable<Parameters<typeof arrow.writeMessage>[4]>[number];
type Node = { length: number; nullCount: number; buffers: Uint8Array[] };
const NOTHING = new Uint8Array(0);

/** Writes each batch as it comes. A file is a stream between a magic word and an index of its batches. */
export async function* writeArrow(
  records: RecordStream,
  options: WriteOptions,
  form: "file" | "stream",
): AsyncGenerator<Uint8Array> {
  const fields = storedFields(records.schema, options), take = columnTaker(fields, options);
  const schema = arrowSchema(fields);
  const sink = new arrow.MemorySink(), builder = new arrow.Builder(sink), blocks: Block[] = [];
  function written(): Uint8Array {
    const bytes = sink.finish();
    sink.buffers = [];
    return bytes;
  }

  if (form === "file") builder.addBuffer(arrow.MAGIC);
  arrow.writeMessage(builder, arrow.MessageHeader.Schema, arrow.encodeSchema(builder, schema), 0);
  yield written();
  for await (const batch of fields.length > 0 ? records : []) {
    const nodes = fields.flatMap((field, column) => nodesOf(take(batch, column), field));
    const buffers = nodes.flatMap((node) => node.buffers);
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

/** The arrays of a column, each before those of its members. */
function nodesOf(data: Stored, field: Member): Node[] {
  // A required member is null only where its structure is, and Arrow wants some value there.
  const nulls = field.required ? undefined : data.nulls, validity = nulls ? packBits(nulls, 0) : NOTHING;
  const counts = { length: lengthOf(data), nullCount: countSet(nulls) };
  if (!("members" in data)) return [{ ...counts, buffers: [validity, ...buffersOf(data, field)] }];
  const { kind, members } = field.logical as Nested;
  return [
    { ...counts, buffers: data.offsets ? [validity, bytesOf(data.offsets)] : [validity] },
    ...kind === "map" ? [{ length: lengthOf(data.members[0]), nullCount: 0, buffers: [NOTHING] }] : [],
    ...data.members.flatMap((member, at) => nodesOf(member, members[at])),
  ];
}

function buffersOf(data: OwnedColumn, { type, logical }: Member): Uint8Array[] {
  if ("values" in data) {
    if (logical?.kind === "decimal") return [widened(data.values as BigInt64Array)];
    return [type === "bool" ? packBits(data.values as Uint8Array, 1) : bytesOf(data.values)];
  }
  if (logical) return [evenlySpaced(data, fixedWidth(logical))];
  const offsets = new Int32Array(data.ends.length + 1);
  offsets.set(data.ends, 1);
  return [bytesOf(offsets), data.bytes];
}

/** Integers of 64 bits in 128. */
function widened(values: BigInt64Array): Uint8Array {
  const wide = new BigInt64Array(2 * values.length);
  values.forEach((value, row) => {
    wide[2 * row] = value;
    wide[2 * row + 1] = value >> 63n;
  });
  return bytesOf(wide);
}

/** A null takes as much room as any value. */
function evenlySpaced({ bytes, starts, ends }: Cells, width: number): Uint8Array {
  const spaced = new Uint8Array(starts.length * width);
  starts.forEach((start, row) => spaced.set(bytes.subarray(start, ends[row]), row * width));
  return spaced;
}
