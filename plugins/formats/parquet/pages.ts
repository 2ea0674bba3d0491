import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import type { ColumnMetaData, Compressors } from "hyparquet/src/index.js";
import type { Cells, TypedData } from "tk";
import { viewOf } from "../shared/bytes.ts";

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
    pages.push({ header, body: bytes.subarray(reader.offset, reader.offset = end) });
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
    const start = end, { dictionary_page_header, data_page_header, data_page_header_v2 } = page.header;
    end = inflate(page, chunk, bytes, start);
    if (dictionary_page_header) {
      readPlain(start, end, dictionary = new Int32Array(Math.min(dictionary_page_header.num_values, end) * width));
      continue;
    }
    const { num_values: count, encoding } = (data_page_header ?? data_page_header_v2)!;
    if (!(count >= 0 && row + count <= rows)) throw new Error("a column has too many values");
    const reader = { view: viewOf(bytes.subarray(0, end)), offset: start };
    reader.offset += data_page_header_v2?.repetition_levels_byte_length ?? 0;
    const pageLevels = levels.subarray(row, row += count);
    if (isOptional) readRleBitPackedHybrid(reader, 1, pageLevels, data_page_header_v2?.definition_levels_byte_length);
    const values = words.subarray(present * width, (present += sum(pageLevels)) * width);
    if (encoding === "PLAIN") readPlain(reader.offset, end, values);
    else if (values.length > 0) lookUp(reader, dictionary, values, width);
  }
  if (row !== rows) throw new Error("a column has too few values");
  const nulls = present < rows ? spread(words, width, present, levels) : undefined;
  return ArrayType ? { values: new ArrayType(words.buffer), nulls } : { bytes, ...startsAndEnds(words), nulls };
}

/** Puts a page at `at`, and gives where it ends. In a page of version 2 the levels are never compressed. */
function inflate({ header, body }: Page, { meta, compressors }: Chunk, into: Uint8Array, at: number): number {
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

function lookUp(
  reader: { view: DataView; offset: number },
  dictionary: Int32Array,
  into: Int32Array,
  width: number,
): void {
  const ids = new Uint32Array(into.length / width), bits = reader.view.getUint8(reader.offset++);
  if (bits > 0) readRleBitPackedHybrid(reader, bits, ids, 0);
  for (let i = 0; i < ids.length; i++) {
    const from = ids[i] * width;
    if (from >= dictionary.length) throw new Error("a value is not in its dictionary");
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
