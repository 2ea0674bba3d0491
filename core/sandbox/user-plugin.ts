import type { RuleFailure, RuleFile, RuleRun } from "../api/checks.ts";
import type { Context, Needs, Output } from "../api/command.ts";
import type { RecordStream } from "../api/record-stream.ts";
import { UsageError } from "../base/errors.ts";
import type { ExternalFunction, ExternalType } from "../io/external-functions.ts";
import type { ByteSink, ByteSource, Chunks } from "../io/bytes.ts";
import type { ReadOptions } from "../io/options.ts";
import type { Batch } from "../vector/batch.ts";
import { offerChunks, offerSink, offerSource, remoteChunks, remoteSink, remoteSource } from "./bytes-bridge.ts";
import { type Methods, ROOT, type Unchecked } from "./channel.ts";
import { PluginCode } from "./code.ts";
import { ensureGranted } from "./grants.ts";
import type { Manifest } from "./manifest.ts";
import { checkedData, copyOf } from "./proxy-records.ts";
import { KINDS, type Rights, rightsFrom, unite } from "./rights.ts";
import { Sandbox, type SandboxHost } from "./sandbox.ts";
import { checkedLocation, ensure, Malformed, plainSettings, textOrNothing } from "./validate.ts";

export interface PluginHost extends SandboxHost {
  /** Needs with each address turned into the paths and endpoints behind it. */
  resolve(needs: Needs): Promise<Rights>;
}

export interface PluginSource {
  readonly path: string;
  readonly granted: Rights;
  /** For an installed plugin, what it was added as. */
  readonly name?: string;
  readonly hash?: string;
}

/** A user's plugin as the host calls it. It is loaded with no rights, and again with those it turns out to need. */
export class UserPlugin {
  readonly code: PluginCode;
  manifest!: Manifest;
  /** What it has declared for this run. */
  needed: Rights = unite();
  #sandbox!: Sandbox;
  /** Where its functions run, with no rights. */
  #computing?: Sandbox;

  constructor(readonly source: PluginSource, private readonly host: PluginHost) {
    this.code = new PluginCode(source.path);
  }

  async load(): Promise<this> {
    const { path, name, hash, granted } = this.source;
    this.#sandbox = new Sandbox(name ?? path, this.code, unite(), this.host);
    this.manifest = await this.#sandbox.load(async () => {
      if (hash === undefined || hash === await this.code.hash()) return;
      const regrant = KINDS.some((kind) => granted[kind].length > 0) ? ", with the --allow- options that it needs" : "";
      throw new UsageError(`Plugin ${name} has changed since it was added`, {
        hint: `If you trust the new code, run \`tk plugin add ${path}\` again${regrant}`,
      });
    });
    return this;
  }

  /** Gives the plugin what it needs. The process must still hold all of that. */
  async empower(): Promise<void> {
    ensureGranted(`Plugin ${this.manifest.name}`, this.needed, this.source.granted);
    await this.#readyFunctions();
    if (KINDS.every((kind) => this.needed[kind].length === 0)) return;
    this.#sandbox.stop();
    try {
      this.#sandbox = new Sandbox(this.manifest.name, this.code, this.needed, this.host);
    } catch (error) {
      throw new UsageError(`Plugin ${this.manifest.name} cannot be given its needs: ${(error as Error).message}`);
    }
    await this.#sandbox.load();
  }

  stop(): void {
    this.#sandbox?.stop();
    this.#computing?.stop();
  }

  /** The host blocks for a function, so that must not share a thread with a command that may be waiting for the host. */
  async #readyFunctions(): Promise<void> {
    const { name, functions, aggregates, commands, formats, transports, rules } = this.manifest;
    if (this.#computing || Object.keys({ ...functions, ...aggregates }).length === 0) return;
    const hasOtherCode = Object.keys({ ...commands, ...formats, ...transports, ...rules }).length > 0;
    this.#computing = hasOtherCode ? new Sandbox(name, this.code, unite(), this.host) : this.#sandbox;
    if (hasOtherCode) await this.#computing.load();
    await this.#computing.dedicate();
  }

  async function(name: string, type: ExternalType): Promise<ExternalFunction["call"]> {
    await this.#readyFunctions();
    const sandbox = this.#computing!;
    return (args, ends) => {
      const result = sandbox.callNow("compute", name, args.parts.columns.map(copyOf), ends);
      return sandbox.check(() => {
        const data = checkedData(result, { name, type }, (ends ?? args).length);
        ensure(type === "string" || "values" in data, `${name} gave text, not values of type ${type}`);
        return data;
      });
    };
  }

  async needs(table: "commands" | "transports", name: string, ...args: unknown[]): Promise<Rights> {
    const answer = await this.#sandbox.call("needs", table, name, ...args);
    const declared = this.#sandbox.check(() =>
      rightsFrom((kind) => {
        const items = answer?.[kind] ?? [];
        ensure(
          Array.isArray(items) && items.every((item) => typeof item === "string" && item),
          `needs.${kind} must list text`,
        );
        return items;
      })
    );
    // A transport's needs are not addresses: it could name itself.
    const rights = table === "commands" ? await this.host.resolve(declared) : declared;
    this.needed = unite(this.needed, rights);
    return rights;
  }

  async run(name: string, context: Context): Promise<Output> {
    const { channel, records } = this.#sandbox, { options, operands, files, input, upstream } = context;
    const { constants } = context.reading;
    const output = await this.#sandbox.call("run", name, {
      target: channel.offer(this.#contextMethods(name, context)),
      options,
      operands,
      files,
      reading: { ...plainSettings(context.reading), ...constants && { constants } },
      writing: plainSettings(context.writing),
      input: input && records.lend(input),
      upstream: upstream && (upstream === input ? "input" : records.lend(upstream)),
    });
    if (output?.records) return this.#records(output.records);
    if (output?.chunks === undefined) return;
    const isText = this.manifest.commands[name].output === "text";
    this.#sandbox.check(() => ensure(isText, 'a command returns a RecordStream unless it declares output: "text"'));
    return this.#chunks(output.chunks);
  }

  async read(name: string, source: ByteSource, options: ReadOptions): Promise<RecordStream> {
    const { channel } = this.#sandbox, offered = offerSource(channel, source);
    const rejects = options.reject && channel.offer({
      reject: (record, reason, at) => options.reject!(String(record), String(reason), checkedLocation(at) ?? {}),
    });
    return this.#records((await this.#sandbox.call("read", name, offered, plainSettings(options), rejects))?.records);
  }

  async write(name: string, records: RecordStream, options: object): Promise<Chunks> {
    const output = await this.#sandbox.call("write", name, this.#sandbox.records.lend(records), plainSettings(options));
    this.#sandbox.check(() => ensure(output?.chunks !== undefined, "a format writes chunks of text or bytes"));
    return this.#chunks(output.chunks);
  }

  async open(name: string, address: string, reading: object): Promise<ByteSource> {
    const offered = await this.#sandbox.call("open", name, address, plainSettings(reading));
    const source = this.#sandbox.check(() => remoteSource(this.#sandbox.channel, offered));
    // Without a size, since that would say that the address is a file.
    return { name: address, close: source.close, read: (into) => this.#checked(source.read(into)) };
  }

  async create(name: string, address: string, reading: object): Promise<ByteSink> {
    return remoteSink(this.#sandbox.channel, await this.#sandbox.call("create", name, address, plainSettings(reading)));
  }

  async startRule(name: string, file: RuleFile): Promise<RuleRun> {
    const target = await this.#sandbox.call("startRule", name, {
      name: file.name,
      schema: file.schema,
      args: file.args,
    });
    return {
      check: (batch) => this.check(name, batch, target),
      end: async () => {
        const failures = await this.#sandbox.channel.call(target, "end");
        return this.#sandbox.check(() => {
          ensure(Array.isArray(failures), "a rule's end gives an array of failures");
          return Array.from(failures, ({ column, message }: Unchecked) => {
            ensure(typeof message === "string", "a failure needs a message");
            return { column: textOrNothing(column), message };
          });
        });
      },
    };
  }

  /** `target` is the run of a rule that was started. */
  async check(name: string, batch: Batch, target = ROOT): Promise<RuleFailure[]> {
    const { channel, records } = this.#sandbox, proxied = records.proxyBatch(batch);
    const failures = await channel.call(target, "check", records.target, batch.schema, proxied, name);
    records.takeBack(proxied.id);
    return this.#sandbox.check(() => {
      ensure(Array.isArray(failures), "a rule gives an array of failures");
      return Array.from(failures, ({ row, column, message }: Unchecked) => {
        ensure(Number.isInteger(row) && row >= 0 && row < batch.length, "a failure names a row that is not there");
        return { row, column: textOrNothing(column), message: String(message) };
      });
    });
  }

  #contextMethods(name: string, context: Context): Methods {
    const { channel, records } = this.#sandbox, takesFiles = this.manifest.commands[name].input !== "none";
    const permitted = async (use: "read" | "write", address: unknown): Promise<string> => {
      ensure(typeof address === "string", "an address is text");
      if (address === "-") ensure(use === "read", "a command's output is what it returns");
      if (use === "read" && (address === "-" || (takesFiles && context.files.includes(address)))) return address;
      const rights = await this.host.resolve({ [use]: [address] });
      // An address that takes no right, such as another plugin's, cannot be granted either.
      if (KINDS.every((kind) => rights[kind].length === 0)) this.#sandbox.demand(use, address);
      for (const kind of KINDS) for (const wanted of rights[kind]) this.#sandbox.demand(kind, wanted);
      return address;
    };
    return {
      open: async (address, options) => {
        const { decompress, follow } = options ?? {};
        return offerSource(channel, await context.open(await permitted("read", address), { decompress, follow }));
      },
      read: async (address, options) => {
        // `rejects` names a file to write.
        const reading = options && { ...plainSettings(options), rejects: undefined };
        return records.lend(await context.read(await permitted("read", address), reading));
      },
      create: async (address, options) =>
        offerSink(
          channel,
          await context.create(await permitted("write", address), { inPlace: options?.inPlace === true }),
        ),
      encode: async (offered, options) =>
        offerChunks(channel, await context.encode(this.#records(offered), options && plainSettings(options))),
      setStatus(status): void {
        ensure(Number.isInteger(status) && status >= 0 && status < 126, "an exit status is from 0 to 125");
        context.setStatus(status);
      },
    };
  }

  #records(offered: unknown): RecordStream {
    const { records, check } = this.#sandbox;
    return check(() => (ensure(offered, "a RecordStream was expected"), records.receive(offered, check)));
  }

  async *#chunks(target: number): AsyncGenerator<Uint8Array> {
    try {
      yield* remoteChunks(this.#sandbox.channel, target);
    } catch (error) {
      this.#blame(error);
    }
  }

  #checked<Result>(result: Result | Promise<Result>): Promise<Result> {
    return Promise.resolve(result).catch((error) => this.#blame(error));
  }

  #blame(error: unknown): never {
    const rethrow = (): never => {
      throw error;
    };
    return error instanceof Malformed ? this.#sandbox.check(rethrow) : rethrow();
  }
}
