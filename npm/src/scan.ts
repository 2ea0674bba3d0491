import { type Batch, type Chunks, InputError, type ReadOptions, type Row, type WriteOptions } from "../../core/mod.ts";
import type { LibraryCall } from "./call.ts";
import { loadRuntime } from "./runtime.ts";

/** A file's path, several paths, or the bytes themselves, such as a Node or Web stream. */
export type Source = string | readonly string[] | Uint8Array | Chunks;

/** @internal */
export async function run(call: LibraryCall): Promise<{ status: number; output: Uint8Array[] }> {
  await loadRuntime();
  return await (await import("./call.ts")).runCall(call);
}

/** A chain of commands. Each method gives a longer one, and nothing is read until `rows` or `write` is called. */
export class Scan {
  readonly #call: LibraryCall;

  /** @internal */
  constructor(call: LibraryCall) {
    this.#call = call;
  }

  filter(expression: string): Scan {
    return this.pipe("filter", "--", expression);
  }

  map(statements: string): Scan {
    return this.pipe("map", "--", statements);
  }

  select(columns: string): Scan {
    return this.pipe("select", "--", columns);
  }

  sort(keys: string): Scan {
    return this.pipe("sort", "--", keys);
  }

  group(keys: string, aggregates: string): Scan {
    return this.pipe("group", "--", keys, aggregates);
  }

  /** Any other table verb, with the words that follow it on a command line. */
  pipe(command: string, ...args: string[]): Scan {
    return new Scan({ ...this.#call, commands: [...this.#call.commands, [command, ...args]] });
  }

  /** Replaces the file only on success, in the format of its extension. */
  async write(path: string, options?: WriteOptions): Promise<void> {
    await this.#run({ writing: { ...options, output: path === "-" ? "./-" : path } });
  }

  /** Leaving the loop early stops the reading. */
  async *rows(): AsyncGenerator<Row, void> {
    let give!: (records: AsyncIterable<Batch>) => void, release!: () => void;
    const given = new Promise<AsyncIterable<Batch>>((resolve) => give = resolve);
    const released = new Promise<void>((resolve) => release = resolve);
    const ended = this.#run({ take: ({ input }) => (give(input), released) });
    let hasFailed = false;
    try {
      for await (const batch of await Promise.race([given, ended]) ?? []) yield* batch.rows();
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      release();
      // The first fault is the one to report.
      await (hasFailed ? ended.catch(() => {}) : ended);
    }
  }

  async #run(end: Pick<LibraryCall, "writing" | "take">): Promise<void> {
    const { commands } = this.#call,
      { status } = await run({ ...this.#call, ...end, commands: commands.length > 0 ? commands : [["cat"]] });
    if (status !== 0) throw new InputError(`The chain ended with the status ${status}`);
  }
}

/** Reads a source as the command line does, with its detection and in any of its formats but SQLite. */
export function scan(source: Source, options: ReadOptions = {}): Scan {
  return new Scan({ source, commands: [], reading: options });
}
