import { decodeBase64 } from "../base/base64.ts";

const PAGE_BYTES = 65536;
/** Kernels load and store whole vectors, so they may touch this much past the end of a region. */
export const SLACK_BYTES = 64;

/** A WebAssembly module from `built/`, compiled on first use. `Exports` types its functions. */
export class Kernel<Exports> {
  #module?: WebAssembly.Module;
  constructor(private readonly base64: string) {}

  instantiate(memory: WebAssembly.Memory): Exports {
    this.#module ??= new WebAssembly.Module(decodeBase64(this.base64));
    return new WebAssembly.Instance(this.#module, { env: { memory } }).exports as Exports;
  }
}

const arenasByBuffer = new WeakMap<ArrayBufferLike, Arena>();

/**
 * Memory that kernels can address. The first `reservedBytes` belong to the owner; the rest is scratch for one kernel
 * call at a time. An arena never grows, because growing would detach every view of it.
 */
export class Arena {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly floats: Float64Array;
  readonly #memory: WebAssembly.Memory;
  readonly #instances = new Map<Kernel<unknown>, unknown>();
  #scratchAt = 0;
  #staged?: { view: ArrayBufferView; at: number };
  #besideAt = Infinity;

  constructor(readonly reservedBytes: number, readonly scratchBytes: number) {
    const pages = Math.ceil((reservedBytes + scratchBytes) / PAGE_BYTES) + 1;
    this.#memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.bytes = new Uint8Array(this.#memory.buffer);
    this.words = new Int32Array(this.#memory.buffer);
    this.floats = new Float64Array(this.#memory.buffer);
    this.clearScratch();
    arenasByBuffer.set(this.#memory.buffer, this);
  }

  kernel<Exports>(kernel: Kernel<Exports>): Exports {
    if (!this.#instances.has(kernel)) this.#instances.set(kernel, kernel.instantiate(this.#memory));
    return this.#instances.get(kernel) as Exports;
  }

  holds(view: ArrayBufferView): boolean {
    return view.buffer === this.bytes.buffer;
  }

  /** The owner gives up its reserved bytes from `at` on, and takes back whatever was allocated of them. */
  allocateFrom(at: number): void {
    this.#besideAt = aligned(at);
  }

  /** The address of bytes that last as long as what the owner now holds, if it has room for them. */
  allocateBeside(byteLength: number): number | undefined {
    const at = this.#besideAt, end = at + scratchFor(byteLength);
    if (end > this.reservedBytes) return undefined;
    this.#besideAt = end;
    return at;
  }

  clearScratch(): void {
    this.#staged = undefined;
    this.#scratchAt = aligned(this.reservedBytes);
  }

  /** The address of `byteLength` bytes of scratch. */
  allocate(byteLength: number): number {
    const at = this.#scratchAt;
    this.#scratchAt += scratchFor(byteLength);
    if (this.#scratchAt > this.bytes.length) throw new RangeError("A kernel call took more scratch than it asked for");
    return at;
  }

  /** The address of `view`, which is first copied to scratch if it lies elsewhere. */
  stage(view: ArrayBufferView): number {
    if (this.holds(view)) return view.byteOffset;
    const at = this.allocate(view.byteLength);
    this.bytes.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), at);
    return at;
  }

  /** As `stage`, for bytes that several columns in a row may share. */
  stageOnce(view: ArrayBufferView): number {
    if (this.#staged?.view !== view) this.#staged = { view, at: this.stage(view) };
    return this.#staged.at;
  }
}

/** The scratch that one `allocate` or `stage` of this size takes. */
export function scratchFor(byteLength: number): number {
  return aligned(byteLength) + SLACK_BYTES;
}

function aligned(at: number): number {
  return Math.ceil(at / 16) * 16;
}

export function arenaHolding(view: ArrayBufferView): Arena | undefined {
  return arenasByBuffer.get(view.buffer);
}

let common: Arena | undefined;

/**
 * An arena with clear scratch for one kernel call: `home`, where the data already lies, if the call fits there, or
 * else one that all callers share. `scratchNeeded` is asked about each; results must be copied out of the shared one.
 */
export function workspace(home: Arena | undefined, scratchNeeded: (arena?: Arena) => number): Arena {
  let arena = home;
  if (!arena || scratchNeeded(arena) > arena.scratchBytes) {
    const needed = scratchNeeded();
    if (!common || common.scratchBytes < needed) common = new Arena(0, Math.max(needed * 1.25, 8 << 20));
    arena = common;
  }
  arena.clearScratch();
  return arena;
}
