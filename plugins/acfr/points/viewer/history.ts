import type { Store } from "./store.ts";

const MOST_BLOCKS = 20;

/** The latest finished blocks, oldest first, of no more than `size` records in all beside the newest. */
export class BlockHistory {
  readonly blocks: Store[] = [];
  /** The generation that a page has stepped back to, which is kept however old it grows. */
  pinned?: number;

  constructor(private readonly size: number) {}

  /** Gives a store that is no longer kept, if any, so that its memory can be used again. */
  add(block: Store): Store | undefined {
    const { blocks } = this;
    blocks.push(block);
    let free: Store | undefined;
    while (true) {
      const older = blocks.filter((each) => each !== block && each.generation !== this.pinned);
      const records = older.reduce((sum, { start, end }) => sum + end - start, 0);
      if (older.length < MOST_BLOCKS && records <= this.size) return free;
      [free] = blocks.splice(blocks.indexOf(older[0]), 1);
    }
  }
}
