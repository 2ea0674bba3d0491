import type { ExternalFunction, ExternalSignature } from "../io/external-functions.ts";
import type { ByteSink, ByteSource, Chunks } from "../io/bytes.ts";
import type { ReadOptions, WriteOptions } from "../io/options.ts";
import type { Writer } from "../plan/fragment.ts";
import type { FileRule, Profile, Rule } from "./checks.ts";
import type { Command, Context, Example, Needs } from "./command.ts";
import type { AggregateFunction, ScalarFunction } from "./functions.ts";
import type { RecordStream } from "./record-stream.ts";

/** Turns bytes into records, records into bytes, or both. */
export interface Format {
  readonly summary: string;
  /** For `tk plugin test`. Their `args` start with a command. */
  readonly examples?: readonly Example[];
  /** Says that outputs written with `noOutHeader` can be put end to end, so that several threads may write. */
  readonly appends?: boolean;
  /** @internal Which of the engine's own writers `write` is, if any. */
  readonly writer?: Writer;
  read?(source: ByteSource, options: ReadOptions): RecordStream | Promise<RecordStream>;
  /** @internal What `sniff` prints of a source, with the options that ask for that reading. */
  describe?(source: ByteSource, options: ReadOptions): Promise<{ options: string }>;
  /** @internal Every sheet of a workbook, for `--sheet '*'`. */
  readSheets?(source: ByteSource, options: ReadOptions): Promise<{ name: string; records: RecordStream }[]>;
  /**
   * @internal For `--in-place`: the options that write a source again as it is, or what that would lose. Without this,
   * writing its records must give its very bytes.
   */
  rewriting?(source: ByteSource, options: ReadOptions): Promise<{ writing: WriteOptions; loses?: string }>;
  write?(records: RecordStream, options: WriteOptions): Chunks | Promise<Chunks>;
  /** @internal Where the output is a file, in place of `write`: prepares a change to it, which the sink's `close` commits. */
  update?(records: RecordStream, path: string, options: WriteOptions): Promise<Pick<ByteSink, "close" | "abort">>;
}

export type TransportContext = Pick<Context, "reading" | "signal" | "warn" | "defer">;

/** Reaches the addresses that start with its name and a colon. It is given the whole address. */
export interface Transport {
  readonly summary: string;
  needs?(address: string, use: "read" | "write"): Needs | Promise<Needs>;
  open?(address: string, context: TransportContext): ByteSource | Promise<ByteSource>;
  create?(address: string, context: TransportContext): ByteSink | Promise<ByteSink>;
}

/** The thing itself, or a function that imports a module whose default export it is. */
export type Lazy<Thing> = Thing | (() => Promise<{ default: Thing }>);

/** Raised only by a change that would break a plugin. */
export const API_VERSION = 1;

export interface Plugin {
  /** The version of this API that the plugin was written for. */
  readonly api: typeof API_VERSION;
  readonly name: string;
  /** The heading over its commands in help. */
  readonly summary?: string;
  /**
   * @internal Its commands stand in for programs of the same names. A link to tk that is named after one is that
   * command, and help lists them apart.
   */
  readonly standalone?: boolean;
  readonly commands?: Readonly<Record<string, Lazy<Command>>>;
  /** Other names for its commands. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** A format's name is also the file extension that picks it. */
  readonly formats?: Readonly<Record<string, Lazy<Format>>>;
  /** Further file extensions, without the dot, and the format that each picks. */
  readonly extensions?: Readonly<Record<string, string>>;
  /** @internal First bytes, a character each, and the format that they pick where no extension does. */
  readonly signatures?: Readonly<Record<string, string>>;
  readonly transports?: Readonly<Record<string, Lazy<Transport>>>;
  /** For expressions. */
  readonly functions?: Readonly<Record<string, ScalarFunction>>;
  readonly aggregates?: Readonly<Record<string, AggregateFunction>>;
  /** @internal Those two as the host has them. */
  readonly externals?: Readonly<Record<string, ExternalSignature & { load(): Promise<ExternalFunction["call"]> }>>;
  /** For `tk check`. */
  readonly rules?: Readonly<Record<string, Lazy<Rule | FileRule>>>;
  readonly profiles?: Readonly<Record<string, Lazy<Profile>>>;
}

export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}

export function defineFormat(format: Format): Format {
  return format;
}

export function defineTransport(transport: Transport): Transport {
  return transport;
}
