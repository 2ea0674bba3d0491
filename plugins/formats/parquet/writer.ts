import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { ColumnChunk, RowGroup } from "hyparquet/src/index.js";
import { snappyCompressor } from "hysnappy";
import type { RecordStream, WriteOptions } from "tk";
import type { Member } from "../shared/logical.ts";
import { byteLengthOf, lengthOf, type Stored } from "../shared/stored.ts";
import { columnTaker, storedFields } from "../shared/writing.ts";
import { arrowNote } from "./arrow-types.ts";
import { encodeValues } from "./encode.ts";
import { elementsOf, forParquet, type Leaf, leavesOf } from "./schema.ts";
import { shred } from "./shred.ts";

const MAGIC = 0x31524150;
const ROWS_PER_GROUP = 128 * 1024;
const BYTES_PER_GROUP = 32 * 1024 * 1024;

type PageHeader = Parameters<typeof writePageHeader>[1];
type Metadata = Parameters<typeof writeMetadata>[1];

/** Writes a row group at a time, compressed with Snappy. */
export async function* writeParquet(records: RecordStream, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const fields = storedFields(records.schema, options).map(forParquet), leaves = fields.map(leavesOf);
  const file = new PageWriter(), groups: RowGroup[] = [];
  file.appendUint32(MAGIC);
  for await (const batches of rowGroups(records, fields, options)) {
    const columns: ColumnChunk[] = [];
    for (const column of fields.keys()) {
      const parts = batches.map((batch) => batch[column]);
      for (const leaf of leaves[column]) columns.push(await file.writeChunk(parts, leaf));
      yield file.take();
    }
    const rows = batches.reduce((sum, [first]) => sum + lengthOf(first), 0);
    const size = columns.reduce((sum, { meta_data }) => sum + meta_data!.total_uncompressed_size, 0n);
    groups.push({ columns, num_rows: BigInt(rows), total_byte_size: size });
  }
  writeMetadata(file, {
    version: 1,
    created_by: "tk",
    schema: [{ name: "schema", num_children: fields.length }, ...fields.flatMap(elementsOf)] as Metadata["schema"],
    num_rows: groups.reduce((sum, group) => sum + group.num_rows, 0n),
    row_groups: groups,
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
): AsyncGenerator<Stored[][]> {
  if (records.schema.length === 0) return;
  const columnsOf = columnTaker(fields, options);
  let group: Stored[][] = [], rows = 0, bytes = 0;
  for await (const batch of records) {
    const columns = columnsOf(batch);
    group.push(columns);
    rows += batch.length;
    for (const data of columns) bytes += byteLengthOf(data);
    if (rows < ROWS_PER_GROUP && bytes < BYTES_PER_GROUP) continue;
    yield group;
    [group, rows, bytes] = [[], 0, 0];
  }
  if (rows > 0) yield group;
}

/** `offset` counts through the whole file, while the buffer holds only what has not been taken. */
class PageWriter extends ByteWriter {
  readonly #compress = snappyCompressor();

  take(): Uint8Array {
    const bytes = this.getBytes();
    this.index = 0;
    return bytes;
  }

  async writeChunk(columns: readonly Stored[], leaf: Leaf): Promise<ColumnChunk> {
    const { parts, definitions: levels, repetitions, mostDefined, mostRepeated } = shred(columns, leaf);
    const start = BigInt(this.offset);
    let present = 0;
    for (let place = 0; place < levels.length; place++) if (levels[place] === mostDefined) present++;
    const { values, dictionary, range } = await encodeValues(parts, leaf.fields.at(-1)!, present);
    let saved = 0;
    if (dictionary) {
      const dictionary_page_header = { num_values: dictionary.count, encoding: "PLAIN" } as const;
      saved += this.#writePage(dictionary.entries, { type: "DICTIONARY_PAGE", dictionary_page_header });
    }
    const data_page_offset = BigInt(this.offset), encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
    const page = new ByteWriter(values.length + levels.length + 64);
    if (mostRepeated > 0) appendLevels(page, repetitions, mostRepeated);
    appendLevels(page, levels, mostDefined);
    page.appendBytes(values);
    saved += this.#writePage(page.getBytes(), {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: levels.length,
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
        codec: "SNAPPY",
        num_values: BigInt(levels.length),
        total_compressed_size: size,
        total_uncompressed_size: size + BigInt(saved),
        dictionary_page_offset: dictionary && start,
        data_page_offset,
        statistics: { null_count: BigInt(levels.length - present), ...range },
      },
    };
  }

  /** Gives the bytes that compression saved. */
  #writePage(page: Uint8Array, header: Omit<PageHeader, "uncompressed_page_size" | "compressed_page_size">): number {
    const compressed = this.#compress(page);
    writePageHeader(this, { ...header, uncompressed_page_size: page.length, compressed_page_size: compressed.length });
    this.appendBytes(compressed);
    return page.length - compressed.length;
  }
}

/** Levels from 0 to `most`, after their length in bytes. */
function appendLevels(page: ByteWriter, levels: Uint8Array, most: number): void {
  const start = page.offset;
  page.appendUint32(0);
  const length = writeRleBitPackedHybrid(page, levels, 32 - Math.clz32(most));
  page.view.setUint32(start, length, true);
}
