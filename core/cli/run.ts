import type { Context, HostServices, Output } from "../api/command.ts";
import type { TransportContext } from "../api/plugin.ts";
import { RecordStream } from "../api/record-stream.ts";
import { type Location, printable, UsageError } from "../base/errors.ts";
import { type OpenedInput, stackInputs } from "../exec/stack.ts";
import type { Threading } from "../exec/threads/scheduler.ts";
import { type ExternalFunctions, mayCall } from "../io/external-functions.ts";
import { withTypes } from "../formats/with-types.ts";
import { type ByteSink, type ByteSource, bytesSource, type Chunks } from "../io/bytes.ts";
import { decompressed } from "../io/compression.ts";
import type { ReadOptions, WriteOptions } from "../io/options.ts";
import type { CreateUnnamed } from "../io/unnamed-file.ts";
import { type Operation, unchain } from "../plan/nodes.ts";
import { ReadingLog } from "../values/reading-log.ts";
import { Addresses } from "./addresses.ts";
import type { Call, PlainCall, Stage } from "./call.ts";
import type { Lifetime } from "./lifetime.ts";
import { located } from "./located.ts";
import { formatMessage } from "./messages.ts";
import { OutputWriter } from "./output.ts";
import { operationOf, planOf } from "./plan.ts";
import type { Registry } from "./registry.ts";
import { type Screen, writingOn } from "./screen.ts";

/** The three standard streams: the process's own, or a test's. */
export interface StandardStreams {
  input(): ByteSource;
  readonly output: ByteSink;
  error(text: string): void;
  /** Where standard input or output is a regular file, which file that is. */
  readonly inputIdentity?: string;
  readonly outputFile?: { readonly identity: string; readonly isEmpty: boolean };
  readonly createUnnamed?: CreateUnnamed;
  /** Lets the reader of `output` see its end while the process goes on. */
  hangUp?(): void;
  /** How output for people should look, and whether standard output is a terminal. */
  readonly screen?: Screen;
  /** Sees every source that is opened, and gives the one to read in its place. */
  watch?(source: ByteSource): ByteSource;
  /** Without it, a run uses one thread. */
  readonly threading?: Threading;
  /** Runs the plan as it was written, for tests to compare with. */
  readonly skipsOptimiser?: boolean;
  /** In a Worker: what is read in place of the first input. No file is written. */
  readonly proxyInput?: ByteSource;
}

/** A file this large may take long enough for a progress bar. */
const WATCHED_BYTES = 1e9;

/** Its expressions may lie in a file, so they do not show in the call. */
const CHECKING_COMMAND = "check";

type Label = (records: RecordStream, sheet?: string) => RecordStream | Promise<RecordStream>;

/** One call, from its addresses through its commands to its output. */
export class Run {
  #status = 0;
  readonly #lingering: Promise<void>[] = [];
  readonly #verdicts: (() => Promise<void>)[] = [];
  readonly #warnings = new Set<string>();
  readonly #addresses: Addresses;
  readonly #writer: OutputWriter;
  /** What the reading options gain from `--rejects`. */
  #rejecting: ReadOptions = {};
  /** Those of users' plugins that the call may use. Only this thread can reach them. */
  #functions?: ExternalFunctions;
  #onGuess?: () => void;
  /** Set while the input is read by guessed columns. */
  #heldWarnings?: [string, Location?][];

  constructor(
    private readonly call: Call,
    private readonly registry: Registry,
    private readonly streams: StandardStreams,
    private readonly lifetime: Lifetime,
    declaredReads: readonly string[] = [],
  ) {
    this.#addresses = new Addresses(call, registry, streams, lifetime, () => this.#transportContext(), declaredReads);
    this.#writer = new OutputWriter(call, registry, this.#addresses, lifetime, this.#warn);
  }

  /** Gives the exit status. */
  async execute(): Promise<number> {
    this.lifetime.own(() => this.lifetime.interrupted && this.streams.output.abort());
    const rejects = this.call.reading.rejects === undefined
      ? undefined
      : await (await import("./rejects.ts")).openRejects(this.call, (to) => this.#addresses.create(to, "--rejects"));
    this.#rejecting = rejects?.options ?? {};
    this.#functions = await this.registry.functions((name) =>
      this.call.stages.some((stage) =>
        stage.name === CHECKING_COMMAND ||
        mayCall([stage.operands, stage.options].flatMap(Object.values).join(" "), name)
      )
    );
    const [scan, ...nodes] = unchain(planOf(this.call, !this.streams.skipsOptimiser)), { shard } = this.call.reading;
    const mayGuess = scan.kind === "scan" && scan.mayGuess && !rejects && shard === undefined;
    const guessedCount = mayGuess ? nodes.findIndex(({ kind }) => kind === "aggregate") + 1 : 0;
    const summary = mayGuess ? await this.#guessingFirst(() => this.#runStages(nodes, 0, guessedCount)) : undefined;
    const output = await this.#runStages(nodes, guessedCount, this.call.stages.length, summary);
    const sink = output === undefined ? undefined : await this.#writer.write(output, this.streams.screen);
    this.#log.flush();
    for (const decide of this.#verdicts) await decide();
    // The bad rows first: the output may replace the only other copy of them.
    await rejects?.close();
    await this.#addresses.commit(sink);
    if (this.#lingering.length > 0) this.streams.hangUp?.();
    await Promise.all(this.#lingering);
    return this.#status;
  }

  /** Runs some of the commands. `output` is what the one before them gave. */
  async #runStages(nodes: readonly Operation[], from: number, to: number, output?: Output): Promise<Output> {
    for (let index = from; index < to; index++) {
      const stage = this.call.stages[index];
      const context = await this.#contextFor(stage, nodes[index], index === 0 ? undefined : output ?? "");
      try {
        output = context.input?.schema.length === 0
          ? await (await import("./empty-input.ts")).runWithoutColumns((given) => stage.command.run(given), context)
          : await stage.command.run(context);
      } catch (error) {
        throw stage.job ? (await import("./jobs/locate.ts")).locateInJob(error, stage.job) : error;
      }
      if (output instanceof RecordStream) output = located(output, stage.name);
      else if (stage.command.describesInput) this.#addresses.access.describeInput(stage.name);
    }
    return output;
  }

  /** Lets the reader guess the columns. If it does and `work` fails, for whatever reason, all is done again without. */
  async #guessingFirst(work: () => Promise<Output>): Promise<Output> {
    this.#onGuess = () => this.#heldWarnings = [];
    try {
      const output = await work(), held = this.#heldWarnings ?? [];
      this.#onGuess = this.#heldWarnings = undefined;
      for (const [message, at] of held) this.#warn(message, at);
      return output;
    } catch (error) {
      if (!this.#heldWarnings || this.lifetime.interrupted) throw error;
      this.#onGuess = this.#heldWarnings = undefined;
      this.#log = new ReadingLog(this.#warn, true);
      return await work();
    }
  }

  readonly #warn = (message: string, at?: Location): void => {
    if (this.#heldWarnings) return void this.#heldWarnings.push([message, at]);
    // A tool that stands in for a program may speak under that program's name.
    const isSigned = message.startsWith(`${this.call.stages[0].name}: `);
    const text = isSigned ? `${printable(message)}\n` : formatMessage(message, at);
    // A stacked file is opened twice, and would say the same twice.
    if (!this.#warnings.has(text)) this.streams.error(text);
    if (at) this.#warnings.add(text);
  };

  /** For the inputs of the first command, which are one table. */
  #log = new ReadingLog(this.#warn, true);

  /** `previous` is what the command before `then` gave. */
  async #contextFor(stage: Stage, node: Operation, previous?: Exclude<Output, void>): Promise<Context> {
    const { command, options, operands, files: named } = stage;
    const files = named.length > 0 ? named : ["-"];
    const given = previous instanceof RecordStream ? previous : undefined;
    const undivided = given && new RecordStream(given.schema, given, { ...given.hints, scheduler: undefined });
    const upstream = command.parallel ? given : undivided;
    const followed = this.call.reading.follow ? named.at(-1) : undefined;
    const open: Context["open"] = async (address, { decompress = true, follow = address === followed } = {}) => {
      if (address === "-" && previous !== undefined) {
        return bytesSource(undivided ? await this.#writer.encode(undivided, {}) : previous as Chunks, "stdin");
      }
      const opened = await this.#addresses.open(address, follow), source = this.streams.watch?.(opened) ?? opened;
      // Datagrams and messages are taken as they are.
      let plain = decompress && !source.receive
        ? await decompressed(source, this.#pathForWorker(address, source))
        : source;
      if (plain.readAt && !plain.live && this.#addresses.openedFiles.has(address)) plain = { ...plain, file: address };
      const isOnlyInput = previous === undefined && files.length === 1 && address === files[0];
      return command.parallel && isOnlyInput ? await this.#divisible(plain) : plain;
    };
    const read = async (address: string, reading?: ReadOptions): Promise<OpenedInput<RecordStream>> => {
      if (address === "-" && upstream) return { records: upstream, canReopen: false };
      // The reading options describe the first input, not the text that a command gave.
      reading ??= address === "-" && previous !== undefined ? {} : { ...this.call.reading, ...this.#rejecting };
      const isStacked = stage === this.call.stages[0] && files.includes(address);
      const log = isStacked ? this.#log : new ReadingLog(reading.warn ?? this.#warn);
      reading = { readingLog: () => log, onGuess: this.#onGuess, ...reading };
      const opened = await open(address), { source, name } = await this.#addresses.unpack(opened, address, reading);
      const label: Label = async (records, sheet) => {
        const { sourceColumn } = this.call.reading, file = address === "-" ? "stdin" : address;
        if (sourceColumn === undefined || !isStacked) return records;
        const text = sheet === undefined ? file : files.length > 1 ? `${file}:${sheet}` : sheet;
        return (await import("./source-column.ts")).withSourceColumn(records, sourceColumn, text);
      };
      const decode = (bytes: ByteSource) => this.#decode(bytes, name, reading, label);
      const records = source.live
        ? await (await import("./live.ts")).readLive(source, { warn: this.#warn, ...reading }, decode)
        : await decode(source);
      const { unread } = records.hints;
      if (unread && (address !== "-" || previous === undefined)) this.#addresses.readPartly(address, unread);
      const canReopen = address !== "-" && (opened.size !== undefined || opened.again !== undefined);
      return { records, source, canReopen };
    };
    const { shard, onError = "fail" } = this.call.reading;
    const readFile = async (file: string, index = 0): Promise<OpenedInput<RecordStream>> => {
      if (shard === undefined || previous !== undefined) return await read(file);
      const { openShard } = await import("./shard.ts");
      const place = { file: index, fileCount: files.length };
      return { records: await openShard(shard, place, () => read(file), onError === "fail"), canReopen: true };
    };
    let input: RecordStream | undefined;
    if ((command.input ?? "records") === "records") {
      input = files.length === 1
        ? (await readFile(files[0])).records
        : RecordStream.of(await stackInputs(files.map((file, index) => () => readFile(file, index))));
    }
    return Object.assign(this.#transportContext(), {
      options: options as Context["options"],
      operands: operands as Context["operands"],
      input: input!,
      upstream,
      files,
      writing: writingOn(this.streams.screen, this.call.writing),
      open,
      read: async (address: string, reading?: ReadOptions) => (await read(address, reading)).records,
      create: (address: string, { inPlace = false } = {}) => this.#addresses.create(address, "created", inPlace),
      host: this.#servicesFor(stage, node),
      encode: (records: RecordStream, writing?: WriteOptions) =>
        this.#writer.encode(records, writing ?? this.call.writing),
      findRule: (name: string) =>
        this.registry.findRule(name)?.then((rule) => {
          if ("check" in rule) return rule;
          throw new UsageError(`The rule ${name} works on a whole file, so only check can use it`);
        }),
      profile: (name: string) => this.registry.profile(name),
      userPlugins: () => {
        if (this.registry.manager) return this.registry.manager;
        throw new UsageError("`plugin` must be the first command");
      },
      linger: (work: Promise<void>) => void this.#lingering.push(work),
      setStatus: (status: number) => void (this.#status = status),
    });
  }

  #servicesFor(stage: Stage, node: Operation): HostServices {
    const { call, lifetime } = this;
    return {
      node,
      hasNext: stage !== call.stages.at(-1),
      parseReading: async (text, flag) => (await import("./parse-reading.ts")).parseReading(text, flag),
      findRule: (name) => this.registry.findRule(name),
      sourceFiles: call.stages[0].files,
      hasLiveInput: () => lifetime.hasLiveInput,
      beforeCommit: (decide) => void this.#verdicts.push(decide),
      own: (cleanUp) => lifetime.own(cleanUp),
      format: (name) => this.registry.format(name),
      report: (text) => this.streams.error(text),
      identifyShards: async () =>
        call.reading.shard && (await import("./shard-identity.ts")).identifyShards(call, stage, this.#warn),
    };
  }

  #transportContext(): TransportContext {
    const { lifetime } = this, functions = this.#functions;
    return {
      reading: { ...this.call.reading, ...this.#rejecting, ...functions && { functions }, warn: this.#warn },
      get signal(): AbortSignal {
        return lifetime.signal;
      },
      warn: this.#warn,
      defer: (cleanUp) => lifetime.defer(cleanUp),
    };
  }

  #isWatched({ size = 0 }: ByteSource): boolean {
    return this.streams.watch !== undefined && size > WATCHED_BYTES;
  }

  /** The address, if it is a file that is worth another thread's reading. */
  #pathForWorker(address: string, source: ByteSource): string | undefined {
    const { threading } = this.streams, { threads = navigator.hardwareConcurrency } = this.call.reading;
    const isLarge = threading && source.readAt && !source.live && source.size! >= threading.leastBytes;
    return isLarge && threads > 1 && this.#addresses.openedFiles.has(address) && !this.#isWatched(source)
      ? address
      : undefined;
  }

  async #divisible(source: ByteSource): Promise<ByteSource> {
    const { threading } = this.streams, { threads, rejects, shard } = this.call.reading;
    if (!threading || rejects !== undefined || shard !== undefined || (source.size ?? 0) < threading.leastBytes) {
      return source;
    }
    if (this.#functions) return source;
    // A join opens its other table, which may be a pipe that only one thread can read.
    const end = this.call.stages.findIndex((stage) => !stage.command.parallel || operationOf(stage).kind === "join");
    const stages = this.call.stages.slice(0, end < 0 ? undefined : end).map(({ command: _, ...stage }) => stage);
    const call: PlainCall = { ...this.call, stages }, { openedFiles } = this.#addresses;
    const { withScheduler } = await import("../exec/threads/scheduler.ts");
    const isWatched = this.#isWatched(source);
    return withScheduler(source, threading, { openedFiles, threadCount: threads, call, isWatched });
  }

  /** `label` gives the records of a source, or of one of its sheets, their `--source-column`. */
  async #decode(unread: ByteSource, address: string, reading: ReadOptions, label: Label): Promise<RecordStream> {
    const { name, source } = await this.registry.formatToRead(unread, address, reading);
    const options = { warn: this.#warn, ...reading }, format = await this.registry.format(name, "read");
    const untyped = { ...options, types: undefined, infer: false };
    const finish = async (records: RecordStream, sheet?: string): Promise<RecordStream> => {
      // Weakly, or a run that reads again and again, as a server does, would keep every reader's memory.
      const reader = new WeakRef(records);
      this.lifetime.own(() => reader.deref()?.close());
      return await label(RecordStream.of(await withTypes(records, options, source)), sheet);
    };
    if (reading.sheet !== "*" || !format.readSheets) return await finish(await format.read(source, untyped));
    const sheets = (await format.readSheets(source, untyped)).map(({ name, records }) => async () => ({
      records: await finish(records, name),
      canReopen: false,
    }));
    return RecordStream.of((await stackInputs(sheets)).withHints({ unread: "its sheets" }));
  }
}
