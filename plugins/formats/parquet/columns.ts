import { assembleNested } from "hyparquet/src/assemble.js";
import { readPage } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import type { SchemaElement, SchemaTree } from "hyparquet/src/index.js";
import { getTreePath } from "hyparquet/src/schema.js";
import type { ColumnData, FieldType, TypedData, Values } from "tk";
import { viewOf } from "../shared/bytes.ts";
import { type Meaning, valueOf } from "../shared/meanings.ts";
import { jsonText, leafOf } from "../shared/nested.ts";
import { type Chunk, isCommon, readFlat } from "./pages.ts";
import { fitted, meaningOf } from "./types.ts";

const NARROW_ARRAYS = { int8: Int8Array, int16: Int16Array, uint8: Uint8Array, uint16: Uint16Array };
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A top-level column of a file. One that is nested is read as JSON text. */
export class ParquetColumn {
  readonly #isNested: boolean;
  readonly #meaning: Meaning;
  /** How many chunks of each row group are this column's. */
  readonly leafCount: number;

  constructor(
    private readonly root: SchemaTree,
    readonly tree: SchemaTree,
    private readonly onNanoseconds: () => void,
  ) {
    this.#isNested = tree.children.length > 0 || tree.element.repetition_type === "REPEATED";
    this.#meaning = this.#isNested ? { type: "string" } : meaningOf(tree.element, onNanoseconds);
    this.leafCount = countLeaves(tree);
  }

  get type(): FieldType {
    return this.#meaning.type;
  }

  read(chunks: readonly Chunk[], rows: number): ColumnData {
    if (this.#isNested) return whole(this.#readNested(chunks), rows);
    if (!isCommon(chunks[0])) return this.readPlainly(chunks[0], rows);
    const data = readFlat(chunks[0], rows, this.tree.element.repetition_type !== "REQUIRED");
    if (!this.#meaning.convert) return "values" in data ? retyped(data, this.type) : data;
    const storedAt = (row: number): unknown =>
      "values" in data ? data.values[row] : data.bytes.subarray(data.starts[row], data.ends[row]);
    return Array.from({ length: rows }, (_, row) => data.nulls?.[row] ? null : valueOf(storedAt(row), this.#meaning));
  }

  readPlainly(chunk: Chunk, rows: number): ColumnData {
    const values = storedValues(chunk, [this.root, this.tree]);
    return whole(values.map((stored) => valueOf(fitted(stored, chunk.meta.type, this.type), this.#meaning)), rows);
  }

  #readNested(chunks: readonly Chunk[]): (string | null)[] {
    const leaves = new Map<string, unknown[]>();
    for (const chunk of chunks) {
      const path = [this.root, ...getTreePath(this.tree, chunk.meta.path_in_schema.slice(1))];
      const meaning = meaningOf(path.at(-1)!.element, this.onNanoseconds);
      const isText = meaning.type === "string" && !meaning.convert;
      // The library decodes a variant itself, from its parts as they are stored.
      const isVariant = path.some(({ element }) => element.logical_type?.type === "VARIANT");
      const convert = (stored: unknown): unknown => {
        if (Array.isArray(stored)) return stored.map(convert);
        if (isText && stored) return decoder.decode(stored as Uint8Array);
        return isVariant ? stored : leafOf(fitted(stored, chunk.meta.type, meaning.type), meaning);
      };
      leaves.set(chunk.meta.path_in_schema.join("."), storedValues(chunk, path).map(convert));
    }
    assembleNested(leaves, this.tree, DEFAULT_PARSERS);
    return leaves.get(this.tree.element.name)!.map((value) =>
      value === null || value === undefined ? null : jsonText(value)
    );
  }
}

function countLeaves({ children }: SchemaTree): number {
  return children.length === 0 ? 1 : children.reduce((sum, child) => sum + countLeaves(child), 0);
}

function whole<Item>(values: Item[], rows: number): Item[] {
  if (values.length !== rows) throw new Error(`a column has ${values.length} values for ${rows} records`);
  return values;
}

/** A leaf's values by the library, which is shown no annotation: it would round decimals and times. */
function storedValues({ meta, pages, compressors }: Chunk, schemaPath: SchemaTree[]): unknown[] {
  const { name, type_length, repetition_type } = schemaPath.at(-1)!.element;
  const element: SchemaElement = { name, type_length, repetition_type }, { codec, path_in_schema: pathInSchema } = meta;
  const how = { pathInSchema, element, schemaPath, codec, compressors, parsers: DEFAULT_PARSERS, utf8: false };
  const values: unknown[] = [];
  let dictionary: unknown[] | undefined;
  for (const { header, body } of pages) {
    // DuckDB spells the deltas of a uint32 with 33 bits, which the library would cut.
    const isDelta = (header.data_page_header ?? header.data_page_header_v2)?.encoding === "DELTA_BINARY_PACKED";
    const type = isDelta ? "INT64" : meta.type;
    const page = readPage({ view: viewOf(body), offset: 0 }, header, { ...how, type }, dictionary, values, 0);
    if (header.dictionary_page_header) dictionary = Array.from<unknown>(page.data!);
    else if (page.data !== values) { for (const value of page.data!) values.push(value); }
  }
  return values;
}

function retyped({ values, nulls }: TypedData, type: FieldType): TypedData {
  if (type === "uint32") return { values: new Uint32Array(values.buffer), nulls };
  if (type === "uint64") return { values: new BigUint64Array(values.buffer), nulls };
  const Narrow = NARROW_ARRAYS[type as keyof typeof NARROW_ARRAYS];
  return { values: Narrow ? new Narrow(values as Int32Array) as Values : values, nulls };
}
