import { Arena, scratchFor } from "tk/internal";

const USUAL_BYTES = 64 << 20, SCRATCH_BYTES = 8 << 20;

/** Where the columns of one row group are decoded. The next one takes the same pages, and kernels need no copy of them. */
export class GroupMemory {
  readonly #arenas: Arena[] = [];
  /** How much of each is taken. */
  #tops: number[] = [];
  #stored = new Uint8Array(0);
  #lease = { expired: false };

  /** Holds until `clear`. */
  get lease(): { readonly expired: boolean } {
    return this.#lease;
  }

  /** Room for a column as it lies in the file, until the next is asked for. */
  roomForStored(byteLength: number): Uint8Array {
    if (byteLength > this.#stored.length) this.#stored = new Uint8Array(1.25 * byteLength);
    return this.#stored.subarray(0, byteLength);
  }

  /** Regions of the given sizes, all in one arena. They hold whatever was there. */
  allocate(sizes: readonly number[]): { arena: Arena; addresses: number[] } {
    const total = sizes.reduce((sum, size) => sum + scratchFor(size), 0);
    if (total + SCRATCH_BYTES >= 2 ** 31) {
      throw new RangeError("Out of memory: a row group's column can take up to 2 GB");
    }
    let index = this.#arenas.findIndex((arena, index) => (this.#tops[index] ?? 0) + total <= arena.reservedBytes);
    if (index < 0) {
      const size = Math.min(Math.max(USUAL_BYTES, Math.ceil(1.25 * total)), 2 ** 31 - SCRATCH_BYTES);
      index = this.#arenas.push(new Arena(size, SCRATCH_BYTES)) - 1;
    }
    let top = this.#tops[index] ?? 0;
    const addresses = sizes.map((size) => (top += scratchFor(size)) - scratchFor(size));
    this.#tops[index] = top;
    return { arena: this.#arenas[index], addresses };
  }

  clear(): void {
    // One that a whole row group had no use for was outgrown.
    if (this.#tops.length > 0) {
      this.#arenas.splice(
        0,
        Infinity,
        ...this.#arenas.filter((_, index) => this.#tops[index]),
      );
    }
    this.#tops = [];
    this.#lease.expired = true;
    this.#lease = { expired: false };
  }
}
