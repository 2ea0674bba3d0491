import type { Location } from "../base/errors.ts";
import type { ByteSink, ByteSource, Chunks } from "../io/bytes.ts";
import type { ReadOptions, WriteOptions } from "../io/options.ts";
import type { Operation } from "../plan/nodes.ts";
import type { FileRule, Profile, Rule } from "./checks.ts";
import type { FieldSpecs, FieldViews } from "./fields.ts";
import type { PluginManager } from "./manager.ts";
import type { OperandSpecs, OperandValues, OptionSpecs, OptionValues } from "./parameters.ts";
import type { Format } from "./plugin.ts";
import type { RecordStream } from "./record-stream.ts";

/** What a run touches besides its FILE operands, its `-o` and the standard streams. `*` stands for any. */
export interface Needs {
  /** Addresses and folders to read. */
  readonly read?: readonly string[];
  /** Addresses and folders to write. A built-in with any may also read them, and make temporary files. */
  readonly write?: readonly string[];
  /** `HOST:PORT` to connect to or listen on, other than through an address. */
  readonly net?: readonly string[];
  /** Environment variables. */
  readonly env?: readonly string[];
  /** @internal Folders for temporary files. */
  readonly spill?: readonly string[];
  /** @internal Programs to start, which no user's plugin can be granted. */
  readonly run?: readonly string[];
}

/** A use of a command. Help and the reference show it, and a test runs it. */
export interface Example {
  readonly task: string;
  /** What follows the command's name. In an example of anything but a command, what follows `tk`. */
  readonly args: readonly string[];
  readonly stdin?: string;
  /** Files in the folder where it runs, by name. */
  readonly files?: Readonly<Record<string, string>>;
  /** Left out only where the output differs from run to run, or the command does not end; it is then not run. */
  readonly stdout?: string;
  /** The exit status, if not 0. */
  readonly status?: number;
}

/** What a command gives: records, text or bytes, or nothing. */
export type Output = RecordStream | string | Uint8Array | Chunks | void;

export interface Arguments<Options, Operands> {
  readonly options: OptionValues<Options>;
  readonly operands: OperandValues<Operands>;
}

/** @internal What the host offers to built-in commands alone. */
export interface HostServices {
  /** The command's node in the plan, with what the optimiser has added to it. */
  readonly node: Operation;
  /** Whether `then` follows this command. */
  readonly hasNext: boolean;
  /** Reading options for one input, from the text of the option `flag`. */
  parseReading(text: string, flag: string): Promise<ReadOptions>;
  /** As `Context.findRule`, for either kind of rule. */
  findRule(name: string): Promise<Rule | FileRule> | undefined;
  /** The first command's FILE operands. */
  readonly sourceFiles: readonly string[];
  /** Whether an input has been opened that has no end of its own. */
  hasLiveInput(): boolean;
  /**
   * Has `decide` called once the output has ended, or its reader has gone, and before any file is put in place. It is
   * for a command whose exit status depends on records that nothing asked it for.
   */
  beforeCommit(decide: () => Promise<void>): void;
  /** As `defer`, for what the system frees by itself if the process is killed. It has no signal caught. */
  own(cleanUp: () => void): void;
  format(name: string): Promise<Format>;
  /** Writes text to standard error as it is. */
  report(text: string): void;
  /** Under `--shard`, what all the shards of one job have in common. Throws if they would not add up to that job. */
  identifyShards(): Promise<string | undefined>;
}

export interface Context<Options = OptionSpecs, Operands = OperandSpecs> extends Arguments<Options, Operands> {
  /** The records to work on. Only for a command whose `input` is `records`. */
  readonly input: RecordStream;
  /** The records of the command before `then`, if it gave records. Use this or the address `-`, not both. */
  readonly upstream?: RecordStream;
  /** The FILE operands, or `-` if there is none. */
  readonly files: readonly string[];
  /** The reading options and limits on the command line. */
  readonly reading: ReadOptions;
  /** The writing options on the command line, and `-o` as `output`. */
  readonly writing: WriteOptions & { readonly output?: string };
  /** Aborted when the run is interrupted or ends, for whatever reason. */
  readonly signal: AbortSignal;
  /**
   * The bytes at an address. `-` is standard input, or what the command before `then` gives. With `follow`, a file is
   * read as it grows.
   */
  open(address: string, options?: { decompress?: boolean; follow?: boolean }): Promise<ByteSource>;
  /** The records at an address, read by `options`, or else by `reading`. */
  read(address: string, options?: ReadOptions): Promise<RecordStream>;
  /**
   * A sink at an address. The host aborts it if the command does not close it. With `inPlace`, a file is emptied now and
   * grows as it is written, as a log should.
   */
  create(address: string, options?: { inPlace?: boolean }): Promise<ByteSink>;
  /** Records as the bytes of a format: the one in `options`, or else in `writing`, or else CSV. */
  encode(records: RecordStream, options?: WriteOptions): Promise<Chunks>;
  /** @internal The rule that a plugin offers under this name, if one does. */
  findRule(name: string): Promise<Rule> | undefined;
  /** @internal The profile that a plugin offers under this name. */
  profile(name: string): Promise<Profile>;
  /** @internal The user's plugins, for the `plugin` command. */
  userPlugins(): PluginManager;
  /** @internal */
  readonly host: HostServices;
  /** Tells the user something on standard error. */
  warn(message: string, at?: Location): void;
  /** Sets the exit status of a run that otherwise succeeds. */
  setStatus(status: number): void;
  /** @internal Keeps the run going, after its output has ended, until `work` settles. For a command that `lingers`. */
  linger?(work: Promise<void>): void;
  /** Has `cleanUp` called when the run ends: done, failed or interrupted. */
  defer(cleanUp: () => void | Promise<void>): void;
}

export interface Command<Options extends OptionSpecs = OptionSpecs, Operands extends OperandSpecs = OperandSpecs> {
  /** One line, for the list of commands. */
  readonly summary: string;
  readonly description?: string;
  /** A command's own option hides a shared one of the same name or letter. */
  readonly options?: Options;
  /** In order. They come before any FILE. */
  readonly operands?: Operands;
  /**
   * - `records`, the default: takes FILE operands and the reading options; the host opens them as `input`.
   * - `files`: takes the same, and opens `files` itself.
   * - `none`: takes neither. It may still open `-`.
   */
  readonly input?: "records" | "files" | "none";
  /** The fields that its input must have, such as `{ x: "float64" }`. With them come `mapRows` and `mapColumns`. */
  readonly fields?: FieldSpecs;
  /** Which shared options it takes: all for writing (`records`, the default), only `-o` (`text`), or `none`. */
  readonly output?: "records" | "text" | "none";
  /**
   * Says that `run` has no effect but what it returns, so that other threads may run it too. A large file is then spread
   * over them for as far as it passes only through `map` to a writer or to `inParts`. Sandboxed commands use one thread.
   */
  readonly parallel?: boolean;
  /** Asked before the run, which then gives up every other right. */
  needs?(call: Arguments<Options, Operands> & { readonly files: readonly string[] }): Needs | Promise<Needs>;
  /** @internal Says that its text is about its input, so must not replace that. */
  readonly describesInput?: boolean;
  /**
   * @internal Says that it needs the whole input at once. Run on each shard apart, one that `picks` keeps other records
   * than it would have, and one that `arranges` gives them in another order or in other groups.
   */
  wholeInput?(call: Arguments<Options, Operands>): "picks" | "arranges" | undefined;
  /** @internal What it does, for the optimiser, if it is not opaque. */
  plan?(call: Arguments<Options, Operands>): Operation;
  /** @internal Says that its operand is a file of commands, which the host puts in its place. */
  readonly runsJob?: boolean;
  /** @internal Says that it may hand the terminal to another program, so no progress is drawn. */
  readonly ownsScreen?: boolean;
  /** @internal Says that `run` calls `linger`. */
  readonly lingers?: boolean;
  readonly examples: readonly Example[];
  run(context: Context<Options, Operands>): Output | Promise<Output>;
}

type Declaration<Options extends OptionSpecs, Operands extends OperandSpecs, Fields> =
  & Omit<Command<Options, Operands>, "fields" | "run">
  & {
    /** The fields that its input must have, or a function that gives them for a call. With them come `mapRows` and `mapColumns`. */
    readonly fields?: Fields | ((call: Arguments<Options, Operands>) => Fields);
    run(
      context: Context<Options, Operands> & (Fields extends FieldSpecs ? FieldViews<Fields> : unknown),
    ): Output | Promise<Output>;
  };

/** Declares a command, and infers the types of its options, operands and fields. */
export function defineCommand<
  const Options extends OptionSpecs = Record<never, never>,
  const Operands extends OperandSpecs = Record<never, never>,
  const Fields extends FieldSpecs | undefined = undefined,
>(declaration: Declaration<Options, Operands, Fields>): Command {
  const command = declaration as unknown as Command;
  const fields = declaration.fields as FieldSpecs | ((call: Context) => FieldSpecs) | undefined;
  if (!fields) return command;
  return {
    ...command,
    fields: typeof fields === "function" ? undefined : fields,
    async run(context): Promise<Output> {
      const { fieldViews } = await import("./field-views.ts");
      const source = context.upstream ? undefined : context.files.join(", ").replace(/^-$/, "stdin");
      const specs = typeof fields === "function" ? fields(context) : fields;
      return await command.run(Object.assign(context, fieldViews(context.input, specs, source)));
    },
  };
}
