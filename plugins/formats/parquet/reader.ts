import type { ColumnChunk, Compressors, FileMetaData } from "hyparquet/src/index.js";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import { snappyUncompressor } from "hysnappy";
import { type Batch, type ByteSource, type ColumnData, limitsOf, type ReadOptions, RecordStream } from "tk";
import { viewOf } from "tk/internal";
import { gunzip, unbrotli, unzstd } from "../shared/codecs.ts";
import { nanosecondWarning } from "../shared/meanings.ts";
import { batchesOf, checkColumnCount, checkInflatedSize, unreadable } from "../shared/reading.ts";
import { type RandomAccess, randomAccess } from "../shared/reading.ts";
import { arrowMeanings } from "./arrow-types.ts";
import { ParquetColumn } from "./columns.ts";
import { type Chunk, inflatedSize, pagesOf } from "./pages.ts";
import { meaningOf } from "./types.ts";

type StoredChunk = { meta: Chunk["meta"]; bytes: Uint8Array };

/** The length of the metadata, then `PAR1`. */
const TRAILER_BYTES = 8;

/** Reads a row group at a time, and decodes only the columns that are used. */
export async function readParquet(source: ByteSource, options: ReadOptions): Promise<RecordStream> {
  const limits = limitsOf(options), onNanoseconds = nanosecondWarning(source.name, options.warn);
  const fail = (error: unknown, column?: string): never => {
    throw unreadable(error, "Parquet", source.name, column);
  };
  const file = await randomAccess(source);
  const metadata = await readMetadata(file).catch(fail);
  let columns: ParquetColumn[];
  try {
    const root = parquetSchema(metadata);
    checkColumnCount(root.children.length, limits);
    const noted = await arrowMeanings(metadata, limits, onNanoseconds);
    columns = root.children.map((tree) =>
      new ParquetColumn(root, tree, (leaf) => noted.get(leaf) ?? meaningOf(leaf, onNanoseconds))
    );
  } catch (error) {
    return fail(error);
  }
  const schema = columns.map(({ field }) => field), groups = metadata.row_groups;

  async function* batches(from = 0, to = groups.length): AsyncGenerator<Batch> {
    const compressors = await compressorsFor(metadata);
    let recordsBefore = rowsIn(groups.slice(0, from));
    for (const group of groups.slice(from, to)) {
      const rows = Number(group.num_rows), unread = group.columns.values();
      const stored: StoredChunk[][] = [];
      for (const { leafCount } of rows > 0 ? columns : []) {
        const leaves = [];
        while (leaves.length < leafCount) leaves.push(await readChunk(file, unread.next().value!).catch(fail));
        stored.push(leaves);
      }
      const load = (column: number): ColumnData => {
        try {
          const chunks = stored[column].map(({ meta, bytes }) => ({ meta, compressors, pages: pagesOf(bytes) }));
          for (const { meta, pages } of chunks) {
            const size = Math.max(inflatedSize(pages), 8 * rows, 8 * Number(meta.num_values));
            checkInflatedSize("A row group's column", size, limits);
          }
          return columns[column].read(chunks, rows);
        } catch (error) {
          return fail(error, schema[column].name);
        }
      };
      yield* batchesOf(schema, rows, load, { source: source.name, recordsBefore });
      recordsBefore += rows;
    }
  }

  async function count(): Promise<number> {
    await source.close();
    return rowsIn(groups);
  }
  const rowGroups = { count: groups.length, read: batches };
  return new RecordStream(schema, batches(), { count, rowGroups, close: () => source.close() });
}

function rowsIn(groups: FileMetaData["row_groups"]): number {
  return groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
}

async function readMetadata(file: RandomAccess): Promise<FileMetaData> {
  const trailer = await file.slice(Math.max(0, file.size - TRAILER_BYTES), file.size);
  const magic = String.fromCharCode(...trailer.subarray(4));
  if (magic !== "PAR1") throw new Error(magic === "PARE" ? "it is encrypted" : "it does not end with PAR1");
  const footer = await file.slice(file.size - TRAILER_BYTES - viewOf(trailer).getUint32(0, true), file.size);
  const metadata = parquetMetadata(footer.buffer, { geoparquet: false });
  if (metadata.schema.some(({ name }) => typeof name !== "string")) throw new Error("a column has no name");
  if (metadata.row_groups.every(({ columns, num_rows }) => Array.isArray(columns) && num_rows >= 0)) return metadata;
  throw new Error("a row group is damaged");
}

async function readChunk(file: RandomAccess, chunk: ColumnChunk): Promise<StoredChunk> {
  if (chunk.file_path) throw new Error("its columns lie in other files");
  const meta = chunk.meta_data!, start = Number(meta.dictionary_page_offset || meta.data_page_offset);
  return { meta, bytes: await file.slice(start, start + Number(meta.total_compressed_size)) };
}

async function compressorsFor({ row_groups: groups }: FileMetaData): Promise<Compressors> {
  const compressors = { SNAPPY: snappyUncompressor(), GZIP: gunzip, ZSTD: unzstd, BROTLI: unbrotli };
  const isLz4 = ({ meta_data }: ColumnChunk): boolean => /^LZ4/.test(`${meta_data?.codec}`);
  if (!groups.some(({ columns }) => columns.some(isLz4))) return compressors;
  const { decompressLz4, decompressLz4Raw } = await import("hyparquet-compressors");
  return { ...compressors, LZ4: decompressLz4, LZ4_RAW: decompressLz4Raw };
}
