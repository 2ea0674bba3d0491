// The program that a sandbox runs: it loads one plugin, and calls it on the host's behalf.
import type { Rule, RuleRun } from "../../api/checks.ts";
import type { Context, Output } from "../../api/command.ts";
import type { TransportContext } from "../../api/plugin.ts";
import { RecordStream } from "../../api/record-stream.ts";
import { InputError, type Location, TkError, UsageError } from "../../base/errors.ts";
import { offerChunks, offerSink, offerSource, remoteChunks, remoteSink, remoteSource } from "../bytes-bridge.ts";
import { Channel, type Methods, ROOT, type Unchecked } from "../channel.ts";
import { Mailbox } from "../mailbox.ts";
import { plainSettings } from "../validate.ts";
import { RecordBorrower } from "./borrow-records.ts";
import { compute } from "./compute.ts";
import { confine, unavailable } from "./confine.ts";
import { declarationOf, loadAll } from "./declaration.ts";
import { ModuleGraph, traceOnlyPlugin } from "./modules.ts";
import { runCommand } from "./run-command.ts";
import { systemGlobals } from "./system.ts";

export function serve(scope: EventTarget & { postMessage(message: unknown): void }): void {
  /** The host's errors go back by number, so that they are not laid at the plugin's door. */
  const hostErrors = new WeakMap<object, number>();
  const encodeError = (error: Unchecked): unknown => {
    if (hostErrors.has(error)) return { number: hostErrors.get(error), at: error.details?.at };
    if (error instanceof TkError) return { message: error.message, status: error.status, ...error.details };
    return { message: String(error), frames: framesOf(error) };
  };
  const decodeError = ({ number, message, status, details }: Unchecked): Error => {
    const error = new (status === 1 ? InputError : UsageError)(message, details);
    hostErrors.set(error, number);
    return error;
  };
  // With a mailbox it never goes back to the event loop, where a timer could call a host that is blocked.
  const onAnswered = (): void => channel.mailbox && channel.answerUntilReply();
  const channel: Channel = new Channel({ post: scope.postMessage.bind(scope), encodeError, decodeError, onAnswered });
  channel.offer(pluginMethods(channel));
  scope.addEventListener("message", (event) => channel.receive((event as MessageEvent).data));
  for (const type of ["error", "unhandledrejection"]) {
    scope.addEventListener(type, (event: Unchecked) => {
      // Else the runtime prints it, unescaped.
      event.preventDefault();
      channel.callNow(ROOT, "crash", encodeError(event.reason ?? event.error));
    });
  }
}

/** The lines of a trace that `traceOnlyPlugin` wrote. The message before them may look like one. */
function framesOf(error: Unchecked): string[] {
  return String(error?.stack).replace(String(error), "").split("\n    at ").slice(1);
}

function pluginMethods(channel: Channel): Methods {
  const records = new RecordBorrower(channel), ending = new AbortController();
  const cleanUps: (() => unknown)[] = [];
  let graph: ModuleGraph, plugin: Unchecked;

  const warn = (message: string, at?: Location): void =>
    channel.callNow(ROOT, "log", String(message), at && plainSettings(at));
  const transportContext = (reading: object): TransportContext => ({
    reading: { ...reading, warn },
    signal: ending.signal,
    warn,
    defer(cleanUp): void {
      if (cleanUps.push(cleanUp) === 1) channel.callNow(ROOT, "defer");
    },
  });

  function commandContext({ target, input, upstream, reading, ...given }: Unchecked): Context {
    const ask = (method: string, ...args: unknown[]): Promise<Unchecked> => channel.call(target, method, ...args);
    const borrowed = input && records.borrow(input);
    return {
      ...given,
      ...transportContext(reading),
      input: borrowed,
      upstream: upstream === "input" ? borrowed : upstream && records.borrow(upstream),
      open: async (address, options) => remoteSource(channel, await ask("open", address, plainSettings(options))),
      read: async (address, options) => records.borrow(await ask("read", address, options && plainSettings(options))),
      create: async (address, options) => remoteSink(channel, await ask("create", address, plainSettings(options))),
      encode: async (stream, options) =>
        remoteChunks(channel, await ask("encode", records.offer(stream), options && plainSettings(options))),
      setStatus: (status) => channel.callNow(target, "setStatus", status),
      findRule: () => unavailable("findRule"),
      profile: () => unavailable("profile"),
      userPlugins: () => unavailable("userPlugins"),
    } satisfies Partial<Context>;
  }

  const checkBatch = (rule: Pick<Rule, "check">, lender: number, schema: Unchecked, proxied: Unchecked): unknown =>
    rule.check(records.borrowBatch(lender, schema, proxied).batch);

  function offerOutput(output: Output): unknown {
    if (output === undefined) return {};
    if (output instanceof RecordStream) return { records: records.offer(output) };
    if (typeof output === "string" || output instanceof Uint8Array) return { chunks: offerChunks(channel, [output]) };
    if (Symbol.asyncIterator in Object(output) || Symbol.iterator in Object(output)) {
      return { chunks: offerChunks(channel, output) };
    }
    throw new TypeError("It must return a RecordStream, text, bytes, chunks of those, or nothing");
  }

  return {
    compile(): void {
      graph = new ModuleGraph((specifier, importer) => channel.callNow(ROOT, "readModule", specifier, importer));
      traceOnlyPlugin();
      confine(systemGlobals(channel), graph.text);
    },
    load: async () => declarationOf(plugin = await loadAll((await graph.run()).default)),
    needs: (table, name, ...args) => plugin[table][name].needs?.(...args),
    run: async (name, call) => offerOutput(await runCommand(plugin.commands[name], commandContext(call))),
    async read(name, source, options, rejects?: number): Promise<unknown> {
      const reject = (record: string, reason: string, at: Location): void =>
        channel.callNow(rejects!, "reject", record, reason, plainSettings(at));
      const reading = { ...options, warn, reject: rejects === undefined ? undefined : reject };
      return offerOutput(await plugin.formats[name].read(remoteSource(channel, source), reading));
    },
    write: async (name, proxied, options) =>
      offerOutput(await plugin.formats[name].write(records.borrow(proxied), { ...options, warn })),
    open: async (name, address, reading) =>
      offerSource(channel, await plugin.transports[name].open(address, transportContext(reading))),
    create: async (name, address, reading) =>
      offerSink(channel, await plugin.transports[name].create(address, transportContext(reading))),
    check: (lender, schema, proxied, name) => checkBatch(plugin.rules[name], lender, schema, proxied),
    async startRule(name, file): Promise<number> {
      const run: RuleRun = await plugin.rules[name].start(file);
      if (typeof run?.check !== "function") throw new TypeError("A rule's start must return an object with check");
      return channel.offer({
        check: (lender, schema, proxied) => checkBatch(run, lender, schema, proxied),
        end: () => run.end ? run.end() : [],
      });
    },
    takeMailbox: (memory) => void (channel.mailbox = new Mailbox("sandbox", memory)),
    compute: (name, data, ends) =>
      compute(name, (ends ? plugin.aggregates : plugin.functions)[name], data, ends ?? undefined),
    async close(): Promise<void> {
      ending.abort();
      for (const cleanUp of cleanUps.reverse()) await Promise.resolve().then(cleanUp).catch(() => {});
    },
  };
}
