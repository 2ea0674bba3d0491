import { compactCells, copyBytes, viewOf } from "../../base/cells.ts";
import { UsageError } from "../../base/errors.ts";
import { withRoomFor } from "../../base/growth.ts";
import { Form, type RawCells } from "../../vector/raw-cells.ts";

const MOST_BYTES = 2 ** 31 - 1;

/** One cell for each of many slots, null at first, and each replaceable. */
export class CellSlots implements RawCells {
  length = 1;
  bytes = new Uint8Array(32);
  starts = new Int32Array(1);
  ends = new Int32Array(1);
  forms = Uint8Array.of(Form.null);
  /** How many bytes each slot can take where it lies. */
  #rooms = new Int32Array(1);
  #usedBytes = 0;

  #view?: DataView;

  /** Made late, since a view moves even a small array off the heap. */
  get view(): DataView {
    return this.#view ??= viewOf(this.bytes);
  }

  get byteLength(): number {
    return this.#usedBytes + 13 * this.length;
  }

  reserve(slotCount: number): void {
    const had = this.length;
    if (slotCount <= had) return;
    this.length = slotCount;
    this.starts = withRoomFor(this.starts, slotCount);
    this.ends = withRoomFor(this.ends, slotCount);
    this.#rooms = withRoomFor(this.#rooms, slotCount);
    this.forms = withRoomFor(this.forms, slotCount).fill(Form.null, had, slotCount);
  }

  set(slot: number, { bytes, starts, ends, forms }: RawCells, row: number): void {
    const length = ends[row] - starts[row];
    if (length > this.#rooms[slot]) this.#move(slot, Math.max(length, 2 * this.#rooms[slot]));
    this.ends[slot] = copyBytes(bytes, starts[row], ends[row], this.bytes, this.starts[slot]);
    this.forms[slot] = forms === undefined ? Form.text : forms[row];
  }

  /** A copy of the first `count` slots. */
  copy(count: number): RawCells {
    this.reserve(count);
    const used = { bytes: this.bytes, starts: this.starts.subarray(0, count), ends: this.ends.subarray(0, count) };
    const { bytes, starts, ends } = compactCells(used);
    return { bytes, starts, ends, forms: this.forms.slice(0, count) };
  }

  #move(slot: number, room: number): void {
    this.starts[slot] = this.#usedBytes;
    this.#rooms[slot] = room;
    this.#usedBytes += room;
    if (this.#usedBytes > MOST_BYTES) throw new UsageError("One column of the result would take more than 2 GiB");
    if (this.#usedBytes > this.bytes.length) {
      [this.bytes, this.#view] = [withRoomFor(this.bytes, this.#usedBytes), undefined];
    }
  }
}
