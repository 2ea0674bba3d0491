import type { ColumnChunk, Compressors, FileMetaData, RowGroup } from "hyparquet/src/index.js";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import { type ByteSource, type Limits, limitsOf, type ReadOptions, type Schema } from "tk";
import { type ValueRange, viewOf } from "tk/internal";
import { gunzip, unbrotli, unzstd } from "../shared/codecs.ts";
import { nanosecondWarning } from "../shared/meanings.ts";
import { type RandomAccess, randomAccess } from "../shared/random-access.ts";
import { checkColumnCount, checkInflatedSize, type LoadedColumn, unreadable } from "../shared/reading.ts";
import { arrowMeanings } from "./arrow-types.ts";
import { ParquetColumn } from "./columns.ts";
import type { GroupMemory } from "./memory.ts";
import { inflatedSize, pagesOf } from "./pages.ts";
import { rulesOut, STATISTICS_PARSERS } from "./statistics.ts";
import { meaningOf, relabelInt96 } from "./types.ts";

/** The length of the metadata, then `PAR1`. */
const TRAILER_BYTES = 8;

export type Loader = (column: number, memory: GroupMemory) => LoadedColumn;

/** A file's metadata, and the way to each column of each row group. */
export class ParquetFile {
  readonly schema: Schema;
  /** Those that have rows. */
  readonly groups: readonly RowGroup[];
  /** The place of each column's first leaf among a row group's chunks. */
  readonly #firstLeaves: number[] = [0];

  private constructor(
    private readonly name: string,
    private readonly bytes: RandomAccess,
    metadata: FileMetaData,
    private readonly columns: readonly ParquetColumn[],
    private readonly compressors: Compressors,
    private readonly limits: Limits,
  ) {
    this.schema = columns.map(({ field }) => field);
    this.groups = metadata.row_groups.filter(({ num_rows }) => num_rows > 0);
    for (const { leafCount } of columns) this.#firstLeaves.push(this.#firstLeaves.at(-1)! + leafCount);
    const isWhole = ({ columns }: RowGroup): boolean =>
      columns.length >= this.#firstLeaves.at(-1)! && columns.every(({ meta_data }) => meta_data);
    if (!this.groups.every(isWhole)) throw new Error("a row group is damaged");
  }

  static async open(source: ByteSource, options: ReadOptions): Promise<ParquetFile> {
    const limits = limitsOf(options), onNanoseconds = nanosecondWarning(source.name, options.warn);
    const bytes = await randomAccess(source);
    try {
      const metadata = await readMetadata(bytes), root = parquetSchema(metadata);
      checkColumnCount(root.children.length, limits);
      const noted = await arrowMeanings(metadata, limits, onNanoseconds);
      const columns = root.children.map((tree) =>
        new ParquetColumn(root, tree, (leaf) => noted.get(leaf) ?? meaningOf(leaf, onNanoseconds))
      );
      return new ParquetFile(source.name, bytes, metadata, columns, await compressorsFor(metadata), limits);
    } catch (error) {
      throw unreadable(error, "Parquet", source.name);
    }
  }

  /** Whether a row group's statistics show that no row has a value in `range`. */
  rulesOut(group: RowGroup, range: ValueRange): boolean {
    const { tree: { children, element }, field } = this.columns[range.column];
    const isFlat = children.length === 0 && element.repetition_type !== "REPEATED";
    const isAsStored = range.text === undefined || field.type === "string" && !field.logical;
    return isFlat && isAsStored && rulesOut(this.#chunksOf(group, range.column)[0].meta_data!, element, range);
  }

  /**
   * Gives a function that decodes a column of a row group. Where a read must be waited for, `wanted` are fetched now, and
   * no others can be had.
   */
  async loaderOf(
    group: RowGroup,
    wanted: readonly number[],
  ): Promise<Loader> {
    const rows = Number(group.num_rows), { compressors, bytes: { readNow, sliceAll } } = this;
    const fetching = readNow ? [] : wanted.flatMap((column) => this.#chunksOf(group, column));
    const fetched = await Promise.resolve().then(() => sliceAll(fetching.map(extentOf))).catch(this.#fail);
    const stored = new Map(fetching.map((chunk, index) => [chunk, fetched[index]]));
    return (column, memory) => {
      try {
        const chunks = this.#chunksOf(group, column).map((chunk, leaf) => {
          const [start, end] = extentOf(chunk), meta = chunk.meta_data!;
          const room = (length: number): Uint8Array =>
            leaf === 0 ? memory.roomForStored(length) : new Uint8Array(length);
          const pages = pagesOf(stored.get(chunk) ?? readNow!(start, end, room));
          const size = Math.max(inflatedSize(pages), 8 * rows, 8 * Number(meta.num_values));
          checkInflatedSize("A row group's column", size, this.limits);
          return { meta, compressors, pages };
        });
        return this.columns[column].read(chunks, rows, memory);
      } catch (error) {
        return this.#fail(error, this.schema[column].name);
      }
    };
  }

  #chunksOf(group: RowGroup, column: number): ColumnChunk[] {
    return group.columns.slice(this.#firstLeaves[column], this.#firstLeaves[column + 1]);
  }

  readonly #fail = (error: unknown, column?: string): never => {
    throw unreadable(error, "Parquet", this.name, column);
  };
}

function extentOf({ file_path, meta_data: meta }: ColumnChunk): [start: number, end: number] {
  if (file_path) throw new Error("its columns lie in other files");
  const start = Number(meta!.dictionary_page_offset || meta!.data_page_offset);
  return [start, start + Number(meta!.total_compressed_size)];
}

export async function readMetadata(file: RandomAccess): Promise<FileMetaData> {
  const trailer = await file.slice(Math.max(0, file.size - TRAILER_BYTES), file.size);
  const magic = String.fromCharCode(...trailer.subarray(4));
  if (magic !== "PAR1") throw new Error(magic === "PARE" ? "it is encrypted" : "it does not end with PAR1");
  const footer = await file.slice(file.size - TRAILER_BYTES - viewOf(trailer).getUint32(0, true), file.size);
  const metadata = parquetMetadata(footer.buffer, { geoparquet: false, parsers: STATISTICS_PARSERS as never });
  if (metadata.schema.some(({ name }) => typeof name !== "string")) throw new Error("a column has no name");
  if (!metadata.row_groups.every(({ columns, num_rows }) => Array.isArray(columns) && num_rows >= 0)) {
    throw new Error("a row group is damaged");
  }
  relabelInt96(metadata);
  return metadata;
}

async function compressorsFor({ row_groups: groups }: FileMetaData): Promise<Compressors> {
  const { snappyUncompressor } = await import("hysnappy");
  let unsnappy: Compressors["SNAPPY"];
  const compressors: Compressors = {
    SNAPPY: (bytes, size) => (unsnappy ??= snappyUncompressor())(bytes, size),
    GZIP: gunzip,
    ZSTD: unzstd,
    BROTLI: unbrotli,
  };
  const isLz4 = ({ meta_data }: ColumnChunk): boolean => /^LZ4/.test(`${meta_data?.codec}`);
  if (!groups.some(({ columns }) => columns.some(isLz4))) return compressors;
  const { decompressLz4, decompressLz4Raw } = await import("hyparquet-compressors");
  return { ...compressors, LZ4: decompressLz4, LZ4_RAW: decompressLz4Raw };
}
