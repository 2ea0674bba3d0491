import type { Command, Context } from "../api/command.ts";
import { sharedOptionsOf, WRITING_OPTIONS } from "../api/shared-options.ts";
import { flagName, UsageError } from "../base/errors.ts";
import type { Compression } from "../io/compression.ts";
import type { ReadOptions } from "../io/options.ts";
import { type Given, parseArguments, type ParsedArguments, setOption } from "./arguments.ts";
import type { Word } from "./jobs/words.ts";
import type { Registry } from "./registry.ts";

export interface Stage extends ParsedArguments {
  readonly name: string;
  readonly command: Command;
  /** Its words, if it comes from a job's file. */
  readonly job?: readonly Word[];
}

/** The words of one command, its name first. */
export interface Clause extends Pick<Stage, "job"> {
  readonly words: readonly string[];
  /** What `--set` gives to a job from outside. */
  readonly overrides?: readonly string[];
}

/** A whole command line. Shared options belong to all of it, wherever they were typed. */
export interface Call {
  readonly stages: readonly Stage[];
  readonly reading: ReadOptions & {
    readonly follow?: boolean;
    readonly rejects?: string;
    readonly explain?: boolean;
    readonly sourceColumn?: string;
  };
  readonly writing: Context["writing"];
  /** From `--in-place`. */
  readonly isInPlace?: boolean;
  /** That of the output, if its name is not to say. */
  readonly compression?: Compression;
}

/** A call as a Worker can be sent it. */
export type PlainCall = Omit<Call, "stages"> & { readonly stages: readonly Omit<Stage, "command">[] };

export async function parseCall(args: readonly string[], registry: Registry): Promise<Call> {
  const stages: Stage[] = [], reading: Given = {}, writing: Given = {}, settings: string[] = [];

  async function addStage({ words: [name, ...rest], job }: Clause): Promise<void> {
    if (name === undefined) throw new UsageError("`then` needs a command on each side");
    const command = await registry.command(name);
    const stage = { name, command, job, ...parseArguments(name, command, rest) },
      { set = [], ...shared } = stage.shared;
    if (stages.length > 0 && stage.files.length > 0) {
      throw new UsageError(`${name} comes after \`then\`, so it takes no file`, {
        hint: "Give files to the first command",
      });
    }
    for (const [key, value] of Object.entries(shared)) {
      const into = key in WRITING_OPTIONS ? writing : reading;
      if (setOption(into, key, sharedOptionsOf(command)[key], value).length > 0) {
        throw new UsageError(`--${flagName(key)} is given twice, with different values`);
      }
    }
    settings.push(...set as string[]);
    stages.push(stage);
  }

  const clauses = await clausesOf(args, registry), overrides = clauses.flatMap(({ overrides = [] }) => overrides);
  for (const clause of clauses) {
    await addStage(clause).catch(async (error) => {
      throw clause.job ? (await import("./jobs/locate.ts")).locateInJob(error, clause.job) : error;
    });
  }
  if (reading.shard !== undefined && (stages[0].command.input ?? "records") !== "records") {
    throw new UsageError(`${stages[0].name} reads its input whole, so it takes no --shard`);
  }
  if (settings.length + overrides.length > 0) {
    const { constantsOf } = await import("./constants.ts");
    reading.constants = constantsOf(settings, overrides, (message) => stages[0].repeats.push(message));
  }
  const isPattern = (file: string): boolean => /[*?[]/.test(file) && !registry.transport(file);
  if (stages[0].files.some(isPattern)) {
    const { expandGlob } = await import("./globs.ts");
    stages[0] = { ...stages[0], files: stages[0].files.flatMap((file) => isPattern(file) ? expandGlob(file) : file) };
  }
  const { inPlace, ...written } = writing;
  return { stages, reading, writing: written, isInPlace: inPlace === true };
}

/** The commands of a command line, with those of a job in place of `run`. */
async function clausesOf(args: readonly string[], registry: Registry): Promise<Clause[]> {
  const clauses: Clause[] = [];
  for (const words of splitAtThen(args)) {
    const command = words.length > 0 ? await registry.command(words[0]) : undefined;
    const job = command?.runsJob &&
      await (await import("./jobs/expand.ts")).expandJob(command, words.slice(1), registry);
    clauses.push(...job || [{ words }]);
  }
  return clauses;
}

/** After `--`, `then` is a word like any other. */
export function splitAtThen(args: readonly string[]): string[][] {
  const stages: string[][] = [[]];
  for (const argument of args) {
    if (argument === "then" && !stages.at(-1)!.includes("--")) stages.push([]);
    else stages.at(-1)!.push(argument);
  }
  return stages;
}
