import { type FromWorker, MOST_WAITING, type Outcome, type Setup, type Stretch, type ToWorker } from "./messages.ts";

export type Thread = Pick<Worker, "postMessage" | "onmessage" | "onerror" | "terminate">;

/** The Workers of one run. One that never gets ready costs nothing but its start. */
export class WorkerPool {
  /** Set if a Worker died that may have held a morsel. */
  hasFailed = false;
  #threads: Thread[] = [];
  /** The ready Workers, and how many morsels each was sent that have not had their turn. */
  readonly #loads = new Map<Thread, number>();
  readonly #channel = new MessageChannel();
  #wake?: () => void;

  constructor(
    private readonly startThread: () => Thread,
    private readonly count: number,
    private readonly setup: Setup,
    private readonly receive: (outcome: Outcome, from: Thread) => void,
  ) {
    this.#channel.port1.onmessage = () => this.#wake?.();
  }

  get hasStarted(): boolean {
    return this.#threads.length > 0;
  }

  start(): void {
    const { setup, receive } = this;
    this.#threads = Array.from({ length: this.count }, this.startThread);
    for (const thread of this.#threads) {
      thread.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
        if (data.kind === "ready") this.#loads.set(thread, 0);
        if (data.kind !== "outcome") return;
        receive(data.outcome, thread);
        this.#wake?.();
      };
      thread.onerror = (event: ErrorEvent): void => {
        event.preventDefault();
        this.hasFailed ||= this.#loads.delete(thread);
        this.#wake?.();
      };
      thread.postMessage(setup);
    }
  }

  /** Sends a morsel to the least busy Worker, if any has room for it. */
  offer(stretch: Stretch): boolean {
    const [thread, load] = [...this.#loads].sort((a, b) => a[1] - b[1])[0] ?? [];
    if (!thread || load >= MOST_WAITING) return false;
    this.#loads.set(thread, load + 1);
    thread.postMessage({ kind: "morsel", stretch } satisfies ToWorker);
    return true;
  }

  /** Tells a Worker that one of its results has had its turn. */
  release(thread: Thread, room?: ArrayBuffer): void {
    if (!this.#loads.has(thread)) return;
    this.#loads.set(thread, this.#loads.get(thread)! - 1);
    thread.postMessage({ kind: "taken", room } satisfies ToWorker, room ? [room] : []);
  }

  /** Waits for an outcome, or with `patient` false only lets in those that have come. */
  async listen(patient: boolean): Promise<void> {
    if (!this.hasStarted) return;
    // A message to oneself turns the event loop at once, where a timer would take a millisecond.
    if (!patient) this.#channel.port2.postMessage(0);
    if (!this.hasFailed) await new Promise<void>((resolve) => this.#wake = resolve);
  }

  dismiss(): void {
    for (const thread of this.#threads) thread.terminate();
    this.#channel.port1.close();
    this.#channel.port2.close();
  }
}
