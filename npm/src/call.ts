/** Runs built-in commands inside a program. It is loaded by the first call. */

import type { Command, Context } from "../../core/api/command.ts";
import { parseArguments } from "../../core/cli/arguments.ts";
import type { Stage } from "../../core/cli/call.ts";
import { Lifetime } from "../../core/cli/lifetime.ts";
import { Registry } from "../../core/cli/registry.ts";
import { Run } from "../../core/cli/run.ts";
import { bytesSource, type Plugin, type ReadOptions, UsageError, type WriteOptions } from "../../core/mod.ts";
import checking from "../../plugins/check/mod.ts";
import formats from "../../plugins/formats/mod.ts";
import table from "../../plugins/table/mod.ts";
import type { Source } from "./scan.ts";

export interface LibraryCall {
  readonly source: Source;
  /** Each is a command's name and its arguments. */
  readonly commands: readonly (readonly string[])[];
  readonly reading: ReadOptions;
  readonly writing?: WriteOptions & { output: string };
  /** Is given the result, in place of any output. */
  take?(context: Context): Promise<void>;
  /** Texts by name, which the commands can read as `inline:NAME`. */
  readonly inline?: Readonly<Record<string, string>>;
}

/** Signals are the program's own to handle. */
class GuestLifetime extends Lifetime {
  override defer(cleanUp: () => void | Promise<void>): void {
    this.own(cleanUp);
  }
}

function isPaths(source: Source): source is string | readonly string[] {
  return typeof source === "string" || Array.isArray(source) && source.every((item) => typeof item === "string");
}

/** Gives the exit status, and what was written to standard output. */
export async function runCall(call: LibraryCall): Promise<{ status: number; output: Uint8Array[] }> {
  const { source, commands, reading, writing = {}, take, inline } = call;
  const open = (address: string) => bytesSource(inline![address.slice("inline:".length)], address);
  const own: Plugin = { api: 1, name: "library", transports: inline && { inline: { summary: "", open } } };
  const registry = new Registry([table, checking, formats, own]), stages: Stage[] = [];
  for (const [name, ...args] of commands) {
    const command = await registry.command(name), parsed = parseArguments(name, command, args);
    const [stray] = [...parsed.files, ...Object.keys(parsed.shared)];
    if (stray !== undefined) {
      throw new UsageError(`${name} takes only its own operands and options here, not ${JSON.stringify(stray)}`, {
        hint: "Give files and reading options to scan(), and writing options to write()",
      });
    }
    stages.push({ name, command, ...parsed });
  }
  const paths = isPaths(source) ? [source].flat() : [];
  if (isPaths(source) && paths.length === 0) throw new UsageError("There is no file to read");
  stages[0] = { ...stages[0], files: paths.map((path) => path === "-" ? "./-" : path) };
  if (take) {
    const command: Command = { summary: "", examples: [], run: take };
    stages.push({ name: "rows", command, ...parseArguments("rows", command, []) });
  }
  const output: Uint8Array[] = [], lifetime = new GuestLifetime();
  const run = new Run({ stages, reading: { ...withoutWarn(reading), threads: 1 }, writing }, registry, {
    input: () => bytesSource(isPaths(source) ? "" : source, "input"),
    output: { write: (chunk) => void output.push(chunk.slice()), close() {}, abort() {} },
    error: (text) => reading.warn ? reading.warn(text.replace(/^tk: |\n$/g, "")) : console.warn(text.trimEnd()),
  }, lifetime);
  try {
    return { status: await run.execute(), output };
  } finally {
    await lifetime.end();
  }
}

/** The run gives each warning once, with its place. */
function withoutWarn({ warn: _, ...options }: ReadOptions): ReadOptions {
  return options;
}
