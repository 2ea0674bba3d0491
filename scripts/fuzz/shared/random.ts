/** A small seeded generator: a Weyl sequence through MurmurHash3's finalizer. */
export class Random {
  #state = 0;

  constructor(...seeds: number[]) {
    for (const seed of seeds) this.#state = this.#next() ^ seed;
  }

  #next(): number {
    let bits = this.#state = (this.#state + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  below(limit: number): number {
    return Math.floor(this.#next() / 2 ** 32 * limit);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** From `fewest` to `most` results of `make`. */
  list<Item>(fewest: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: fewest + this.below(most - fewest + 1) }, (_, index) => make(index));
  }

  /** Up to `most` of `pieces`, joined. */
  text(pieces: readonly string[], most: number): string {
    return this.list(0, most, () => this.pick(pieces)).join("");
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(length).map(() => this.#next());
  }

  /** `bytes` in pieces, as a pipe might bring them. */
  chunks(bytes: Uint8Array): Uint8Array[] {
    const cuts = this.list(1, 8, () => this.below(bytes.length + 1)).sort((a, b) => a - b);
    return [0, ...cuts].map((start, index) => bytes.subarray(start, cuts[index]));
  }
}
