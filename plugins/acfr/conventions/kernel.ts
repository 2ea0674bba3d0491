const PAGE_BYTES = 65_536;

type Export = (...parameters: (number | bigint)[]) => number;

/** A module that `deno task kernels` has built, with a memory of its own. */
export class Kernel<Name extends string> {
  readonly exports: Record<Name, Export>;
  readonly #memory = new WebAssembly.Memory({ initial: 1 });

  constructor(base64: string) {
    const module = new WebAssembly.Module(Uint8Array.fromBase64(base64));
    this.exports = new WebAssembly.Instance(module, { env: { memory: this.#memory } }).exports as Record<Name, Export>;
  }

  /** Its memory, grown to `byteLength` at least. Growing empties the buffer that was given before. */
  memory(byteLength: number): ArrayBufferLike {
    const lacking = byteLength - this.#memory.buffer.byteLength;
    if (lacking > 0) this.#memory.grow(Math.ceil(lacking / PAGE_BYTES));
    return this.#memory.buffer;
  }
}
