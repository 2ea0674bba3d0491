import type { Progress } from "../../io/splittable.ts";

/** Either end of the channel between the main thread and a Worker. */
export type Port = Pick<MessagePort, "postMessage"> & { onmessage: ((event: MessageEvent) => void) | null };

/** The answer to a Worker's first message. With it, the Worker sets up the same call on the start of the same input. */
export interface Setup {
  readonly args: readonly string[];
  readonly name: string;
  readonly size: number;
  readonly head: Uint8Array;
  /** Whether `name` is the path of a file from which the Worker reads its own parts. */
  readonly isFile: boolean;
}

/** A stretch of input. Its bytes are the first `inputBytes` of `buffer`, or else in the file; the rest is for the result. */
export interface Task {
  readonly byte: number;
  readonly length: number;
  /** Transferred and not shared, since the runtime copies to and from shared memory a byte at a time. */
  readonly buffer: ArrayBuffer;
  readonly inputBytes: number;
}

/** A task handed back. Without `done` it failed its trial. */
export interface Outcome<Result = unknown> extends Task {
  readonly done?: { readonly result: Result; readonly progress: Progress; readonly gaveRecords: boolean };
}

export type FromWorker = { kind: "started" } | { kind: "ready"; fingerprint: string } | {
  kind: "outcome";
  outcome: Outcome;
};
