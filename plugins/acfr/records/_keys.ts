/** Reading the columns that a tool works by, and cutting its input where blocks end. */

import { type Batch, createKeyTable, type Field, type KeyTable, type Schema } from "tk";
import { heldType, type Key, type Records } from "../conventions/records.ts";

export interface Keyed {
  readonly batch: Batch;
  /** The same records' values, one column for each key. */
  readonly keys: Batch;
}

export function keySchema(keys: readonly Key[]): Schema {
  return keys.map(({ type }) => ({ name: "", type: heldType(type) }));
}

/** The records with their keys. Those before a key that cannot be read come out before its error. */
export async function* withKeys(records: Records, keys: readonly Key[]): AsyncGenerator<Keyed, void> {
  const { schema } = records.stream, ofKeys = keySchema(keys), own = [...schema.keys()];
  const after = keys.map((_, index) => schema.length + index);
  const both = records.stream.map([...schema, ...ofKeys], (batch) => batch.beside(records.values(batch, keys)));
  for await (const batch of both) {
    yield { batch: batch.reshape(schema, own), keys: batch.reshape(batch.schema.slice(schema.length), after) };
  }
}

export type Comparable = number | bigint | string;

/** A key column as values that `<` and `===` compare as comma does: exactly, and strings by their bytes. */
export function comparables(keys: Batch, column: number): ArrayLike<Comparable> {
  const { type } = keys.schema[column];
  if (type === "string") {
    const { bytes, starts, ends } = keys.borrowedCells(column);
    return Array.from(starts, (start, row) => byteString(bytes, start, ends[row]));
  }
  if (type === "time") return keys.typed(column).values;
  const values = keys.numbers(column), isLarge = (value: number): boolean => Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (!values.some(isLarge)) return values;
  return Array.from(
    values,
    (value, row) => isLarge(value) && Number.isFinite(value) ? BigInt(keys.exactNumber(column, row)) : value,
  );
}

/** A character for each byte. */
export function byteString(bytes: Uint8Array, start = 0, end: number = bytes.length): string {
  let text = "";
  for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

/** NaN comes after every number, as in a sort. */
export function compare(a: Comparable, b: Comparable): number {
  return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
}

/** Part of the input. Its `keys` have one more column at the end: the same as `ordinals`. */
export interface Piece extends Keyed {
  /** Each record's block, counted from 0 in order of arrival. */
  readonly ordinals: Float64Array;
  /** Each record's `block` column. */
  readonly blocks: Float64Array;
}

export const ORDINAL: Field = { name: "", type: "float64" };

/**
 * The records in pieces, with `undefined` after each piece that ends a block and at the end. A piece may hold many
 * blocks, so that a tool pays once a batch and not once a block. With no `block` column, all records are in block 0.
 */
export async function* inBlocks(
  records: Records,
  keys: readonly Key[],
  position: number = records.names.indexOf("block"),
): AsyncGenerator<Piece | undefined, void> {
  const all: Key[] = position < 0 ? [...keys] : [...keys, { position, type: "uint32" }];
  let ordinal = -1, block = -1, zeros = new Float64Array(0);
  for await (const { batch, keys: values } of withKeys(records, all)) {
    if (zeros.length < batch.length) zeros = new Float64Array(batch.length);
    const blocks = position < 0 ? zeros.subarray(0, batch.length) : values.numbers(keys.length);
    const ordinals = position < 0 ? blocks : new Float64Array(batch.length);
    let lastStart = -1;
    for (let row = 0; position >= 0 && row < blocks.length; ordinals[row++] = ordinal) {
      if (blocks[row] === block) continue;
      if (ordinal++ >= 0) lastStart = row;
      block = blocks[row];
    }
    const counted = values.reshape([...values.schema.slice(0, keys.length), ORDINAL], [...keys.keys(), ordinals]);
    const piece = (start: number, end: number): Piece => ({
      batch: batch.slice(start, end),
      keys: counted.slice(start, end),
      ordinals: ordinals.subarray(start, end),
      blocks: blocks.subarray(start, end),
    });
    if (lastStart > 0) yield piece(0, lastStart);
    if (lastStart >= 0) yield undefined;
    yield piece(Math.max(lastStart, 0), batch.length);
  }
  if (zeros.length > 0) yield undefined;
}

/** Numbers the distinct values of some key columns within each block, in order of first sight. */
export class BlockKeys {
  #table?: KeyTable;

  /** `columns` are among those of `keys`. */
  constructor(private readonly keys: readonly Key[], private readonly columns: readonly number[] = [...keys.keys()]) {}

  get size(): number {
    return this.#table?.size ?? 0;
  }

  async intern({ keys }: Piece): Promise<Int32Array> {
    this.#table ??= await createKeyTable([...this.columns.map((at) => heldType(this.keys[at].type)), ORDINAL.type]);
    return this.#table.intern(keys, [...this.columns, this.keys.length]);
  }

  /** The rows of a piece whose keys were not seen before. */
  async firstSightings(piece: Piece): Promise<Int32Array> {
    const known = this.size, ids = await this.intern(piece);
    return this.#table!.firstRows(ids, known);
  }

  clear(): void {
    this.#table = undefined;
  }
}
