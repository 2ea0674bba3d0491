import { type Batch, type ByteSource, InputError, type Limits, limitsOf, type ReadOptions, RecordStream } from "tk";
import { unzstd } from "../shared/codecs.ts";
import { memberOf, nanosecondWarning } from "../shared/meanings.ts";
import { batchesOf, checkColumnCount, checkInflatedSize, type LoadedColumn, unreadable } from "../shared/reading.ts";
import { checkBounds } from "./bounds.ts";
import { columnData, meaningOf } from "./columns.ts";
import { type ArrowSchema, CompressionType, createTable, MessageHeader, readInt64 } from "./library.ts";
import { setCompressionCodec } from "./library.ts";
import { messagesOf } from "./messages.ts";

type Parts = Parameters<typeof createTable>[0];
type RecordBatch = NonNullable<Parts["records"]>[number];
type DictionaryBatch = NonNullable<Parts["dictionaries"]>[number];

const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

/** Reads an IPC file or stream, a record batch at a time. */
export async function readArrow(source: ByteSource, options: ReadOptions): Promise<RecordStream> {
  const limits = limitsOf(options), messages = messagesOf(source, limits);
  const onNanoseconds = nanosecondWarning(source.name, options.warn);
  const fail = (error: unknown, column?: string): never => {
    throw unreadable(error, "Arrow", source.name, column);
  };
  const { stored, meanings } = await messages.next().then(({ value }) => {
    if (value?.type !== MessageHeader.Schema) throw new Error("it starts with no schema");
    const stored = value.content as ArrowSchema;
    if (stored.endianness) {
      throw new InputError("This Arrow data is big-endian, which tk does not read", {
        hint: "pyarrow reads it, and writes it again little-endian",
      });
    }
    checkColumnCount(stored.fields.length, limits);
    return { stored, meanings: stored.fields.map((field) => meaningOf(field, onNanoseconds)) };
  }).catch(fail);
  const schema = stored.fields.map(({ name }, column) => memberOf(name ?? "", meanings[column]));

  async function* batches(): AsyncGenerator<Batch> {
    let dictionaries: DictionaryBatch[] = [], recordsBefore = 0;
    for await (const { type, content } of messages) {
      if (type === MessageHeader.DictionaryBatch) {
        const dictionary = content as DictionaryBatch;
        await prepareToInflate({ ...dictionary.data, body: dictionary.body }, limits);
        dictionaries = [...dictionaries.filter(({ id }) => dictionary.isDelta || id !== dictionary.id), dictionary];
        continue;
      }
      const record = content as RecordBatch, length = record.length ?? 0;
      await prepareToInflate(record, limits);
      const table = createTable({ schema: stored, dictionaries, records: [record], metadata: null }, EXACT);
      const load = (column: number): LoadedColumn => {
        try {
          const [data] = table.children[column].data;
          if (data.length !== length) throw new Error(`a column has ${data.length} values for ${length} records`);
          checkBounds(data);
          return columnData(data, meanings[column]);
        } catch (error) {
          return fail(error, schema[column].name);
        }
      };
      yield* batchesOf(schema, length, load, { source: source.name, recordsBefore });
      recordsBefore += length;
    }
  }

  async function* explained(): AsyncGenerator<Batch> {
    try {
      yield* batches();
    } catch (error) {
      fail(error);
    }
  }
  return new RecordStream(schema, explained(), { close: () => source.close() });
}

/** Checks a batch's size, and loads its codec if it is compressed. Each buffer then starts with its full length. */
async function prepareToInflate(
  { compression, nodes, regions, body, length = 0 }: RecordBatch,
  limits: Limits,
): Promise<void> {
  for (const count of [length, ...nodes.map((node) => node.length)]) checkInflatedSize("A record batch", count, limits);
  if (!compression) return;
  const sizes = regions.map(({ offset, length }) => length > 0 ? Math.max(0, readInt64(body!, offset)) : 0);
  checkInflatedSize("A record batch", sizes.reduce((sum, size) => sum + size, 0), limits);
  const decode = compression.codec === CompressionType.ZSTD ? unzstd : (await import("./lz4.ts")).inflateFrame;
  setCompressionCodec(compression.codec, { encode: (bytes) => bytes, decode });
}
