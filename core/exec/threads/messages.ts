import type { Progress } from "../../io/splittable.ts";
import type { PlanFragment, Sink } from "../../plan/fragment.ts";

/** Either end of the channel between the main thread and a Worker. */
export type Port = Pick<MessagePort, "postMessage"> & { onmessage: ((event: MessageEvent) => void) | null };

/** So many results of one thread may wait for their turn. */
export const MOST_WAITING = 4;

/** The parts of a file, which each thread reads for itself. A morsel is one part, or several in a row. */
export interface MorselQueue {
  readonly file: string;
  /** Part `i` lies between the last ends of a record before `targets[i]` and before `targets[i + 1]`. */
  readonly targets: Float64Array;
  /** Shared: who may take each part. */
  readonly states: Uint8Array;
  /** The most parts in one morsel. */
  readonly longest: number;
  /** This thread knows that all before this part are taken. */
  first: number;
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
  /** Its first part, and the part after its last. */
  readonly index: number;
  readonly next: number;
  /** Where it lies in the input. */
  readonly from: number;
  readonly to: number;
  /** Its bytes, unless they are read from the file. */
  readonly bytes?: Uint8Array;
  /** Adds the next part if no other thread has it, and says whether it did. */
  extend?(): Promise<boolean>;
  /** Leaves the parts after it to whoever comes. */
  release?(): void;
}

/** Without `done`, the speculation failed. */
export interface Outcome<Result = unknown> extends Pick<Stretch, "index" | "next" | "from" | "to"> {
  readonly done?: { readonly result: Result; readonly progress: Progress; readonly gaveRecords: boolean };
}

/** `taken` says that a result has had its turn, and gives back the memory that it lay in. */
export type ToWorker = { kind: "morsel"; stretch: Stretch } | { kind: "taken"; room?: ArrayBuffer };
export type FromWorker = { kind: "ready" } | { kind: "outcome"; outcome: Outcome };
