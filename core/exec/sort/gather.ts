import { grown } from "../../base/cells.ts";
import { type BatchStream, firstFault } from "../../io/batch-stream.ts";
import { RowEncoder } from "../store/row-encoder.ts";
import { type SortKey, SortKeys } from "./sort-keys.ts";
import type { PackedPart, Sorter } from "./sorter.ts";

/** Adds all of `input` to a sorter. Where that pays, several threads read it, pack its records and encode their keys. */
export async function addAll(sorter: Sorter, input: BatchStream, keys: readonly SortKey[]): Promise<void> {
  const encoder = new RowEncoder(input.schema), partKeys = new SortKeys(keys);
  let lengths = new Int32Array(0), knowsFormats = false;
  const parts = input.inParts(async (part, bytes): Promise<PackedPart> => {
    let byteLength = partKeys.length = 0;
    for await (const batch of part) {
      // Packed records cannot say how their columns spell numbers and dates, but an empty batch can.
      if (!knowsFormats) sorter.add(batch.slice(0, 0));
      knowsFormats = true;
      const first = partKeys.length;
      partKeys.add(batch);
      if (partKeys.length > lengths.length) lengths = grown(lengths, partKeys.length);
      for (const piece of encoder.pack(batch, lengths.subarray(first, partKeys.length))) {
        if (byteLength + piece.length > bytes.length) bytes = grown(bytes, byteLength + piece.length);
        bytes.set(piece, byteLength);
        byteLength += piece.length;
      }
    }
    return { bytes: bytes.subarray(0, byteLength), lengths: lengths.slice(0, partKeys.length), keys: partKeys.copy() };
  });
  for await (const part of parts) sorter.addPacked(part);
  for await (const batch of parts.rest()) {
    try {
      sorter.add(batch);
    } catch (error) {
      throw firstFault(error, batch, (rows) => new SortKeys(keys).add(rows));
    }
  }
}
