/** Cuts arrays of offsets from larger ones: an array apiece costs far more than the few cells of a wide table's column. */
export class OffsetPool {
  #room = new Int32Array(0);
  #used = 0;

  /** All zeros. */
  take(count: number): Int32Array {
    if (this.#used + count > this.#room.length) {
      this.#room = new Int32Array(Math.max(count, 4096));
      this.#used = 0;
    }
    return this.#room.subarray(this.#used, this.#used += count);
  }
}
