import type { Batch, Cells } from "tk";
import { viewOf } from "tk/internal";
import { isNested, type Member, storedType } from "../shared/logical.ts";
import { byteLengthOf, type Stored } from "../shared/stored.ts";
import { checkUtf8 } from "../shared/writing.ts";
import { ByteArrayEncoder } from "./byte-arrays.ts";
import { type Encoded, encodeFixed } from "./encode.ts";
import { writeHybrid } from "./hybrid.ts";
import { type Leaf, leavesOf } from "./schema.ts";
import { flatLevels, shred, type Shredded } from "./shred.ts";

/** One leaf of one row group, not yet compressed. */
export interface EncodedChunk extends Omit<Encoded, "values"> {
  readonly leaf: Leaf;
  /** The pieces of its one page of data. */
  readonly page: readonly Uint8Array[];
  /** Its places, and those of them that have a value. */
  readonly count: number;
  readonly present: number;
}

/** Gathers one column for one row group after another. */
export class ColumnEncoder {
  /** Text and bytes are encoded from where they lie. Any other column is held until its row group ends. */
  readonly isDirect: boolean;
  readonly #leaves: Leaf[];
  readonly #byteArrays: ByteArrayEncoder[];
  #parts: Stored[] = [];
  #heldBytes = 0;
  #nulls: { length: number; nulls?: Uint8Array }[] = [];

  constructor(field: Member) {
    this.#leaves = leavesOf(field);
    this.#byteArrays = this.#leaves.map(() => new ByteArrayEncoder());
    this.isDirect = !field.logical && isByteArray(field);
  }

  get byteLength(): number {
    return this.isDirect ? this.#byteArrays[0].byteLength : this.#heldBytes;
  }

  add(part: Stored): void {
    this.#parts.push(part);
    this.#heldBytes += byteLengthOf(part);
  }

  async addDirectly(batch: Batch, column: number): Promise<void> {
    const cells = batch.borrowedCells(column);
    if (batch.schema[column].type === "string") checkUtf8(batch, column, cells);
    this.#nulls.push({ length: batch.length, nulls: cells.nulls?.slice() });
    await this.#byteArrays[0].add(withoutNulls(cells));
  }

  /** Valid until more is added. */
  async finish(): Promise<EncodedChunk[]> {
    const chunks: EncodedChunk[] = [];
    for (const [index, leaf] of this.#leaves.entries()) {
      const shredded = this.isDirect ? { ...flatLevels(this.#nulls), parts: [] } : shred(this.#parts, leaf);
      const field = leaf.fields.at(-1)!, encoder = this.#byteArrays[index];
      for (const part of isByteArray(field) ? shredded.parts : []) await encoder.add(withoutNulls(part as Cells));
      const { values, ...rest } = isByteArray(field)
        ? encoder.finish()
        : encodeFixed(shredded.parts, field, shredded.present);
      const page = [...levelsOf(shredded), ...values];
      chunks.push({ ...rest, leaf, page, count: shredded.definitions.length, present: shredded.present });
    }
    [this.#parts, this.#nulls, this.#heldBytes] = [[], [], 0];
    return chunks;
  }
}

function isByteArray(field: Member): boolean {
  return !isNested(field.logical) &&
    (storedType(field) === "string" || storedType(field) === "bytes" && !field.logical);
}

/** Each kind after its length in bytes. */
function levelsOf({ repetitions, definitions, mostRepeated, mostDefined }: Shredded): Uint8Array[] {
  return ([[repetitions, mostRepeated], [definitions, mostDefined]] as const).flatMap(([levels, most]) => {
    if (most === 0) return [];
    const runs = writeHybrid(levels, 32 - Math.clz32(most)), length = new Uint8Array(4);
    viewOf(length).setUint32(0, runs.length, true);
    return [length, runs];
  });
}

function withoutNulls(cells: Cells): Cells {
  const { bytes, starts, ends, nulls } = cells;
  if (!nulls?.includes(1)) return cells;
  const kept = { bytes, starts: new Int32Array(nulls.length), ends: new Int32Array(nulls.length) };
  let count = 0;
  for (let row = 0; row < nulls.length; row++) {
    kept.starts[count] = starts[row];
    kept.ends[count] = ends[row];
    count += +(nulls[row] === 0);
  }
  return { bytes, starts: kept.starts.subarray(0, count), ends: kept.ends.subarray(0, count) };
}
