import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { ColumnChunk, RowGroup, SchemaElement } from "hyparquet/src/index.js";
import { snappyCompressor } from "hysnappy";
import type { FieldType, RecordStream, WriteOptions } from "tk";
import { countSet } from "../shared/bytes.ts";
import { columnTaker, type OwnedColumn, storedNames } from "../shared/writing.ts";
import { encodeValues, lengthOf } from "./encode.ts";
import { elementOf } from "./types.ts";

const MAGIC = 0x31524150;
const ROWS_PER_GROUP = 128 * 1024;
const BYTES_PER_GROUP = 32 * 1024 * 1024;

type PageHeader = Parameters<typeof writePageHeader>[1];
type Metadata = Parameters<typeof writeMetadata>[1];

/** Writes a row group at a time, compressed with Snappy. */
export async function* writeParquet(records: RecordStream, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const elements = storedNames(records.schema, options).map((name, i) => elementOf(name, records.schema[i].type));
  const file = new PageWriter(), groups: RowGroup[] = [];
  file.appendUint32(MAGIC);
  for await (const batches of rowGroups(records, options)) {
    const columns: ColumnChunk[] = [];
    for (const [column, { type }] of records.schema.entries()) {
      columns.push(await file.writeChunk(batches.map((batch) => batch[column]), elements[column], type));
      yield file.take();
    }
    const size = columns.reduce((sum, { meta_data }) => sum + meta_data!.total_uncompressed_size, 0n);
    groups.push({ columns, num_rows: columns[0].meta_data!.num_values, total_byte_size: size });
  }
  writeMetadata(file, {
    version: 1,
    created_by: "tk",
    schema: [{ name: "schema", num_children: elements.length }, ...elements] as Metadata["schema"],
    num_rows: groups.reduce((sum, group) => sum + group.num_rows, 0n),
    row_groups: groups,
    metadata_length: 0,
  });
  file.appendUint32(MAGIC);
  yield file.take();
}

async function* rowGroups(records: RecordStream, options: WriteOptions): AsyncGenerator<OwnedColumn[][]> {
  if (records.schema.length === 0) return;
  const columnsOf = columnTaker(options);
  let group: OwnedColumn[][] = [], rows = 0, bytes = 0;
  for await (const batch of records) {
    const columns = columnsOf(batch);
    group.push(columns);
    rows += batch.length;
    for (const data of columns) {
      bytes += "values" in data ? data.values.byteLength : data.bytes.length + 4 * batch.length;
    }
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

  async writeChunk(parts: readonly OwnedColumn[], element: SchemaElement, type: FieldType): Promise<ColumnChunk> {
    const levels = definitionLevels(parts), present = countSet(levels), start = BigInt(this.offset);
    const { values, dictionary, range } = await encodeValues(parts, type, present);
    let saved = 0;
    if (dictionary) {
      const dictionary_page_header = { num_values: dictionary.count, encoding: "PLAIN" } as const;
      saved += this.#writePage(dictionary.entries, { type: "DICTIONARY_PAGE", dictionary_page_header });
    }
    const data_page_offset = BigInt(this.offset), encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
    const page = new ByteWriter(values.length + levels.length + 64);
    page.appendUint32(0);
    const levelBytes = writeRleBitPackedHybrid(page, levels, 1);
    page.view.setUint32(0, levelBytes, true);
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
        type: element.type!,
        path_in_schema: [element.name],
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

/** 1 for each value that is not null. */
function definitionLevels(parts: readonly OwnedColumn[]): Uint8Array {
  const levels = new Uint8Array(parts.reduce((sum, part) => sum + lengthOf(part), 0)).fill(1);
  let start = 0;
  for (const part of parts) {
    for (let row = 0; part.nulls && row < part.nulls.length; row++) if (part.nulls[row]) levels[start + row] = 0;
    start += lengthOf(part);
  }
  return levels;
}
