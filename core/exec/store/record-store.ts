import type { Cells } from "../../base/cells.ts";
import { UsageError } from "../../base/errors.ts";
import { addOffsets, withRoomFor } from "../../base/growth.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { Arena } from "../../wasm/arena.ts";
import { RowEncoder } from "./row-encoder.ts";

/** Room for a writer's kernel to work beside the records, so that they need not be copied to it. */
const SCRATCH_BYTES = 8 << 20;
const FIRST_BYTES = 4 << 20;
export const MOST_STORE_BYTES = 2 ** 31 - 2 * SCRATCH_BYTES;
const BATCH_ROWS = 2048;
const BATCH_BYTES = 400 << 10;

/** Holds many records, numbered from 0 in the order they were added, and gives any of them back as a batch. */
export class RecordStore {
  /** @internal */
  readonly encoder: RowEncoder;
  #arena = new Arena(FIRST_BYTES, SCRATCH_BYTES);
  /** Record `row` lies from `#offsets[row + 1]` to `#offsets[row + 2]`, so that -1 is a row too: the absent one. */
  #offsets = new Int32Array(1024);
  #length = 0;
  #lease = { expired: false };

  constructor(readonly schema: Schema) {
    this.encoder = new RowEncoder(schema);
    this.#offsets[1] = this.#write(this.encoder.absent(), 0);
  }

  get length(): number {
    return this.#length;
  }

  get byteLength(): number {
    return this.#offsets[this.#length + 1];
  }

  add(batch: Batch): void {
    const lengths = new Int32Array(batch.length);
    this.addPacked(this.encoder.pack(batch, lengths), lengths);
  }

  /** @internal Adds what a `RowEncoder` of the same schema made. */
  addPacked(pieces: Iterable<Uint8Array>, lengths: Int32Array): void {
    const first = this.#length + 1;
    let end = this.byteLength;
    for (const piece of pieces) end = this.#write(piece, end);
    this.#length += lengths.length;
    addOffsets(this.#offsets = withRoomFor(this.#offsets, this.#length + 2), first, lengths);
  }

  /** @internal All its records, for `addPacked`. */
  copyPacked(): { bytes: Uint8Array; lengths: Int32Array } {
    const offsets = this.#offsets;
    const lengths = new Int32Array(this.#length).map((_, row) => offsets[row + 2] - offsets[row + 1]);
    return { bytes: this.#arena.bytes.slice(offsets[1], this.byteLength), lengths };
  }

  /** The given records, valid until the next `retain`. Row -1 gives a record of nulls. */
  take(rows: Int32Array): Batch {
    return this.encoder.unpack(this.#packed(rows), this.#lease);
  }

  /** As `take`, in batches of a comfortable size. */
  *batches(rows: Int32Array): Generator<Batch, void> {
    for (const packed of this.packedSlices(rows, BATCH_BYTES)) yield this.encoder.unpack(packed, this.#lease);
  }

  /** Drops all but the given records, which are in ascending order, and numbers those anew from 0. */
  retain(rows: Int32Array): void {
    this.#lease.expired = true;
    this.#lease = { expired: false };
    const offsets = this.#offsets, { bytes } = this.#arena;
    for (let kept = 0; kept < rows.length; kept++) {
      const start = offsets[rows[kept] + 1], end = offsets[rows[kept] + 2], at = offsets[kept + 1];
      if (start !== at) bytes.copyWithin(at, start, end);
      offsets[kept + 2] = at + end - start;
    }
    this.#length = rows.length;
  }

  /** @internal The records as they are packed, in slices that stop once they have `sliceBytes`. */
  *packedSlices(rows: Int32Array, sliceBytes: number): Generator<Cells, void> {
    for (let done = 0; done < rows.length; done += BATCH_ROWS) {
      const { bytes, starts, ends } = this.#packed(rows.subarray(done, done + BATCH_ROWS));
      for (let first = 0, next = 0; first < starts.length; first = next) {
        for (let size = 0; next < starts.length && size < sliceBytes; next++) size += ends[next] - starts[next];
        yield { bytes, starts: starts.subarray(first, next), ends: ends.subarray(first, next) };
      }
    }
  }

  #packed(rows: Int32Array): Cells {
    const offsets = this.#offsets, starts = new Int32Array(rows.length), ends = new Int32Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      starts[i] = offsets[rows[i] + 1];
      ends[i] = offsets[rows[i] + 2];
    }
    return { bytes: this.#arena.bytes, starts, ends };
  }

  #write(piece: Uint8Array, at: number): number {
    const end = at + piece.length;
    if (end > MOST_STORE_BYTES) {
      throw new UsageError("This needs more than 2 GB of records in memory at once, which is the limit", {
        hint: "Keep fewer records or columns, or in a join make OTHER the smaller table",
      });
    }
    if (end > this.#arena.reservedBytes) {
      const larger = arenaFor(end);
      larger.bytes.set(this.#arena.bytes.subarray(0, at));
      this.#arena = larger;
    }
    this.#arena.bytes.set(piece, at);
    return end;
  }
}

/** One step to the full size: memory costs nothing until it is written, and this way none is copied twice. */
function arenaFor(leastBytes: number): Arena {
  try {
    return new Arena(MOST_STORE_BYTES, SCRATCH_BYTES);
  } catch {
    // Under `ulimit -d`, or where the system does not overcommit, it does cost.
    return new Arena(Math.min(2 * leastBytes, MOST_STORE_BYTES), SCRATCH_BYTES);
  }
}
