import type { Progress } from "../../io/splittable.ts";
import type { PlanFragment, Sink } from "../../plan/fragment.ts";

/** Either end of the channel between the main thread and a Worker. */
export type Port = Pick<MessagePort, "postMessage"> & { onmessage: ((event: MessageEvent) => void) | null };

/** So many results of one thread may wait for their turn. */
export const MOST_WAITING = 4;

/** The morsels of a file, which each thread reads for itself. */
export interface MorselQueue {
  readonly file: string;
  /** Morsel `i` lies between the last ends of a record before `targets[i]` and before `targets[i + 1]`. */
  readonly targets: Float64Array;
  /** Shared: the next morsel that no thread has taken. */
  readonly next: Int32Array;
}

/** For a fragment with opaque steps: the commands that make them, and the start of the input to make them on. */
export interface OpaqueWork {
  readonly call: unknown;
  readonly name: string;
  readonly size: number;
  readonly head: Uint8Array;
}

/** Without a `queue`, the Worker is sent its morsels. */
export interface Setup {
  readonly work: { readonly fragment: PlanFragment; readonly sink: Sink } | OpaqueWork;
  readonly queue?: MorselQueue;
  /** What two threads must agree on before one may work for the other. */
  readonly fingerprint: string;
}

export interface Stretch {
  readonly index: number;
  /** Where it lies in the input. */
  readonly from: number;
  readonly to: number;
  /** Its bytes, unless they are read from the file. */
  readonly bytes?: Uint8Array;
}

/** Without `done`, the speculation failed. */
export interface Outcome<Result = unknown> extends Omit<Stretch, "bytes"> {
  readonly done?: { readonly result: Result; readonly progress: Progress; readonly gaveRecords: boolean };
}

/** `taken` says that a result has had its turn, and gives back the memory that it lay in. */
export type ToWorker = { kind: "morsel"; stretch: Stretch } | { kind: "taken"; room?: ArrayBuffer };
export type FromWorker = { kind: "ready" } | { kind: "outcome"; outcome: Outcome };
