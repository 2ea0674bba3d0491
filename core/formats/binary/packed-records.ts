import type { Cells } from "../../base/cells.ts";
import { ARRAY_TYPES, type FixedType, isFixed, type TypedData } from "../../values/types.ts";
import type { Block, Storage } from "../../vector/storage.ts";
import { arenaHolding, Kernel, scratchFor, workspace } from "../../wasm/arena.ts";
import pickField from "../../wasm/built/pick-field.ts";
import { type BinaryField, type BinaryLayout, NO_TIME, PACKED } from "./layout.ts";

const kernel = new Kernel<{ pickField(...parameters: number[]): void }>(pickField);

/** Whole fixed-width records, back to back. */
export class PackedRecords implements Block {
  readonly layout: string = PACKED;
  readonly count: number;

  constructor(readonly bytes: Uint8Array, readonly format: BinaryLayout) {
    this.count = bytes.length / format.recordBytes;
  }

  storage(position: number): Storage {
    const field = this.format.fields[position];
    if (!isFixed(field.type)) return { block: this, position, cells: (rows) => this.#text(position, rows) };
    return {
      block: this,
      position,
      typed: (rows) => field.code === "lt" ? this.#longTimes(field, rows) : this.#values(field, rows),
    };
  }

  span(first: number, last: number, rows?: Int32Array): Cells {
    const { fields, recordBytes } = this.format;
    const from = fields[first].offset, to = fields[last].offset + fields[last].size;
    const starts = new Int32Array(rows?.length ?? this.count), ends = new Int32Array(starts.length);
    for (let i = 0; i < starts.length; i++) {
      const record = (rows ? rows[i] : i) * recordBytes;
      starts[i] = record + from;
      ends[i] = record + to;
    }
    return { bytes: this.bytes, starts, ends };
  }

  /** Only trailing NULs are padding: any other byte is kept. */
  #text(position: number, rows?: Int32Array): Cells {
    const cells = this.span(position, position, rows), { bytes, starts, ends } = cells;
    for (let i = 0; i < starts.length; i++) while (ends[i] > starts[i] && bytes[ends[i] - 1] === 0) ends[i]--;
    return cells;
  }

  #values({ type, offset, size }: BinaryField, rows?: Int32Array): TypedData {
    const count = rows?.length ?? this.count;
    const ownScratch = scratchFor(count * size) + scratchFor(count * 4);
    const arena = workspace(
      arenaHolding(this.bytes),
      (candidate) => ownScratch + (candidate?.holds(this.bytes) ? 0 : scratchFor(this.bytes.length)),
    );
    const fieldAt = arena.stage(this.bytes) + offset, picksAt = rows ? arena.stage(rows) : 0;
    const valuesAt = arena.allocate(count * size);
    arena.kernel(kernel).pickField(fieldAt, this.format.recordBytes, size, picksAt, count, valuesAt);
    const values = new ARRAY_TYPES[type as FixedType](arena.bytes.slice(valuesAt, valuesAt + count * size).buffer);
    return type === "time" ? withNullTimes(values as BigInt64Array) : { values };
  }

  /** Seconds, then nanoseconds. Seconds too many for microseconds are the special values, and pass as they are. */
  #longTimes(field: BinaryField, rows?: Int32Array): TypedData {
    const seconds = this.#values({ ...field, type: "int64", size: 8 }, rows).values as BigInt64Array;
    const nanoseconds = this.#values({ ...field, type: "int32", offset: field.offset + 8, size: 4 }, rows).values;
    return withNullTimes(seconds.map((whole, row) => {
      const micros = whole * 1_000_000n + BigInt(nanoseconds[row]) / 1000n;
      return BigInt.asIntN(64, micros) === micros ? micros : whole;
    }));
  }
}

function withNullTimes(values: BigInt64Array): TypedData {
  if (!values.includes(NO_TIME)) return { values };
  return { values, nulls: Uint8Array.from(values, (time) => time === NO_TIME ? 1 : 0) };
}
