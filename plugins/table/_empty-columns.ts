import { type Batch, createSorter, InputError, type RecordStream, type Sorter, type Spilling } from "tk";

function hasValue(batch: Batch, column: number): boolean {
  return batch.nulls(column)?.includes(0) ?? true;
}

/** Reads until every column has had a value, or else to the end. A table with no records keeps its columns. */
export async function withoutEmptyColumns(input: RecordStream, spilling: Spilling): Promise<RecordStream> {
  const rest = input[Symbol.asyncIterator]();
  let empty = [...input.schema.keys()], held: Sorter | undefined, next = await rest.next();
  if (next.done) return input.derive(input.schema, []);
  for (; !next.done; next = await rest.next()) {
    const batch = next.value;
    empty = empty.filter((column) => !hasValue(batch, column));
    if (empty.length === 0) break;
    // With no keys, a sorter is a queue that spills.
    (held ??= await createSorter(input.schema, [], spilling)).add(batch);
  }
  const dropped = new Set(empty), kept = [...input.schema.keys()].filter((column) => !dropped.has(column));
  if (kept.length === 0) throw new InputError("Every column is empty, so --drop-empty leaves none");
  const schema = kept.map((column) => input.schema[column]);

  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of held?.drain() ?? []) yield batch.reshape(schema, kept);
    if (!next.done) yield next.value;
    yield* rest;
  }
  return input.derive(schema, batches());
}
