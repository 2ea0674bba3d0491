import { type Cells, emptyCells, Literal } from "../base/cells.ts";
import { BatchStream } from "../io/batch-stream.ts";
import type { ByteSource } from "../io/bytes.ts";
import { isNumeric } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import { type Field, type Schema } from "../vector/schema.ts";

export interface OpenedInput<Stream = BatchStream> {
  readonly records: Stream;
  readonly source?: ByteSource;
  /** A file can be opened again; a pipe cannot. */
  readonly canReopen: boolean;
}

type StackedInput = () => Promise<OpenedInput>;

/** The records of several inputs in turn, under the union of their columns. */
export async function stackInputs(inputs: readonly StackedInput[]): Promise<BatchStream> {
  const union = new ColumnUnion();
  const stillOpen = new Map<StackedInput, BatchStream>();
  let writing;
  for (const input of inputs) {
    const { records, canReopen } = await input();
    union.place(records.schema);
    writing ??= records.hints.writing;
    // Closed until its turn, so that a thousand files need one descriptor and one buffer.
    if (canReopen) await records.close();
    else stillOpen.set(input, records);
  }
  const schema = [...union.fields];

  async function* inTurn(): AsyncGenerator<BatchStream> {
    for (const input of inputs) yield stillOpen.get(input) ?? (await input()).records;
  }

  async function* batches(): AsyncGenerator<Batch> {
    for await (const records of inTurn()) {
      const columnAt = new Map(union.place(records.schema).map((place, column) => [place, column]));
      for await (const batch of records) {
        const missing = columnAt.size < schema.length ? emptyCells(batch.length) : undefined;
        const sources = schema.map(({ type }, place) => {
          const column = columnAt.get(place);
          if (column === undefined) return missing!;
          const losesKind = records.hints.isJson && type === "string" && batch.schema[column].type !== type;
          return losesKind ? asLiterals(batch.borrowedCells(column)) : column;
        });
        yield batch.reshape(schema, sources);
      }
    }
  }

  async function count(): Promise<number> {
    let total = 0;
    for await (const records of inTurn()) total += await records.count();
    return total;
  }
  return new BatchStream(schema, batches(), { writing, count });
}

/** Numbers or booleans from JSON, which stay so among strings. */
function asLiterals(cells: Cells): Cells {
  const literals = Uint8Array.from(
    cells.starts,
    (_, row) => cells.nulls?.[row] ? 0 : cells.literals?.[row] || Literal.json,
  );
  return { ...cells, literals };
}

class ColumnUnion {
  readonly fields: Field[] = [];
  /** A name that repeats in one input has several places. */
  readonly #places = new Map<string, number[]>();

  /** The place of each of an input's columns, adding those not seen before. */
  place(schema: Schema): number[] {
    const repeats = new Map<string, number>();
    return schema.map((field) => {
      const repeat = repeats.get(field.name) ?? 0;
      repeats.set(field.name, repeat + 1);
      const places = this.#places.get(field.name) ?? [];
      this.#places.set(field.name, places);
      const place = places[repeat] ??= this.fields.push(field) - 1;
      const { name, type, path, logical } = this.fields[place];
      // Cells keep their text, so no digit is lost in a column that becomes float64.
      if (type !== field.type) {
        this.fields[place] = { name, path, type: isNumeric(type) && isNumeric(field.type) ? "float64" : "string" };
      } else if (JSON.stringify(logical) !== JSON.stringify(field.logical)) {
        this.fields[place] = { ...this.fields[place], logical: undefined };
      }
      return place;
    });
  }
}
