import type { Progress } from "../record/division.ts";

/** Either end of the channel between the main thread and a Worker. */
export type Port = Pick<MessagePort, "postMessage"> & { onmessage: ((event: MessageEvent) => void) | null };

/** The answer to a Worker's first message. With it, the Worker sets up the same call on the start of the same input. */
export interface Setup {
  readonly args: readonly string[];
  readonly name: string;
  readonly size: number;
  readonly head: Uint8Array;
}

/** A stretch of input at the start of `buffer`. The rest of the buffer is room for the result. */
export interface Task {
  readonly byte: number;
  readonly length: number;
  /** Shared, since each transfer of an ArrayBuffer counts as a new allocation and sets off the garbage collector. */
  readonly buffer: SharedArrayBuffer;
}

/** A task handed back. Without `done` it failed its trial. */
export interface Outcome<Result = unknown> extends Task {
  readonly done?: { readonly result: Result; readonly progress: Progress };
}

export type FromWorker = { kind: "started" } | { kind: "ready"; fingerprint: string } | {
  kind: "outcome";
  outcome: Outcome;
};
