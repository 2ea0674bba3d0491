import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import type { ColumnMetaData, Compressors } from "hyparquet/src/index.js";
import type { Cells, TypedData } from "tk";
import { viewOf } from "tk/internal";
import { crc32 } from "../shared/codecs.ts";
import { readHybrid } from "./hybrid.ts";

export interface Page {
  readonly header: ReturnType<typeof parquetHeader>;
  readonly body: Uint8Array;
}

/** One column of one row group, as it lies in the file. */
export interface Chunk {
  readonly meta: ColumnMetaData;
  readonly pages: readonly Page[];
  readonly compressors: Compressors;
}

const ARRAYS = { INT32: Int32Array, INT64: BigInt64Array, FLOAT: Float32Array, DOUBLE: Float64Array };

export function pagesOf(bytes: Uint8Array): Page[] {
  const pages: Page[] = [], reader = { view: viewOf(bytes), offset: 0 };
  while (reader.offset < bytes.length - 1) {
    const header = parquetHeader(reader), end = reader.offset + header.compressed_page_size;
    if (!(end >= reader.offset && end <= bytes.length && header.uncompressed_page_size >= 0)) {
      throw new Error("a page lies outside its column");
    }
    const body = bytes.subarray(reader.offset, reader.offset = end);
    if (header.crc !== undefined && crc32(body) !== header.crc >>> 0) {
      throw new Error("a page does not match its checksum");
    }
    if (header.type !== "INDEX_PAGE") pages.push({ header, body });
  }
  return pages;
}

export function inflatedSize(pages: readonly Page[]): number {
  return pages.reduce((sum, { header }) => sum + header.uncompressed_page_size, 0);
}

/** Whether `readFlat` knows a chunk's type and encodings, as it does for nearly every file. */
export function isCommon({ meta, pages }: Chunk): boolean {
  return (meta.type in ARRAYS || meta.type === "BYTE_ARRAY") && pages.every(({ header }) => {
    const { encoding } = header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header ?? {};
    return encoding === "PLAIN" || encoding?.endsWith("_DICTIONARY");
  });
}

/**
 * A column that is not nested, as the stored numbers or as cells that point into its pages. The library's own reader,
 * which makes an object of every value, is its plain twin.
 */
export function readFlat(chunk: Chunk, rows: number, isOptional: boolean): Cells | TypedData {
  const ArrayType = ARRAYS[chunk.meta.type as keyof typeof ARRAYS];
  // A value is one or two 32-bit words. For a byte array they are where it starts and ends in `bytes`.
  const width = ArrayType ? ArrayType.BYTES_PER_ELEMENT / 4 : 2;
  const bytes = new Uint8Array(inflatedSize(chunk.pages)), words = new Int32Array(rows * width);
  const levels = new Uint8Array(rows).fill(1);
  const readPlain = (from: number, to: number, into: Int32Array): void => {
    if (!ArrayType) return findByteArrays(bytes, from, to, into);
    if (from + into.byteLength > to) throw new Error("a page is too short");
    new Uint8Array(into.buffer, into.byteOffset, into.byteLength).set(bytes.subarray(from, from + into.byteLength));
  };
  let dictionary = new Int32Array(0), row = 0, present = 0, end = 0;
  for (const page of chunk.pages) {
    const start = end, { dictionary_page_header } = page.header;
    end = inflate(page, chunk, bytes, start);
    if (dictionary_page_header) {
      readPlain(start, end, dictionary = new Int32Array(Math.min(dictionary_page_header.num_values, end) * width));
      continue;
    }
    const { num_values: count, encoding } = dataHeaderOf(page);
    if (!(count >= 0 && row + count <= rows)) throw new Error("a column has too many values");
    const sections = sectionsOf(page, bytes.subarray(start, end), false, isOptional);
    const pageLevels = levels.subarray(row, row += count);
    if (isOptional) readHybrid(sections.definitions, 1, pageLevels);
    const values = words.subarray(present * width, (present += sum(pageLevels)) * width);
    if (encoding === "PLAIN") readPlain(sections.values.byteOffset, end, values);
    else lookUp(sections.values, dictionary, values, width);
  }
  if (row !== rows) throw new Error("a column has too few values");
  const nulls = present < rows ? spread(words, width, present, levels) : undefined;
  return ArrayType ? { values: new ArrayType(words.buffer), nulls } : { bytes, ...startsAndEnds(words), nulls };
}

export function dataHeaderOf({ header }: Page): { encoding: string; num_values: number } {
  const found = header.data_page_header ?? header.data_page_header_v2;
  if (found?.encoding === undefined) throw new Error("a page is of no known kind");
  return found;
}

/** The parts of a data page, given its `bytes` once inflated. Version 1 has the length of its levels before each kind. */
export function sectionsOf(
  { header: { data_page_header: first, data_page_header_v2: second } }: Page,
  bytes: Uint8Array,
  hasRepetitions: boolean,
  hasDefinitions: boolean,
): Record<"repetitions" | "definitions" | "values", Uint8Array> {
  let at = 0;
  function levels(isThere: boolean, kind: "repetition" | "definition"): Uint8Array {
    if (first && isThere && first[`${kind}_level_encoding`] !== "RLE") throw new Error("its levels are not in runs");
    const length = second?.[`${kind}_levels_byte_length`] ??
      (isThere ? viewOf(bytes).getUint32((at += 4) - 4, true) : 0);
    if (!(length >= 0 && at + length <= bytes.length)) throw new Error("a page is too short");
    return bytes.subarray(at, at += length);
  }
  const repetitions = levels(hasRepetitions, "repetition"), definitions = levels(hasDefinitions, "definition");
  return { repetitions, definitions, values: bytes.subarray(at) };
}

/** Places in a dictionary of `size` values. */
export function readIndices(bytes: Uint8Array, count: number, size: number): Uint32Array {
  const indices = new Uint32Array(count);
  if (count > 0) readHybrid(bytes.subarray(1), bytes[0], indices);
  for (let i = 0; i < count; i++) if (indices[i] >= size) throw new Error("a value is not in its dictionary");
  return indices;
}

/** Puts a page at `at`, and gives where it ends. In a page of version 2 the levels are never compressed. */
export function inflate({ header, body }: Page, { meta, compressors }: Chunk, into: Uint8Array, at: number): number {
  const second = header.data_page_header_v2, size = header.uncompressed_page_size;
  const plain = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
  into.set(body.subarray(0, plain), at);
  const codec = second?.is_compressed === false ? "UNCOMPRESSED" : meta.codec;
  if (size > plain) into.set(decompressPage(body.subarray(plain), size - plain, codec, compressors), at + plain);
  return at + size;
}

function sum(levels: Uint8Array): number {
  let total = 0;
  for (let i = 0; i < levels.length; i++) total += levels[i];
  return total;
}

function findByteArrays(bytes: Uint8Array, at: number, end: number, ranges: Int32Array): void {
  for (let i = 0; i < ranges.length; i += 2) {
    const length = bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
    ranges[i] = at + 4;
    ranges[i + 1] = at += 4 + length;
    if (length < 0 || at > end) throw new Error("a page is too short");
  }
}

function lookUp(bytes: Uint8Array, dictionary: Int32Array, into: Int32Array, width: number): void {
  const ids = readIndices(bytes, into.length / width, dictionary.length / width);
  for (let i = 0; i < ids.length; i++) {
    const from = ids[i] * width;
    into[i * width] = dictionary[from];
    if (width === 2) into[i * 2 + 1] = dictionary[from + 1];
  }
}

/** Moves the `present` values at the start of `words` to their rows, and turns `levels` into flags for null. */
function spread(words: Int32Array, width: number, present: number, levels: Uint8Array): Uint8Array {
  for (let row = levels.length - 1; row >= 0; row--) {
    const isPresent = levels[row];
    present -= isPresent;
    for (let word = 0; word < width; word++) words[row * width + word] = isPresent ? words[present * width + word] : 0;
    levels[row] = 1 - isPresent;
  }
  return levels;
}

function startsAndEnds(ranges: Int32Array): Pick<Cells, "starts" | "ends"> {
  const starts = new Int32Array(ranges.length / 2), ends = new Int32Array(starts.length);
  for (let row = 0; row < starts.length; row++) {
    starts[row] = ranges[2 * row];
    ends[row] = ranges[2 * row + 1];
  }
  return { starts, ends };
}
