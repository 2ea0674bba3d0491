import { Arena, scratchFor } from "./arena.ts";

const MEBIBYTE = 1 << 20;
/** Few steps, since each copies all that is held, while memory that is not yet written costs nothing. */
const SIZES = [4 * MEBIBYTE, 48 * MEBIBYTE, Infinity];
/** All that a 32-bit address reaches, less the arena's spare page. */
const MOST_BYTES = 2 ** 32 - 2 * 65536;
const SHARED_BYTES = 8 * MEBIBYTE;

let shared: Heap | undefined;

/** Memory for state that kernels work on from batch to batch. Addresses last; `arena` and its views may be replaced. */
export class Heap {
  arena = new Arena(SIZES[0], 2 * MEBIBYTE);
  /** Address 0 means none. */
  #top = 64;

  /** One for small states to share. Nothing in it is freed, so it is left to its users once it has filled a little. */
  static shared(): Heap {
    return shared = shared && shared.#top < SHARED_BYTES ? shared : new Heap();
  }

  /** The address of zeros. */
  allocate(byteLength: number): number {
    const at = this.#top, top = at + scratchFor(byteLength);
    if (top > this.arena.reservedBytes) this.#move(top, Math.max(this.arena.scratchBytes, 16 * MEBIBYTE));
    this.#top = top;
    if (this === shared && top >= SHARED_BYTES) shared = undefined;
    return at;
  }

  /** The arena, with this much scratch clear for one kernel call. */
  workspace(scratchBytes: number): Arena {
    if (scratchBytes > this.arena.scratchBytes) this.#move(this.#top, 2 * scratchBytes);
    this.arena.clearScratch();
    return this.arena;
  }

  /** Takes back all that was allocated, so that its pages serve again. */
  reset(): void {
    // Pages that were never written must stay so.
    const { words } = this.arena, pageWords = 1024;
    for (let at = 0; at < this.#top / 4; at += pageWords) {
      let held = 0;
      for (let word = at; word < at + pageWords && held === 0; word++) held = words[word];
      if (held !== 0) words.fill(0, at, at + pageWords);
    }
    this.#top = 64;
  }

  #move(leastBytes: number, scratchBytes: number): void {
    const most = MOST_BYTES - scratchBytes;
    if (leastBytes > most) throw new RangeError("Out of memory: one table can take up to 4 GB");
    let larger: Arena;
    try {
      larger = new Arena(Math.min(SIZES.find((size) => size >= leastBytes)!, most), scratchBytes);
    } catch {
      // Under `ulimit -d`, or where the system does not overcommit, unwritten memory does cost.
      larger = new Arena(Math.min(Math.ceil(1.5 * leastBytes), most), scratchBytes);
    }
    larger.bytes.set(this.arena.bytes.subarray(0, this.#top));
    this.arena = larger;
  }
}
