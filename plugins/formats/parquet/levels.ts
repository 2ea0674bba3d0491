import { readDataPage } from "hyparquet/src/datapage.js";
import type { SchemaElement, SchemaTree } from "hyparquet/src/index.js";
import { readHybrid } from "./hybrid.ts";
import { type Chunk, dataHeaderOf, inflate, readIndices, sectionsOf } from "./pages.ts";

/** A leaf as it is stored: two levels for each place in the records, and the values of the places that have one. */
export interface Levels {
  /** How many of the optional and repeated fields on its path are there. */
  readonly definitions: number[];
  /** At which of the repeated fields on its path it starts a new item, or 0 for a new record. */
  readonly repetitions: number[];
  readonly values: unknown[];
}

/** `path` leads from the root to the leaf. */
export function readLevels(chunk: Chunk, path: readonly SchemaTree[]): Levels {
  const { element } = path.at(-1)!, kinds = path.slice(1).map(({ element }) => element.repetition_type);
  const mostDefined = kinds.filter((kind) => kind !== "REQUIRED").length;
  const mostRepeated = kinds.filter((kind) => kind === "REPEATED").length;
  const levels: Levels = { definitions: [], repetitions: [], values: [] };
  let dictionary: ArrayLike<unknown> = [];
  for (const page of chunk.pages) {
    const bytes = new Uint8Array(page.header.uncompressed_page_size), { dictionary_page_header: words } = page.header;
    inflate(page, chunk, bytes);
    if (words) {
      if (!(words.num_values <= 8 * bytes.length)) throw new Error("a page is too short");
      dictionary = readValues(bytes, "PLAIN", words.num_values, element);
      continue;
    }
    const { encoding, num_values: count } = dataHeaderOf(page);
    if (!(levels.definitions.length + count <= chunk.meta.num_values)) throw new Error("a column has too many values");
    const sections = sectionsOf(page, bytes, mostRepeated > 0, mostDefined > 0);
    const [repetitions, definitions] = [new Uint8Array(count), new Uint8Array(count)];
    readHybrid(sections.repetitions, 32 - Math.clz32(mostRepeated), repetitions);
    readHybrid(sections.definitions, 32 - Math.clz32(mostDefined), definitions);
    // Not the header's count of nulls: writers differ on whether an empty list is one.
    const present = definitions.reduce((sum, definition) => sum + Number(definition === mostDefined), 0);
    const values = encoding.endsWith("_DICTIONARY")
      ? Array.from(readIndices(sections.values, present, dictionary.length), (index) => dictionary[index])
      : readValues(sections.values, encoding, present, element);
    for (let place = 0; place < count; place++) {
      levels.definitions.push(definitions[place]);
      levels.repetitions.push(repetitions[place]);
    }
    for (let next = 0; next < present; next++) levels.values.push(values[next]);
  }
  if (levels.values.includes(undefined)) throw new Error("a page lacks some of its values");
  return levels;
}

/** By the library, which is shown no annotation: it would round decimals and times. */
function readValues(bytes: Uint8Array, encoding: string, count: number, element: SchemaElement): ArrayLike<unknown> {
  if (count === 0) return [];
  if (encoding === "RLE") {
    const flags = new Uint8Array(count);
    readHybrid(bytes.subarray(4), 1, flags);
    return Array.from(flags, Boolean);
  }
  // DuckDB spells the deltas of a uint32 with 33 bits, which the library would cut.
  const type = encoding === "DELTA_BINARY_PACKED" ? "INT64" : element.type;
  // In memory of their own, or the library would read on past their end.
  return readDataPage(
    bytes.slice(),
    { encoding, num_values: count } as never,
    { type, element, schemaPath: [] } as never,
  )
    .dataPage;
}
