/** Building a tool's output from its input's columns and new ones. */

import { type Batch, type Cells, CellsBuilder, distinctNames, type Field, type RecordStream } from "tk";
import { type Schema, textSchema } from "tk";
import { printValues } from "./print.ts";
import type { Records } from "./records.ts";

/** Schemas side by side. A column that is named by its position is given its new one. */
export function joinSchemas(...schemas: Schema[]): Schema {
  const fields = schemas.flat();
  const names = schemas.flatMap((schema) => schema.map(({ name }, at) => name === String(at + 1) ? "" : name));
  return distinctNames(names.map((name, at) => name || String(at + 1))).map((name, at) => ({ ...fields[at], name }));
}

/** The rows from 0 up to `count` that pass `test`, which is asked about each in order. */
export function rowsWhere(count: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(count);
  let kept = 0;
  for (let row = 0; row < count; row++) if (test(row)) rows[kept++] = row;
  return rows.subarray(0, kept);
}

/** A column of whole numbers that a tool adds: digits in text, and a `ui` or a `b` in binary. */
export class NumberColumn {
  readonly field: Field;

  constructor(name: string, private readonly isBinary: boolean, code: "ui" | "b" = "ui") {
    this.field = isBinary ? { name, type: code === "ui" ? "uint32" : "int8", binary: code } : { name, type: "string" };
  }

  /** `batch`'s records with this column alone. */
  of(batch: Batch, values: Float64Array | Int8Array): Batch {
    if (!this.isBinary) return batch.reshape([this.field], [printValues({ values }, "int32", 0)]);
    if (values instanceof Int8Array) return batch.reshape([this.field], [values]);
    const numbers = batch.reshape([{ name: this.field.name, type: "float64" }], [values]);
    return batch.reshape([this.field], [numbers.typed(0, "uint32")]);
  }

  /** A stream of `records` with this column at the end, from what `batches` gives. */
  appended(records: Records, batches: AsyncIterable<[Batch, Float64Array | Int8Array]>): RecordStream {
    const schema = joinSchemas(records.stream.schema, [this.field]);
    const append = (batch: Batch, values: Float64Array | Int8Array) => batch.beside(this.of(batch, values), schema);
    async function* extended(): AsyncGenerator<Batch, void> {
      for await (const [batch, values] of batches) yield append(batch, values);
    }
    return records.stream.derive(schema, extended());
  }
}

/** An input column by its position, or a new one. */
export type Source = number | Cells;

/**
 * Records of `schema` made of `sources`, then, if `restFrom` is given, all the input's columns from that position on.
 * A line that lacks one of the sources gets an empty cell for it.
 */
export function rearrange(records: Records, batch: Batch, schema: Schema, sources: Source[], restFrom?: number): Batch {
  const width = sources.reduce<number>((most, at) => typeof at === "number" ? Math.max(most, at + 1) : most, 0);
  const { lines } = records, rest = restFrom === undefined ? [] : [...batch.schema.keys()].slice(restFrom);
  if (lines.isEven(batch) && width <= batch.schema.length) return batch.reshape(schema, [...sources, ...rest]);
  const head = lines.join(records.split(batch, width).reshape(textSchema(sources.map(() => "")), sources));
  if (restFrom === undefined) return lines.split(batch, head, schema);
  const tail = records.split(batch, restFrom).borrowedCells(restFrom), pieces = new CellsBuilder(2 * batch.length);
  const starts = new Int32Array(batch.length), ends = new Int32Array(batch.length);
  for (let row = 0; row < batch.length; row++) {
    starts[row] = pieces.byteLength;
    pieces.pushBytes(head.bytes, head.starts[row], head.ends[row]);
    // With the delimiter before it.
    if (!tail.nulls?.[row]) pieces.pushBytes(tail.bytes, tail.starts[row] - 1, tail.ends[row]);
    ends[row] = pieces.byteLength;
  }
  return lines.split(batch, { bytes: pieces.finish().bytes, starts, ends }, schema);
}

/** The same text records with new cells at some positions. */
export function replaceCells(records: Records, batch: Batch, cells: ReadonlyMap<number, Cells>): Batch {
  const width = Math.max(...cells.keys()) + 1;
  const sources = Array.from({ length: width }, (_, position) => cells.get(position) ?? position);
  return rearrange(records, batch, batch.schema, sources, width);
}
