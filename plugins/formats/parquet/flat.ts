import type { Cells, TypedData } from "tk";
import { type Arena, Kernel } from "tk/internal";
import decode from "./built/decode.ts";
import type { GroupMemory } from "./memory.ts";
import { type Chunk, dataHeaderOf, inflate, inflatedSize, type Page, sectionsOf } from "./pages.ts";

type Call = "unsnappy" | "readHybrid" | "sum" | "findByteArrays" | "countUp" | "spread";
export const kernel = new Kernel<Record<Call, (...words: number[]) => number>>(decode);

const ARRAYS = { INT32: Int32Array, INT64: BigInt64Array, FLOAT: Float32Array, DOUBLE: Float64Array };

/** A column of a row group, in `GroupMemory`. */
export interface FlatColumn {
  /** Those of its dictionary, then those that its pages spell out, then a null if any row is one. */
  readonly entries: Cells | TypedData;
  /** Each row's entry, unless that is the row itself. */
  readonly ids?: Int32Array;
}

function encodingOf({ header }: Page): string | undefined {
  return (header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header)?.encoding;
}

/** Whether `readFlat` knows a chunk's type and encodings, as it does for nearly every file. */
export function isCommon({ meta, pages }: Chunk): boolean {
  return (meta.type in ARRAYS || meta.type === "BYTE_ARRAY") &&
    pages.every((page, index) =>
      (encodingOf(page) === "PLAIN" || encodingOf(page)?.endsWith("_DICTIONARY")) &&
      (index === 0 || !page.header.dictionary_page_header)
    );
}

/**
 * A column that is not nested, as the stored numbers or as cells that point into its pages. The library's own reader,
 * which makes an object of every value, is its plain twin.
 */
export function readFlat(chunk: Chunk, rows: number, isOptional: boolean, memory: GroupMemory): FlatColumn {
  const { pages, meta } = chunk, ArrayType = ARRAYS[meta.type as keyof typeof ARRAYS], size = inflatedSize(pages);
  const known = pages[0]?.header.dictionary_page_header?.num_values ?? 0, width = ArrayType?.BYTES_PER_ELEMENT ?? 4;
  if (!(known >= 0 && known * width <= size)) throw new Error("a page is too short");
  const mostEntries = known + rows + 1, longest = pages.reduce((most, { body }) => Math.max(most, body.length), 0);
  // Cells stay in their pages. Numbers are copied out, so one place serves each page in turn.
  const { arena, addresses: [storedAt, pagesAt, valuesAt, endsAt, idsAt, levelsAt] } = memory.allocate(
    [longest, size, width * mostEntries, ArrayType ? 0 : 4 * mostEntries, 4 * rows, 4 * rows],
  );
  const { readHybrid, sum, findByteArrays, countUp, spread } = arena.kernel(kernel);
  let entryCount = 0, row = 0, pageAt = pagesAt, hasIds = false, hasNulls = false;

  function addEntries({ byteOffset: from, length }: Uint8Array, count: number): void {
    const at = valuesAt + width * entryCount;
    const fits = ArrayType
      ? width * count <= length
      : findByteArrays(from, from + length, count, at, endsAt + 4 * entryCount);
    if (!fits) throw new Error("a page is too short");
    if (ArrayType) arena.bytes.copyWithin(at, from, from + width * count);
    entryCount += count;
  }

  function readRuns({ byteOffset, length }: Uint8Array, bits: number, to: number, count: number): number {
    const greatest = bits <= 32 ? readHybrid(byteOffset, byteOffset + length, bits, to, count) : -1;
    if (greatest < 0) throw new Error("a page is too short");
    return greatest;
  }

  for (const page of pages) {
    const bytes = inflateIn(arena, page, chunk, storedAt, pageAt);
    if (!ArrayType) pageAt += bytes.length;
    if (page.header.dictionary_page_header) {
      addEntries(bytes, known);
      continue;
    }
    const { num_values: count, encoding } = dataHeaderOf(page), pageIds = idsAt + 4 * row;
    if (!(count >= 0 && row + count <= rows)) throw new Error("a column has too many values");
    const { definitions, values } = sectionsOf(page, bytes, false, isOptional);
    const mayHaveNulls = isOptional && !isRunOfOnes(definitions, count);
    if (mayHaveNulls) readRuns(definitions, 1, levelsAt, count);
    const present = mayHaveNulls ? sum(levelsAt, count) : count;
    if (!hasIds && (hasIds = present < count || encoding !== "PLAIN" || known > 0)) countUp(0, idsAt, row);
    if (encoding === "PLAIN") {
      if (hasIds) countUp(entryCount, pageIds, present);
      addEntries(values, present);
    } else if (present > 0 && readRuns(values.subarray(1), values[0], pageIds, present) >= known) {
      throw new Error("a value is not in its dictionary");
    }
    if (present < count) spread(pageIds, present, levelsAt, count, -1);
    hasNulls ||= present < count;
    row += count;
  }
  if (row !== rows) throw new Error("a column has too few values");

  const wordsAt = (at: number, count: number): Int32Array => arena.words.subarray(at / 4, at / 4 + count);
  const ids = hasIds ? wordsAt(idsAt, rows) : undefined, nulls = hasNulls ? new Uint8Array(++entryCount) : undefined;
  if (nulls) {
    const last = entryCount - 1;
    nulls[last] = 1;
    arena.bytes.fill(0, valuesAt + width * last, valuesAt + width * entryCount);
    if (!ArrayType) wordsAt(endsAt, entryCount)[last] = 0;
    replaceAbsent(ids!, last);
  }
  const entries = ArrayType
    ? { values: new ArrayType(arena.bytes.buffer as ArrayBuffer, valuesAt, entryCount), nulls }
    : { bytes: arena.bytes, starts: wordsAt(valuesAt, entryCount), ends: wordsAt(endsAt, entryCount), nulls };
  return { entries, ids };
}

function replaceAbsent(ids: Int32Array, id: number): void {
  for (let row = 0; row < ids.length; row++) ids[row] += ids[row] >> 31 & id + 1;
}

/** Most columns that may have nulls have none. */
function isRunOfOnes(levels: Uint8Array, count: number): boolean {
  let header = 0, at = 0;
  for (let scale = 1, byte = 128; byte >= 128; scale *= 128) header += ((byte = levels[at++]) & 127) * scale;
  return header % 2 === 0 && header / 2 >= count && levels[at] === 1;
}

function inflateIn(arena: Arena, page: Page, chunk: Chunk, storedAt: number, at: number): Uint8Array {
  function unsnappy(stored: Uint8Array, into: Uint8Array): void {
    arena.bytes.set(stored, storedAt);
    if (arena.kernel(kernel).unsnappy(storedAt, storedAt + stored.length, into.byteOffset, into.length)) return;
    throw new Error("a page is not sound Snappy");
  }
  const bytes = arena.bytes.subarray(at, at + page.header.uncompressed_page_size);
  inflate(page, chunk, bytes, unsnappy);
  return bytes;
}
