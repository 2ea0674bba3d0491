import { grown } from "../../base/cells.ts";
import { type BatchStream, firstFault } from "../../io/batch-stream.ts";
import type { PartWork } from "../../io/splittable.ts";
import type { Sink, SortKey } from "../../plan/fragment.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Spilling } from "../spill/spilling.ts";
import { RowEncoder } from "../store/row-encoder.ts";
import { SortKeys } from "./sort-keys.ts";
import { type PackedPart, Sorter } from "./sorter.ts";

/** Packs a morsel's records and encodes their keys. With a limit, only those that may be within it. */
export function sortingWork(schema: Schema, { keys, limit }: Sink & { kind: "sort" }): PartWork<PackedPart> {
  if (limit !== undefined) {
    return async (records) => {
      const sorter = new Sorter(schema, keys, undefined, limit);
      for await (const batch of records) sorter.add(batch);
      return sorter.packed();
    };
  }
  const encoder = new RowEncoder(schema), morselKeys = new SortKeys(keys);
  let lengths = new Int32Array(0);
  return async (records, bytes) => {
    let byteLength = morselKeys.length = 0;
    for await (const batch of records) {
      const first = morselKeys.length;
      morselKeys.add(batch);
      if (morselKeys.length > lengths.length) lengths = grown(lengths, morselKeys.length);
      for (const piece of encoder.pack(batch, lengths.subarray(first, morselKeys.length))) {
        if (byteLength + piece.length > bytes.length) bytes = grown(bytes, byteLength + piece.length);
        bytes.set(piece, byteLength);
        byteLength += piece.length;
      }
    }
    return {
      bytes: bytes.subarray(0, byteLength),
      lengths: lengths.slice(0, morselKeys.length),
      keys: morselKeys.copy(),
    };
  };
}

/** All of `input` in order, or at least the first `limit` records. Where that pays, several threads read it. */
export async function* sortAll(
  input: BatchStream,
  keys: readonly SortKey[],
  spilling?: Spilling,
  limit?: number,
): AsyncGenerator<Batch, void> {
  const sorter = new Sorter(input.schema, keys, spilling, limit), sink: Sink = { kind: "sort", keys, limit };
  const morsels = input.inMorsels({
    work: sortingWork(input.schema, sink),
    sink,
    wantsFewMorsels: limit !== undefined,
    seeFirst: (batch) => sorter.add(batch.slice(0, 0)),
  });
  for await (const part of morsels) sorter.addPacked(part);
  for await (const batch of morsels.rest()) {
    try {
      sorter.add(batch);
    } catch (error) {
      throw firstFault(error, batch, (rows) => new SortKeys(keys).add(rows));
    }
  }
  yield* sorter.drain();
}
