import type { SchemaElement, SchemaTree } from "hyparquet/src/index.js";
import { Batch, type Cells, type Field, type FieldType, type TypedData, type Value, type Values } from "tk";
import { type Meaning, memberOf, valueOf } from "../shared/meanings.ts";
import { jsonCells, jsonText, leafOf } from "../shared/nested.ts";
import type { LoadedColumn } from "../shared/reading.ts";
import { assemble } from "./assemble.ts";
import { isCommon, readFlat } from "./flat.ts";
import { type Levels, readLevels } from "./levels.ts";
import type { GroupMemory } from "./memory.ts";
import { meaningOfTree } from "./nesting.ts";
import type { Chunk } from "./pages.ts";
import { fitted } from "./types.ts";

const NARROW_ARRAYS = { int8: Int8Array, int16: Int16Array, uint8: Uint8Array, uint16: Uint16Array };
const decoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });

/** A top-level column of a file. One that is nested is read as JSON text. */
export class ParquetColumn {
  readonly #isNested: boolean;
  readonly #meaning: Meaning;
  /** The way from the root to each of its leaves. */
  readonly #paths: SchemaTree[][];

  constructor(
    root: SchemaTree,
    readonly tree: SchemaTree,
    private readonly meaningOf: (leaf: SchemaElement) => Meaning,
  ) {
    this.#isNested = tree.children.length > 0 || tree.element.repetition_type === "REPEATED";
    this.#meaning = meaningOfTree(tree, meaningOf);
    this.#paths = leafPaths([root, tree]);
  }

  get field(): Field {
    return memberOf(this.tree.element.name, this.#meaning);
  }

  get type(): FieldType {
    return this.#meaning.type;
  }

  /** How many chunks of each row group are this column's. */
  get leafCount(): number {
    return this.#paths.length;
  }

  read(chunks: readonly Chunk[], rows: number, memory: GroupMemory): LoadedColumn {
    if (chunks.some(({ meta }, leaf) => meta.type !== this.#paths[leaf].at(-1)!.element.type)) {
      throw new Error("a column is not of the type that the schema says");
    }
    if (this.#isNested) {
      const leaves = chunks.map((chunk, leaf) => this.#nestedLeaf(chunk, this.#paths[leaf]));
      return jsonCells(assemble(this.tree, leaves, rows).map((value) => value === null ? null : jsonText(value)));
    }
    if (!isCommon(chunks[0])) return this.readPlainly(chunks[0], rows);
    const { entries, ids } = readFlat(chunks[0], rows, this.tree.element.repetition_type !== "REQUIRED", memory);
    return ids ? { entries: this.#converted(entries), ids } : this.#converted(entries);
  }

  #converted(data: Cells | TypedData): Cells | TypedData {
    const { convert, convertAll } = this.#meaning;
    if (!convert) return "values" in data ? retyped(data, this.type) : data;
    const storedAt = (row: number): unknown =>
      "values" in data ? data.values[row] : data.bytes.subarray(data.starts[row], data.ends[row]);
    const { length } = "values" in data ? data.values : data.starts;
    return "values" in data && convertAll?.(data) || Batch.of([this.field], [
      Array.from({ length }, (_, row) => data.nulls?.[row] ? null : valueOf(storedAt(row), this.#meaning)),
    ]).data(0);
  }

  readPlainly(chunk: Chunk, rows: number): Value[] {
    return assemble(this.tree, [readLevels(chunk, this.#paths[0])], rows)
      .map((stored) => valueOf(fitted(stored, chunk.meta.type, this.type), this.#meaning));
  }

  #nestedLeaf(chunk: Chunk, path: SchemaTree[]): Levels {
    const levels = readLevels(chunk, path), meaning = this.meaningOf(path.at(-1)!.element);
    const isText = meaning.type === "string" && !meaning.convert;
    // The library decodes a variant itself, from its parts as they are stored.
    const isPacked = meaning.type === "bytes" && path.some(({ element }) => element.logical_type?.type === "VARIANT");
    const convert = (stored: unknown): unknown =>
      isText ? decoder.decode(stored as Uint8Array) : leafOf(fitted(stored, chunk.meta.type, meaning.type), meaning);
    return isPacked ? levels : { ...levels, values: levels.values.map(convert) };
  }
}

function leafPaths(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path.at(-1)!;
  return children.length === 0 ? [path] : children.flatMap((child) => leafPaths([...path, child]));
}

function retyped({ values, nulls }: TypedData, type: FieldType): TypedData {
  const { buffer, byteOffset, length } = values;
  if (type === "uint32") return { values: new Uint32Array(buffer, byteOffset, length), nulls };
  if (type === "uint64") return { values: new BigUint64Array(buffer, byteOffset, length), nulls };
  const Narrow = NARROW_ARRAYS[type as keyof typeof NARROW_ARRAYS];
  return { values: Narrow ? new Narrow(values as Int32Array) as Values : values, nulls };
}
