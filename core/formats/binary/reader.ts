import { InputError, quoted, UsageError } from "../../base/errors.ts";
import { BatchStream } from "../../io/batch-stream.ts";
import { type ByteSource, fill } from "../../io/bytes.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import { type Morsel, plainOptions, type SplittableScan } from "../../io/splittable.ts";
import { Batch, type Lease } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import type { Schema } from "../../vector/schema.ts";
import { type BinaryLayout, parseBinaryFormat } from "./layout.ts";
import { PackedRecords } from "./packed-records.ts";

/** Reads fixed-width records laid out by `options.binary`. A field that `options.fields` does not name gets its position. */
export function readBinary(source: ByteSource, options: ReadOptions): BatchStream {
  const format = options.binary;
  if (format === undefined) {
    throw new UsageError("Binary input needs its format", { hint: "Give one such as --binary t,3d" });
  }
  const layout = parseBinaryFormat(format, options), { recordBytes } = layout;
  const names = options.fields?.split(",") ?? [];
  if (names.length > layout.fields.length) {
    throw new UsageError(
      `--fields has ${names.length} names, but ${quoted(format)} has ${layout.fields.length} fields`,
    );
  }
  const schema = layout.fields.map(({ type, code }, index) => ({
    name: names[index] || String(index + 1),
    type,
    binary: code,
  }));
  const splittable: SplittableScan = {
    firstByte: 0,
    fragment: { file: source.file, scan: { format: "binary", options: plainOptions(options) }, steps: [] },
    cut: (bytes, byte) => Math.max(0, bytes.length - (byte + bytes.length) % recordBytes),
    read: (part, { byte }) => readPacked(part, { format, layout, schema }, byte / recordBytes),
  };
  const { records } = readPacked(source, { format, layout, schema }, 0);
  const writing = { noOutHeader: options.fields === undefined };
  return new BatchStream(schema, records, {
    writing,
    splittable,
    scheduler: source.scheduler,
    close: () => records.close(),
  });
}

function readPacked(
  source: ByteSource,
  { format, layout, schema }: { format: string; layout: BinaryLayout; schema: Schema },
  recordsBefore: number,
): Morsel {
  const buffer = new ReadBuffer(), { recordBytes } = layout;
  let recordsRead = recordsBefore;

  const locate = (record: number) => ({ source: source.name, record: record + 1, byte: record * recordBytes });

  function batchOf(bytes: Uint8Array, leases?: Lease[]): Batch {
    const block = new PackedRecords(bytes, layout), first = recordsRead;
    recordsRead += block.count;
    const columns = schema.map(({ type }, position) => new Column(block.storage(position), type));
    return new Batch(schema, block.count, { columns, origin: { locate: (row) => locate(first + row) }, leases });
  }

  /** Each of these returns how many bytes were left over. */
  async function* shortRecords(): AsyncGenerator<Batch, number> {
    while (await buffer.fill((into) => source.read(into))) {
      const whole = buffer.length - buffer.length % recordBytes;
      yield batchOf(buffer.bytes.subarray(0, whole), [buffer.lease]);
      buffer.discard(whole);
    }
    return buffer.length;
  }

  async function* longRecords(): AsyncGenerator<Batch, number> {
    while (true) {
      const record = new Uint8Array(recordBytes), length = await fill(source, record);
      if (length < recordBytes) return length;
      yield batchOf(record);
    }
  }

  async function* batches(): AsyncGenerator<Batch, void> {
    const leftOver = yield* recordBytes <= READ_BYTES ? shortRecords() : longRecords();
    if (leftOver === 0) return;
    throw new InputError(`The last record is cut short: it has ${leftOver} of ${recordBytes} bytes`, {
      at: locate(recordsRead),
      hint: `Check that ${quoted(format)} is the format that this input was written in`,
    });
  }

  async function close(): Promise<void> {
    buffer.close();
    await source.close();
  }
  const progress = () => ({ lines: 0, records: recordsRead - recordsBefore });
  return { records: new BatchStream(schema, batches(), { close }), progress };
}
