import { InputError, type Location, TkError, UsageError } from "../base/errors.ts";
import { startWorker } from "../base/start-worker.ts";
import { absolutePath, realPath } from "../io/paths.ts";
import { closeRemote } from "./bytes-bridge.ts";
import { Channel, ROOT, type Unchecked } from "./channel.ts";
import type { PluginCode } from "./code.ts";
import { grantFlag } from "./grants.ts";
import { Mailbox, Overdue } from "./mailbox.ts";
import { checkedManifest, type Manifest } from "./manifest.ts";
import { RecordLender } from "./proxy-records.ts";
import { allows, type Kind, type Rights } from "./rights.ts";
import { checkedLocation, ensure, textOrNothing } from "./validate.ts";

/** What a sandbox needs of the run that it serves. */
export interface SandboxHost {
  /** How long in all a plugin may keep the run waiting. */
  readonly timeoutSeconds?: number;
  warn(message: string, at?: Location): void;
  defer(cleanUp: () => void | Promise<void>): void;
}

/** A top level that never ends is stopped even without --plugin-timeout. */
const LOADING_SECONDS = 10;
/** Nor does a function have for ever, since a host that waits for one cannot answer a signal that it has caught. */
const COMPUTING_SECONDS = 60;
const LONGEST_MESSAGE = 4096, MOST_FRAMES = 10;

/** One plugin in a Worker that holds `rights` and no others. */
export class Sandbox {
  readonly channel: Channel;
  readonly records: RecordLender;
  readonly #worker: Worker;
  readonly #errors: unknown[] = [];
  #isCompiling = true;
  #hasDeferred = false;
  #limitSeconds?: number;
  #waitedMs = 0;
  #waiting?: { since: number; timer: ReturnType<typeof setTimeout> };

  /** `label` is what messages call the plugin. */
  constructor(
    public label: string,
    code: PluginCode,
    readonly rights: Rights,
    private readonly host: SandboxHost,
  ) {
    this.#worker = startWorker("sandbox", workerPermissions(rights));
    this.channel = new Channel({
      post: (message, moved = []) => this.#worker.postMessage(message, moved),
      encodeError: (error) => this.#encodeError(error),
      decodeError: (encoded) => this.#decodeError(encoded),
      onWaiting: (isWaiting) => this.#time(isWaiting),
    });
    this.channel.offer({
      readModule: (specifier, importer) => {
        ensure(this.#isCompiling, "modules are read only before any runs");
        return this.#named(() => code.read(specifier, importer));
      },
      demand: (kind, wanted) => this.demand(kind, String(wanted)),
      variable: (name) => (this.demand("env", String(name)), Deno.env.get(String(name))),
      log: (message, at) => {
        for (const line of String(message).slice(0, LONGEST_MESSAGE).split("\n")) {
          host.warn(`Plugin ${this.label}: ${line}`, checkedLocation(at));
        }
      },
      defer: () => {
        if (!this.#hasDeferred) host.defer(() => closeRemote(this.channel, ROOT));
        this.#hasDeferred = true;
      },
      crash: (error) => this.stop(this.#decodeError(error)),
    });
    this.records = new RecordLender(this.channel);
    this.#worker.onmessage = ({ data }) => {
      try {
        this.channel.receive(data);
      } catch {
        this.stop(this.#failure("sent a malformed message"));
      }
    };
    this.#worker.onmessageerror = () => this.stop(this.#failure("sent a malformed message"));
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.stop(this.#failure(`crashed: ${event.message}`));
    };
  }

  /** Runs the plugin's top level, once `approve` has seen all of its code read. Only such a first load gives warnings. */
  async load(approve?: () => Promise<void>): Promise<Manifest> {
    this.#limitSeconds = 3 * LOADING_SECONDS;
    await this.call("compile");
    this.#isCompiling = false;
    await approve?.();
    // The start of a Worker is not the plugin's time.
    [this.#limitSeconds, this.#waitedMs] = [this.host.timeoutSeconds ?? LOADING_SECONDS, 0];
    const declaration = await this.call("load");
    this.#limitSeconds = this.host.timeoutSeconds;
    const warn = approve && ((message: string): void => this.host.warn(`Plugin ${this.label}: ${message}`));
    const manifest = checkedManifest(this.check(() => JSON.parse(declaration)), this.label, warn);
    this.label = manifest.name;
    return manifest;
  }

  call(method: string, ...args: unknown[]): Promise<Unchecked> {
    return this.channel.call(ROOT, method, ...args);
  }

  /** From now on the sandbox does nothing but answer `callNow`. It keeps no timer running. */
  async dedicate(): Promise<void> {
    const mailbox = new Mailbox("host");
    await this.call("takeMailbox", mailbox.memory);
    this.channel.mailbox = mailbox;
  }

  /** Blocks until the answer comes. */
  callNow(method: string, ...args: unknown[]): Unchecked {
    const { timeoutSeconds } = this.host, limit = timeoutSeconds ?? COMPUTING_SECONDS, since = performance.now();
    this.channel.mailbox!.deadline = since + limit * 1000 - (timeoutSeconds === undefined ? 0 : this.#waitedMs);
    try {
      return this.channel.callNow(ROOT, method, ...args);
    } catch (error) {
      if (error instanceof TkError) throw error;
      const failure = error instanceof Overdue ? this.#timedOut(limit) : this.#failure("sent a malformed message");
      this.stop(failure);
      throw failure;
    } finally {
      this.#waitedMs += performance.now() - since;
    }
  }

  /** Runs `read` on what the plugin gave, and blames the plugin if it fails. */
  readonly check = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (error) {
      throw error instanceof TkError ? error : this.#failure(`gave a malformed result: ${(error as Error).message}`);
    }
  };

  demand(kind: Kind, wanted: string): void {
    if (allows(this.rights, kind, wanted)) return;
    const verb = { read: "read", write: "write", net: "reach", env: "read the variable", run: "start" }[kind];
    throw this.#failure(
      `may not ${verb} ${wanted}`,
      kind === "run"
        ? undefined
        : `It must declare that in \`needs\`, and you must grant it with ${grantFlag(kind, wanted)}`,
    );
  }

  stop(reason: Error = this.#failure("has ended")): void {
    this.channel.fail(reason);
    this.#worker.terminate();
  }

  #failure(what: string, hint?: string): UsageError {
    return new UsageError(`Plugin ${this.label} ${what}`, { hint });
  }

  #timedOut(seconds: number): UsageError {
    return this.#failure(`timed out after ${seconds} s`, "--plugin-timeout=SECONDS sets the limit");
  }

  /** `frames` are the plugin's own files and lines, the innermost first. */
  #crash(message: string, frames: unknown): UsageError {
    const places = (Array.isArray(frames) ? frames.slice(0, MOST_FRAMES) : [])
      .map((frame) => `at ${String(frame).slice(0, LONGEST_MESSAGE).split("\n")[0]}`);
    const error = this.#failure(`${["failed", ...places.slice(0, 1)].join(" ")}: ${message}`);
    if (places.length > 1) error.details.excerpt = places.map((place) => `    ${place}`).join("\n");
    return error;
  }

  #named<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw error instanceof TkError ? new UsageError(`Plugin ${this.label}: ${error.message}`, error.details) : error;
    }
  }

  #time(isWaiting: boolean): void {
    if (this.#waiting && !isWaiting) {
      clearTimeout(this.#waiting.timer);
      this.#waitedMs += performance.now() - this.#waiting.since;
      this.#waiting = undefined;
    }
    const limit = this.#limitSeconds;
    if (this.#waiting || !isWaiting || limit === undefined) return;
    const expire = (): void => this.stop(this.#timedOut(limit));
    if (this.#waitedMs > limit * 1000) return expire();
    this.#waiting = { since: performance.now(), timer: setTimeout(expire, limit * 1000 - this.#waitedMs) };
  }

  #encodeError(error: unknown): unknown {
    const known = error instanceof TkError ? { status: error.status, details: error.details } : {};
    return { number: this.#errors.push(error) - 1, message: (error as Error).message, ...known };
  }

  #decodeError({ number, message, status, frames, at, hint, excerpt }: Unchecked): Error {
    const own = Number.isInteger(number) && this.#errors[number];
    if (own instanceof TkError) own.details.at ??= checkedLocation(at);
    if (own instanceof TkError) return own;
    const text = String(own ? (own as Error).message : message).slice(0, LONGEST_MESSAGE);
    if (status === undefined) return this.#crash(text, frames);
    const details = { at: checkedLocation(at), hint: textOrNothing(hint), excerpt: textOrNothing(excerpt) };
    return new (status === 1 ? InputError : UsageError)(`Plugin ${this.label}: ${text}`, details);
  }
}

/** The environment is not among them: the host hands over each variable. */
function workerPermissions({ read, write, net }: Rights): Deno.PermissionOptions {
  const scoped = (items: readonly string[], spell: (item: string) => string[]): boolean | string[] =>
    items.some((item) => /^\*(:|$)/.test(item)) || (items.length > 0 && items.flatMap(spell));
  const formats = (path: string): string[] => [absolutePath(path), realPath(path)];
  return {
    read: scoped(read, formats),
    write: scoped(write, formats),
    net: scoped(net, (endpoint) => [endpoint]),
    env: false,
    run: false,
    ffi: false,
    sys: false,
    import: false,
  };
}
