import type { Command, Context } from "../api/command.ts";
import { sharedOptionsOf, WRITING_OPTIONS } from "../api/shared-options.ts";
import { flagName, UsageError } from "../base/errors.ts";
import type { ReadOptions } from "../io/options.ts";
import { type Given, parseArguments, type ParsedArguments, setOption } from "./arguments.ts";
import type { Registry } from "./registry.ts";

export interface Stage extends ParsedArguments {
  readonly name: string;
  readonly command: Command;
}

/** A whole command line. Shared options belong to all of it, wherever they were typed. */
export interface Call {
  readonly stages: readonly Stage[];
  readonly reading: ReadOptions & { readonly follow?: boolean; readonly rejects?: string; readonly explain?: boolean };
  readonly writing: Context["writing"];
}

/** A call as a Worker can be sent it. */
export type PlainCall = Omit<Call, "stages"> & { readonly stages: readonly Omit<Stage, "command">[] };

export async function parseCall(args: readonly string[], registry: Registry): Promise<Call> {
  const stages: Stage[] = [];
  const reading: Given = {}, writing: Given = {};
  for (const [name, ...rest] of splitAtThen(args)) {
    if (name === undefined) throw new UsageError("`then` needs a command on each side");
    const command = await registry.command(name);
    const stage = { name, command, ...parseArguments(name, command, rest) };
    if (stages.length > 0 && stage.files.length > 0) {
      throw new UsageError(`${name} comes after \`then\`, so it takes no file`, {
        hint: "Give files to the first command",
      });
    }
    for (const [key, value] of Object.entries(stage.shared)) {
      const into = key in WRITING_OPTIONS ? writing : reading;
      if (setOption(into, key, sharedOptionsOf(command)[key], value).length > 0) {
        throw new UsageError(`--${flagName(key)} is given twice, with different values`);
      }
    }
    stages.push(stage);
  }
  if (reading.shard !== undefined && (stages[0].command.input ?? "records") !== "records") {
    throw new UsageError(`${stages[0].name} reads its input whole, so it takes no --shard`);
  }
  return { stages, reading, writing };
}

/** After `--`, `then` is a word like any other. */
function splitAtThen(args: readonly string[]): string[][] {
  const stages: string[][] = [[]];
  for (const argument of args) {
    if (argument === "then" && !stages.at(-1)!.includes("--")) stages.push([]);
    else stages.at(-1)!.push(argument);
  }
  return stages;
}
