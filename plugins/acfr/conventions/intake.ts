import { type ByteSource, InputError } from "tk";
import { viewOf } from "tk/internal";

const READ_BYTES = 256 * 1024;

/** Reads records that are too large or too plain for batches, such as images, into one buffer that is reused. */
export class Intake {
  #buffer = new Uint8Array(READ_BYTES);
  #view = viewOf(this.#buffer);
  #start = 0;
  #end = 0;
  /** How many bytes have been taken. */
  position = 0;

  constructor(readonly source: ByteSource) {}

  /** The bytes that have arrived and are not yet taken. They may be changed, and are valid until more are waited for. */
  get bytes(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  get length(): number {
    return this.#end - this.#start;
  }

  /** The number that lies `offset` into `bytes`. */
  uint32(offset: number, isLittleEndian: boolean): number {
    return this.#view.getUint32(this.#start + offset, isLittleEndian);
  }

  take(count: number): Uint8Array {
    this.position += count;
    return this.#buffer.subarray(this.#start, this.#start += count);
  }

  /** Waits until `count` bytes have arrived. False if the input ends first. */
  async reach(count: number): Promise<boolean> {
    if (this.length >= count) return true;
    if (count > this.#buffer.length) {
      const kept = this.bytes;
      (this.#buffer = new Uint8Array(count)).set(kept);
      this.#view = viewOf(this.#buffer);
    } else this.#buffer.copyWithin(0, this.#start, this.#end);
    [this.#start, this.#end] = [0, this.length];
    while (this.#end < count) {
      // Never the whole of a large record: a read that waits goes through a second buffer of the size asked for.
      const arrived = await this.source.read(this.#buffer.subarray(this.#end, this.#end + READ_BYTES));
      if (arrived === 0) return false;
      this.#end += arrived;
    }
    return true;
  }

  /** As `reach`, for the first `count` bytes of a record. An end inside it is an error. */
  async fill(count: number, record: number): Promise<boolean> {
    if (this.length >= count || await this.reach(count)) return true;
    if (this.length === 0) return false;
    throw new InputError(`The input ends after ${this.length} of this record's ${count} bytes`, {
      at: { source: this.source.name, record, byte: this.position },
      hint: "Check that the sizes and types match the program that wrote it",
    });
  }
}
