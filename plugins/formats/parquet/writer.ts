import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { RecordStream, WriteOptions } from "tk";
import { type BlockCodec, BlockCompressor } from "tk/internal";
import type { Member } from "../shared/logical.ts";
import { columnTaker, storedFields } from "../shared/writing.ts";
import { arrowNote } from "./arrow-types.ts";
import { ColumnEncoder, type EncodedChunk } from "./column-encoder.ts";
import { elementsOf, forParquet } from "./schema.ts";

const MAGIC = 0x31524150;
const ROWS_PER_GROUP = 128 * 1024;
const BYTES_PER_GROUP = 32 * 1024 * 1024;
const CODECS = { snappy: "SNAPPY", zstd: "ZSTD", gzip: "GZIP", none: "UNCOMPRESSED" } as const;

type PageHeader = Parameters<typeof writePageHeader>[1];
type Metadata = Parameters<typeof writeMetadata>[1];
type RowGroup = Metadata["row_groups"][number];

interface EncodedGroup {
  readonly rows: number;
  readonly chunks: readonly EncodedChunk[];
  readonly isFull: boolean;
}

/** Writes a row group at a time. Each is compressed while the next is read. */
export async function* writeParquet(records: RecordStream, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const fields = storedFields(records.schema, options).map(forParquet), codec = options.outCompression ?? "snappy";
  const file = new FileWriter(codec), compressor = new BlockCompressor(codec, options.threads);
  let written: Promise<Uint8Array> | undefined;
  try {
    for await (const group of rowGroups(records, fields, options)) {
      if (written) yield await written;
      const pages = group.chunks.flatMap(({ dictionary, page }) => dictionary ? [[dictionary.entries], page] : [page]);
      written = compressor.compress(pages, group.isFull).then((compressed) => file.addGroup(group, compressed));
      // It is awaited later, unless the input fails first.
      written.catch(() => {});
    }
    if (written) yield await written;
  } finally {
    compressor.close();
  }
  writeMetadata(file, {
    version: 1,
    created_by: "tk",
    schema: [{ name: "schema", num_children: fields.length }, ...fields.flatMap(elementsOf)] as Metadata["schema"],
    num_rows: file.groups.reduce((sum, group) => sum + group.num_rows, 0n),
    row_groups: file.groups,
    key_value_metadata: await arrowNote(fields),
    metadata_length: 0,
  });
  file.appendUint32(MAGIC);
  yield file.take();
}

async function* rowGroups(
  records: RecordStream,
  fields: readonly Member[],
  options: WriteOptions,
): AsyncGenerator<EncodedGroup> {
  if (records.schema.length === 0) return;
  const take = columnTaker(fields, options), encoders = fields.map((field) => new ColumnEncoder(field));
  let rows = 0;
  async function finish(isFull: boolean): Promise<EncodedGroup> {
    const chunks = [];
    for (const encoder of encoders) chunks.push(...await encoder.finish());
    return { rows, chunks, isFull };
  }
  for await (const batch of records) {
    for (const [column, encoder] of encoders.entries()) {
      if (encoder.isDirect) await encoder.addDirectly(batch, column);
      else encoder.add(take(batch, column));
    }
    rows += batch.length;
    const bytes = encoders.reduce((sum, { byteLength }) => sum + byteLength, 0);
    if (rows < ROWS_PER_GROUP && bytes < BYTES_PER_GROUP) continue;
    yield await finish(true);
    rows = 0;
  }
  if (rows > 0) yield await finish(false);
}

/** `offset` counts through the whole file, while the buffer holds only what has not been taken. */
class FileWriter extends ByteWriter {
  readonly groups: RowGroup[] = [];

  constructor(private readonly codec: BlockCodec) {
    super();
    this.appendUint32(MAGIC);
  }

  take(): Uint8Array {
    const bytes = this.getBytes();
    this.index = 0;
    return bytes;
  }

  /** Gives the bytes to write. */
  addGroup({ rows, chunks }: EncodedGroup, compressed: readonly Uint8Array[]): Uint8Array {
    const pages = compressed.values(),
      columns = chunks.map((chunk) => this.#addChunk(chunk, () => pages.next().value!));
    const size = columns.reduce((sum, { meta_data }) => sum + meta_data!.total_uncompressed_size, 0n);
    this.groups.push({ columns, num_rows: BigInt(rows), total_byte_size: size });
    return this.take();
  }

  #addChunk(
    { leaf, dictionary, page, count, present, range }: EncodedChunk,
    nextPage: () => Uint8Array,
  ): RowGroup["columns"][0] {
    const start = BigInt(this.offset);
    let saved = 0;
    if (dictionary) {
      const dictionary_page_header = { num_values: dictionary.count, encoding: "PLAIN" } as const;
      saved += this.#addPage(nextPage(), dictionary.entries.length, {
        type: "DICTIONARY_PAGE",
        dictionary_page_header,
      });
    }
    const data_page_offset = BigInt(this.offset), encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
    saved += this.#addPage(nextPage(), page.reduce((sum, piece) => sum + piece.length, 0), {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: count,
        encoding,
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    });
    const size = BigInt(this.offset) - start;
    return {
      file_offset: start,
      meta_data: {
        type: leaf.element.type!,
        path_in_schema: leaf.path,
        encodings: dictionary ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
        codec: CODECS[this.codec],
        num_values: BigInt(count),
        total_compressed_size: size,
        total_uncompressed_size: size + BigInt(saved),
        dictionary_page_offset: dictionary && start,
        data_page_offset,
        statistics: { null_count: BigInt(count - present), ...range },
      },
    };
  }

  /** Gives the bytes that compression saved. */
  #addPage(
    compressed: Uint8Array,
    size: number,
    header: Omit<PageHeader, "uncompressed_page_size" | "compressed_page_size">,
  ): number {
    writePageHeader(this, { ...header, uncompressed_page_size: size, compressed_page_size: compressed.length });
    this.appendBytes(compressed);
    return size - compressed.length;
  }
}
