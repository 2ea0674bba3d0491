/** Inflates a file on another thread, while this one works on what has come out so far. */

import { InputError, UsageError } from "../base/errors.ts";
import { startWorker } from "../base/start-worker.ts";
import type { Codec } from "./compression.ts";

export interface InflateJob {
  readonly path: string;
  readonly codec: Codec;
}

/** An empty chunk is the end. */
export type Inflated = Uint8Array | { readonly message: string; readonly details?: InputError["details"] };

/** So many rooms go back and forth, which bounds how far the Worker runs ahead. */
const ROOM_COUNT = 4, ROOM_BYTES = 1 << 20;

/** `inPlace` does the same work on this thread, should the Worker not start. */
export async function* inflateAside(
  job: InflateJob,
  inPlace: () => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  const arrived: (Inflated | undefined)[] = [];
  let worker: Worker, wake = (): void => {};
  try {
    worker = startWorker("inflate", import.meta.url.endsWith(".ts") ? "inherit" : { read: [job.path] });
  } catch {
    return yield* inPlace();
  }
  const giveRoom = (room: ArrayBuffer): void => worker.postMessage(room, [room]);
  worker.onmessage = ({ data }) => (arrived.push(data), wake());
  worker.onerror = (event) => (event.preventDefault(), arrived.push(undefined), wake());
  worker.postMessage(job);
  for (let count = 0; count < ROOM_COUNT; count++) giveRoom(new ArrayBuffer(ROOM_BYTES));
  try {
    for (let isFirst = true;; isFirst = false) {
      while (arrived.length === 0) await new Promise<void>((resolve) => wake = resolve);
      const next = arrived.shift();
      if (!next && isFirst) return yield* inPlace();
      if (!next) throw new Error("The thread that was inflating the input ended");
      if (!(next instanceof Uint8Array)) {
        throw next.details ? new InputError(next.message, next.details) : new UsageError(next.message);
      }
      if (next.length === 0) return;
      yield next;
      giveRoom(next.buffer as ArrayBuffer);
    }
  } finally {
    worker.terminate();
  }
}
