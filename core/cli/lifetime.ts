import { keepPipesInterruptible, whenStallsAreExpected } from "../io/interruptible.ts";
import { startWatchdog } from "../io/watchdog.ts";

const SIGNAL_STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
/** Ctrl-C and Ctrl-Break. */
const WINDOWS_SIGNAL_STATUS = { SIGINT: 130, SIGBREAK: 149 } as const;
/** How long an interrupted run may take to clean up. */
const INTERRUPT_GRACE_MS = 2000;
/** How much of that it may spend on finishing what its live inputs gave. */
const FINISHING_MS = 1000;

/** For a process that writes files, or with `makesFiles` false only has one as its standard output. */
export function setSignalsForWriting(makesFiles: boolean): void {
  if (Deno.build.os === "windows") return;
  const ignore = (): void => {};
  // A write past `ulimit -f` then fails as one to a full disk does, where it would have killed the process.
  Deno.addSignalListener("SIGXFSZ", ignore);
  if (!makesFiles) return;
  // A script's background job starts with SIGINT ignored. This gives it back its default, which ends the run.
  Deno.addSignalListener("SIGINT", ignore);
  Deno.removeSignalListener("SIGINT", ignore);
}

/** What must be undone when a run ends, however it ends. */
export class Lifetime {
  readonly #cleanUps: (() => void | Promise<void>)[] = [];
  readonly #listeners = new Map<Deno.Signal, () => void>();
  #hasLiveInput = false;
  #onEnd?: () => void;
  #controller?: AbortController;
  #ending?: Promise<void>;
  /** Set once a signal has come: whatever fails after that is only its echo. */
  interrupted?: Promise<never>;

  constructor(private readonly ownsProcess = false) {}

  /** Made on demand, since the runtime loads its event code on first use. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  /** For what the system frees by itself if the process is killed. */
  own(cleanUp: () => void | Promise<void>): void {
    this.#cleanUps.push(cleanUp);
  }

  /** For what would be left behind. Only now are signals caught: until then, their default does all that is needed. */
  defer(cleanUp: () => void | Promise<void>): void {
    this.own(cleanUp);
    if (this.#listeners.size > 0) return;
    keepPipesInterruptible();
    const statuses = Deno.build.os === "windows" ? WINDOWS_SIGNAL_STATUS : SIGNAL_STATUS;
    for (const [signal, status] of Object.entries(statuses) as [Deno.Signal, number][]) {
      const listener = (): void => {
        setTimeout(() => Deno.exit(status), INTERRUPT_GRACE_MS);
        this.interrupted ??= this.#finish().then(() => this.end()).then(() => Deno.exit(status));
      };
      this.#listeners.set(signal, listener);
      Deno.addSignalListener(signal, listener);
    }
    if (!this.ownsProcess) return;
    whenStallsAreExpected(() => startWatchdog([...this.#listeners.keys()], INTERRUPT_GRACE_MS + FINISHING_MS));
  }

  get hasLiveInput(): boolean {
    return this.#hasLiveInput;
  }

  /** Says that an input ends when `signal` is aborted. An interrupted run is then given time to finish by itself. */
  expectInterrupt(): void {
    if (!this.#hasLiveInput) this.defer(() => {});
    this.#hasLiveInput = true;
  }

  async #finish(): Promise<void> {
    if (!this.#hasLiveInput || this.#ending) return;
    await new Promise<void>((resolve) => {
      setTimeout(this.#onEnd = resolve, FINISHING_MS);
      this.#controller?.abort();
    });
  }

  end(): Promise<void> {
    this.#onEnd?.();
    return this.#ending ??= this.#cleanUp();
  }

  async #cleanUp(): Promise<void> {
    this.#controller?.abort();
    for (let cleanUp; (cleanUp = this.#cleanUps.pop());) {
      try {
        await cleanUp();
      } catch {
        // One that fails must not keep the others from running, nor hide why the run ended.
      }
    }
    for (const [signal, listener] of this.#listeners) Deno.removeSignalListener(signal, listener);
  }
}
