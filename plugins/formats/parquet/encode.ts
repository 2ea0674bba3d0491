import type { Cells, TypedData, Values } from "tk";
import { bytesOf } from "tk/internal";
import { packBits } from "../shared/bytes.ts";
import { type Member, storedType } from "../shared/logical.ts";
import type { OwnedColumn } from "../shared/stored.ts";

/** The values of one column of one row group that are not null, ready for a page. */
export interface Encoded {
  /** In pieces. */
  readonly values: readonly Uint8Array[];
  /** If present, `values` are positions in it. */
  readonly dictionary?: { readonly entries: Uint8Array; readonly count: number };
  readonly range?: Record<"min_value" | "max_value", number | bigint | Uint8Array>;
}

/** For values of one width. `present` is how many of those in `parts` are not null. */
export function encodeFixed(parts: readonly OwnedColumn[], field: Member, present: number): Encoded {
  const type = storedType(field);
  if (present === 0) return { values: [] };
  if (type === "bytes") return { values: [fixedByteArrays(parts as Cells[], field.logical?.kind === "decimal")] };
  const values = withoutNulls(parts as TypedData[], present);
  if (type === "bool") return { values: [packBits(values as Uint8Array, 1)] };
  return {
    values: [bytesOf(values.BYTES_PER_ELEMENT < 4 ? new Int32Array(values as Int8Array) : values)],
    range: rangeOf(values),
  };
}

function withoutNulls(parts: readonly TypedData[], present: number): Values {
  const packed = new (parts[0].values.constructor as Int32ArrayConstructor)(present);
  let count = 0;
  for (const { values, nulls } of parts) {
    // Runs are copied whole, so that no value of a 64-bit type becomes a bigint.
    for (let start = 0, end; start < values.length; start = end + 1) {
      end = nulls?.indexOf(1, start) ?? -1;
      if (end < 0) end = values.length;
      if (end > start) packed.set((values as Int32Array).subarray(start, end), count);
      count += end - start;
    }
  }
  return packed;
}

/** Lets other programs skip a row group. A NaN has no place in the order, so a column with one has no range. */
function rangeOf(values: Values): Encoded["range"] {
  let least = values[0], most = values[0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least) least = value;
    else if (value > most) most = value;
    else if (value !== value) return undefined;
  }
  return { min_value: least === 0 ? -0 : least, max_value: most === 0 ? 0 : most };
}

/** Parquet has a decimal's bytes from the highest. */
function fixedByteArrays(parts: readonly Cells[], isReversed: boolean): Uint8Array {
  const plain = new Uint8Array(parts.reduce((sum, { bytes }) => sum + bytes.length, 0));
  let at = 0;
  for (const { bytes, starts, ends } of parts) {
    plain.set(bytes, at);
    if (isReversed) starts.forEach((start, row) => plain.subarray(at + start, at + ends[row]).reverse());
    at += bytes.length;
  }
  return plain;
}
