import { type ByteSource, InputError } from "tk";

const READ_BYTES = 256 * 1024;

/** Reads records that are too large or too plain for batches, such as images, into one buffer that is reused. */
export class Intake {
  #buffer = new Uint8Array(READ_BYTES);
  #start = 0;
  #end = 0;
  /** How many bytes have been taken. */
  position = 0;

  constructor(readonly source: ByteSource) {}

  /** The bytes that have arrived and are not yet taken. They may be changed, and are valid until the next `fill`. */
  get bytes(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  take(count: number): Uint8Array {
    this.position += count;
    return this.#buffer.subarray(this.#start, this.#start += count);
  }

  /** Waits for the first `count` bytes of a record. False at the end of the input; an end inside it is an error. */
  async fill(count: number, record: number): Promise<boolean> {
    if (this.#end - this.#start >= count) return true;
    if (count > this.#buffer.length) {
      const kept = this.bytes;
      (this.#buffer = new Uint8Array(count)).set(kept);
    } else this.#buffer.copyWithin(0, this.#start, this.#end);
    [this.#start, this.#end] = [0, this.#end - this.#start];
    while (this.#end < count) {
      // Never the whole of a large record: a read that waits goes through a second buffer of the size asked for.
      const arrived = await this.source.read(this.#buffer.subarray(this.#end, this.#end + READ_BYTES));
      this.#end += arrived;
      if (arrived > 0) continue;
      if (this.#end === 0) return false;
      throw new InputError(`The input ends after ${this.#end} of this record's ${count} bytes`, {
        at: { source: this.source.name, record, byte: this.position },
        hint: "Check that the sizes and types match the program that wrote it",
      });
    }
    return true;
  }
}
