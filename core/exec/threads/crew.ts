import type { FromWorker, Outcome, Setup, Task } from "./messages.ts";

export type Thread = Pick<Worker, "postMessage" | "onmessage" | "onerror" | "terminate">;

/** Enough that a Worker is not left idle while the main thread is busy with a part of its own. */
export const TASKS_PER_WORKER = 3;

/** The Workers of one run. Each takes tasks once it is ready; one that never gets ready costs nothing but its start. */
export class Crew {
  readonly #threads: Thread[];
  /** The ready Workers, and how many tasks each has. */
  readonly #loads = new Map<Thread, number>();
  readonly #channel = new MessageChannel();
  #wake?: () => void;
  #failure?: Error;

  constructor(
    start: () => Thread,
    count: number,
    setup: Setup,
    fingerprint: string,
    receive: (outcome: Outcome) => void,
  ) {
    this.#channel.port1.onmessage = () => this.#wake?.();
    this.#threads = Array.from({ length: count }, start);
    for (const thread of this.#threads) {
      thread.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
        if (data.kind === "started") thread.postMessage(setup);
        if (data.kind === "ready" && data.fingerprint === fingerprint) this.#loads.set(thread, 0);
        if (data.kind !== "outcome") return;
        this.#loads.set(thread, this.#loads.get(thread)! - 1);
        receive(data.outcome);
        this.#wake?.();
      };
      thread.onerror = (event: ErrorEvent): void => {
        event.preventDefault();
        if (this.#loads.get(thread)) this.#failure = new Error(`A thread failed: ${event.message}. Try --threads 1`);
        this.#loads.delete(thread);
        this.#wake?.();
      };
    }
  }

  /** Hands a task to the least busy Worker, if any has room for it. */
  offer(task: Task): boolean {
    const [thread, load] = [...this.#loads].sort((a, b) => a[1] - b[1])[0] ?? [];
    if (!thread || load >= TASKS_PER_WORKER) return false;
    this.#loads.set(thread, load + 1);
    thread.postMessage(task, [task.buffer]);
    return true;
  }

  /** Waits for an outcome, or with `patient` false only lets in those that have come. */
  async listen(patient: boolean): Promise<void> {
    // A message to oneself turns the event loop at once, where a timer would take a millisecond.
    if (!patient) this.#channel.port2.postMessage(0);
    if (!this.#failure) await new Promise<void>((resolve) => this.#wake = resolve);
    if (this.#failure) throw this.#failure;
  }

  dismiss(): void {
    for (const thread of this.#threads) thread.terminate();
    this.#channel.port1.close();
    this.#channel.port2.close();
  }
}
