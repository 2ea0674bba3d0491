import { startWorker } from "../base/start-worker.ts";
import { type BlockCodec, type Blocks, compressBlocks, joinBlocks } from "./block-codecs.ts";

/** A Worker is started once a call has this much, as then more are likely to follow. */
const LEAST_SHARED_BYTES = 2 << 20;

/** Compresses on another thread, where there is one, while the caller makes the next blocks. The result is the same. */
export class BlockCompressor {
  #room: Uint8Array = new Uint8Array(0);
  #worker?: Worker;
  /** Whether the Worker has started. */
  #isReady?: Promise<boolean>;

  constructor(private readonly codec: BlockCodec, private readonly threads: number = navigator.hardwareConcurrency) {}

  /**
   * Each block is given in pieces, which are copied before this returns. A result is valid until the next call, which must
   * wait for it.
   */
  async compress(blocks: readonly (readonly Uint8Array[])[], mayHaveMore: boolean): Promise<Uint8Array[]> {
    const joined = joinBlocks(blocks, this.#room), isReady = this.#isReady;
    if (!isReady && mayHaveMore && joined.ends.at(-1)! >= LEAST_SHARED_BYTES) this.#start();
    const { bytes, ends } = await (await isReady ? this.#send(joined) : compressBlocks(joined, this.codec));
    this.#room = bytes;
    return ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
  }

  close(): void {
    this.#worker?.terminate();
  }

  #start(): void {
    if (this.threads < 2 || this.codec === "none") return;
    this.#isReady = new Promise<boolean>((resolve) => {
      const worker = this.#worker = startWorker("compress", import.meta.url.endsWith(".ts") ? "inherit" : "none");
      worker.onmessage = () => resolve(true);
      worker.onerror = (event) => (event.preventDefault(), resolve(false));
    }).catch(() => false);
  }

  #send(blocks: Blocks): Promise<Blocks> {
    const worker = this.#worker!;
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = (event) => (event.preventDefault(), reject(new Error(event.message)));
      worker.postMessage({ blocks, codec: this.codec }, [blocks.bytes.buffer as ArrayBuffer]);
    });
  }
}
