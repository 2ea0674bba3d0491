import { VERTEX_WORDS } from "./camera.ts";

/** Records as the viewer holds them. */
export interface Traced {
  /** Whole vertices, as 32-bit words. */
  readonly words: Uint32Array;
  /** A column for each field, to answer clicks. An integer too long for a float is held as its own 64 bits. */
  readonly values: readonly BigInt64Array[];
  /** A column for each field that is kept as text. */
  readonly texts: readonly (readonly string[])[];
}

let generations = 0;

/** The latest `size` records of one block. It only grows at its end, until its `generation` changes. */
export class Store implements Traced {
  generation = ++generations;
  words = new Uint32Array(0);
  values: BigInt64Array[] = [];
  texts: string[][] = [];
  /** How many records are held, of which only the last `size` show. */
  end = 0;
  readonly #width: number;

  constructor(private readonly size: number, verticesPerRecord: number) {
    this.#width = verticesPerRecord * VERTEX_WORDS;
  }

  get start(): number {
    return Math.max(0, this.end - this.size);
  }

  /** The vertices that show. */
  get vertices(): Float32Array {
    return new Float32Array(this.words.buffer).subarray(this.start * this.#width, this.end * this.#width);
  }

  /** Empties it, but keeps its memory. */
  clear(): void {
    this.#drop(this.end);
  }

  add({ words, values, texts }: Traced, from: number, to: number): void {
    from = Math.max(from, to - this.size);
    const count = to - from, width = this.#width, most = Math.ceil(1.5 * this.size);
    if (this.end + count > most) this.#drop(this.end + count - this.size);
    if ((this.end + count) * width > this.words.length) {
      this.#grow(Math.min(2 * (this.end + count), most), values.length);
    }
    this.words.set(words.subarray(from * width, to * width), this.end * width);
    this.values.forEach((column, at) => column.set(values[at].subarray(from, to), this.end));
    texts.forEach((column, at) => {
      const kept = this.texts[at] ??= [];
      for (let row = from; row < to; row++) kept.push(column[row]);
    });
    this.end += count;
  }

  #drop(count: number): void {
    this.words.copyWithin(0, count * this.#width, this.end * this.#width);
    for (const column of this.values) column.copyWithin(0, count, this.end);
    for (const column of this.texts) column.splice(0, count);
    this.end -= count;
    this.generation = ++generations;
  }

  #grow(capacity: number, columns: number): void {
    const { words, values } = this;
    this.words = new Uint32Array(capacity * this.#width);
    this.words.set(words);
    this.values = Array.from({ length: columns }, () => new BigInt64Array(capacity));
    values.forEach((column, at) => this.values[at].set(column));
  }
}
