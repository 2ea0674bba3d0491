import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import type { ColumnMetaData, Compressors } from "hyparquet/src/index.js";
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

/** Fills `into` with a page. In a page of version 2 the levels are never compressed. */
export function inflate(
  { header, body }: Page,
  { meta, compressors }: Chunk,
  into: Uint8Array,
  unsnappy?: (stored: Uint8Array, into: Uint8Array) => void,
): void {
  const second = header.data_page_header_v2;
  const plain = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
  if (!(plain >= 0 && plain <= Math.min(body.length, into.length))) throw new Error("a page is too short");
  into.set(body.subarray(0, plain));
  const codec = second?.is_compressed === false ? "UNCOMPRESSED" : meta.codec, stored = body.subarray(plain);
  if (plain === into.length) return;
  if (codec === "SNAPPY" && unsnappy) unsnappy(stored, into.subarray(plain));
  else into.set(decompressPage(stored, into.length - plain, codec, compressors), plain);
}
