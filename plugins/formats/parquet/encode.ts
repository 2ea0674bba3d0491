import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import type { ColumnMetaData } from "hyparquet/src/index.js";
import { Batch, type Cells, createKeyTable, type TypedData, type Values } from "tk";
import { bytesOf } from "tk/internal";
import { packBits } from "../shared/bytes.ts";
import { type Member, storedType } from "../shared/logical.ts";
import type { OwnedColumn } from "../shared/stored.ts";

/** The values of one column of one row group that are not null, ready for a page. */
export interface Encoded {
  readonly values: Uint8Array;
  /** If present, `values` are positions in it. */
  readonly dictionary?: { readonly entries: Uint8Array; readonly count: number };
  readonly range?: Pick<NonNullable<ColumnMetaData["statistics"]>, "min_value" | "max_value">;
}

/** A dictionary pays while each of its entries is used about this often. */
const LEAST_USES = 4;
const TRIAL_VALUES = 2048;
const KEY_SCHEMA = [{ name: "", type: "string" }] as const;

/** `present` is how many of the values in `parts` are not null. */
export async function encodeValues(parts: readonly OwnedColumn[], field: Member, present: number): Promise<Encoded> {
  const type = storedType(field), isDecimal = field.logical?.kind === "decimal";
  if (present === 0) return { values: new Uint8Array(0) };
  if (type === "bytes" && field.logical) return { values: fixedByteArrays(parts as Cells[], isDecimal) };
  if (type === "string" || type === "bytes") {
    return await withDictionary(parts as Cells[], present) ?? { values: plainByteArrays(parts as Cells[]) };
  }
  const values = withoutNulls(parts as TypedData[], present);
  if (type === "bool") return { values: packBits(values as Uint8Array, 1) };
  return {
    values: bytesOf(values.BYTES_PER_ELEMENT < 4 ? new Int32Array(values as Int8Array) : values),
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

function plainByteArrays(parts: readonly Cells[]): Uint8Array {
  const size = parts.reduce((sum, { bytes, starts }) => sum + bytes.length + 4 * starts.length, 0);
  const plain = new Uint8Array(size), view = new DataView(plain.buffer);
  let at = 0;
  for (const { bytes, starts, ends, nulls } of parts) {
    for (let row = 0; row < starts.length; row++) {
      if (nulls?.[row]) continue;
      view.setUint32(at, ends[row] - starts[row], true);
      at += 4;
      for (let from = starts[row], end = ends[row]; from < end; from++) plain[at++] = bytes[from];
    }
  }
  return plain.subarray(0, at);
}

async function withDictionary(parts: readonly Cells[], present: number): Promise<Encoded | undefined> {
  const table = await createKeyTable(["string"]), entries = new ByteWriter(), positions = new Int32Array(present);
  let count = 0, entryCount = 0;
  for (const part of parts) {
    const ids = table.intern(Batch.of(KEY_SCHEMA, [part]), [0]);
    const looksUnique = count >= TRIAL_VALUES && entryCount > 0.95 * count;
    if (looksUnique || table.size * LEAST_USES > present) return undefined;
    for (let row = 0; row < ids.length; row++) {
      if (!part.nulls?.[row]) positions[count++] = ids[row];
      if (ids[row] < entryCount) continue;
      entries.appendUint32(part.ends[row] - part.starts[row]);
      entries.appendBytes(part.bytes.subarray(part.starts[row], part.ends[row]));
      entryCount++;
    }
  }
  const values = new ByteWriter(present), bits = Math.max(1, 32 - Math.clz32(entryCount - 1));
  values.appendUint8(bits);
  writeRleBitPackedHybrid(values, positions, bits);
  return { values: values.getBytes(), dictionary: { entries: entries.getBytes(), count: entryCount } };
}
