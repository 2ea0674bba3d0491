import type { Lease } from "../vector/batch.ts";
import { Arena } from "../wasm/arena.ts";

/** Small enough that a buffer, its index and its output stay in a core's own cache. */
export const READ_BYTES = 256 * 1024;
const RESERVED_BYTES = 48 * READ_BYTES;
const SCRATCH_BYTES = 32 * READ_BYTES;

const idleArenas: Arena[] = [];

/**
 * The memory that a reader reads into, at address 0 of an arena so that kernels need no copy. It is lent to one batch at
 * a time. The arena's reserved bytes past the buffer are the reader's to lay out.
 */
export class ReadBuffer {
  readonly arena: Arena = idleArenas.pop() ?? new Arena(RESERVED_BYTES, SCRATCH_BYTES);
  /** How many bytes it holds. */
  length = 0;
  #lease = { expired: false };
  #reading = false;
  #closed = false;

  get bytes(): Uint8Array {
    return this.arena.bytes.subarray(0, this.length);
  }

  /** Holds until the buffer next changes. */
  get lease(): Lease {
    return this.#lease;
  }

  /** Adds what `read` gives, and says whether there was any. */
  async fill(read: (into: Uint8Array) => number | Promise<number>): Promise<boolean> {
    if (this.#closed) return false;
    this.#reading = true;
    const count = await read(this.arena.bytes.subarray(this.length, READ_BYTES));
    this.#reading = false;
    this.length += count;
    return count > 0;
  }

  append(bytes: Uint8Array): void {
    this.arena.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Drops the first `count` bytes, and ends the lease. */
  discard(count: number): void {
    this.#lease.expired = true;
    this.#lease = { expired: false };
    this.arena.allocateFrom(Infinity);
    if (this.#closed) count = this.length;
    this.arena.bytes.copyWithin(0, count, this.length);
    this.length -= count;
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.discard(this.length);
    // A read that still waits may yet write here.
    if (!this.#reading) idleArenas.push(this.arena);
  }
}
