/** `head` and `tail` for each key. */

import { type Batch, createKeyTable, type RecordStream, selectColumns } from "tk";
import { grown } from "tk/internal";

export const BY = {
  type: "string",
  list: true,
  placeholder: "COLS",
  help: "Do so for each key, in the input's order",
} as const;

/** Gives each record's key, and its place from 1 among those with that key. */
async function placer(
  { schema }: RecordStream,
  by: string,
): Promise<(batch: Batch) => [ids: Int32Array, places: Float64Array]> {
  const keys = selectColumns(schema, by), table = await createKeyTable(keys.map((key) => schema[key].type));
  let counts = new Float64Array(16);
  return (batch) => {
    const ids = table.intern(batch, keys), places = new Float64Array(ids.length);
    if (table.size > counts.length) counts = grown(counts, table.size);
    for (let row = 0; row < ids.length; row++) places[row] = ++counts[ids[row]];
    return [ids, places];
  };
}

export async function keepByPlace(
  input: RecordStream,
  by: string,
  isKept: (place: number) => boolean,
): Promise<RecordStream> {
  const placesOf = await placer(input, by);
  return input.withHints({ splittable: undefined }).map(input.schema, (batch) => {
    const [, places] = placesOf(batch), rows = new Int32Array(places.length);
    let count = 0;
    for (let row = 0; row < places.length; row++) if (isKept(places[row])) rows[count++] = row;
    return batch.take(rows.subarray(0, count));
  });
}

/** Each key has a ring of slots, which grows with its records until it has `count`. */
export async function keepLastOfEach(input: RecordStream, by: string, count: number): Promise<RecordStream> {
  const placesOf = await placer(input, by), latest: number[] = [], nexts: number[] = [];
  return input.latestBySlot((batch) => {
    const [ids, places] = placesOf(batch);
    return ids.map((id, row) => {
      if (count === 0) return -1;
      if (places[row] > count) return latest[id] = nexts[latest[id]];
      const slot = nexts.length, before = latest[id] ?? slot;
      nexts.push(nexts[before] ?? slot);
      return latest[id] = nexts[before] = slot;
    });
  });
}
