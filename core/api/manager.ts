import type { Needs } from "./command.ts";

export interface PluginInfo {
  readonly name: string;
  /** Where it was copied from, unless it is a single local file. */
  readonly source?: string;
  readonly path: string;
  /** `ok`, or why it cannot run. */
  readonly status: string;
  readonly summary?: string;
  /** Such as `command distance` and `format nmea`. */
  readonly adds: readonly string[];
  /** SHA-256 of its code. */
  readonly hash: string;
  readonly granted: Needs;
  /** What it will ask for. A word in angle brackets stands for a part of the call. */
  readonly asks?: Needs;
  /** From `add`: the plugin of its name that was there before. */
  readonly replaced?: PluginInfo;
}

export interface ExampleResult {
  readonly command: string;
  readonly task: string;
  /** How the result differs from the declared one, if it does. */
  readonly failure?: string;
}

/** What `tk plugin` is made of. Grants are the command line's `--allow-` options. */
export interface PluginManager {
  /** Refuses a name that a new command cannot have. */
  checkName(name: string): void;
  add(source: string): Promise<PluginInfo>;
  /** Fetches each listed plugin of which this machine has no sound copy. */
  sync(): AsyncIterable<PluginInfo>;
  remove(name: string): Promise<void>;
  list(): Promise<PluginInfo[]>;
  /** Of an installed plugin, or of a source. */
  info(nameOrPath: string): Promise<PluginInfo>;
  /** Runs the examples that give their output. */
  test(nameOrPath: string): AsyncIterable<ExampleResult>;
}
