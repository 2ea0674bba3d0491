/** `run JOB.tk` stands for the commands in that file. */

import type { Command } from "../../api/command.ts";
import { quoted, UsageError } from "../../base/errors.ts";
import { systemError } from "../../io/files.ts";
import { type Token, tokenize } from "../argument-tokens.ts";
import { acceptedOptions, flagsOf } from "../arguments.ts";
import { type Clause, splitAtThen } from "../call.ts";
import { takeHostOptions } from "../host-options.ts";
import { ownFlags } from "../own-flags.ts";
import type { Registry } from "../registry.ts";
import { locateInJob } from "./locate.ts";
import { splitWords, type Word } from "./words.ts";

const MOST_JOB_BYTES = 1 << 20;

/** `args` follow the name of `runner`. Undefined if they name no job, or ask for help. */
export async function expandJob(
  runner: Command,
  args: readonly string[],
  registry: Registry,
): Promise<Clause[] | undefined> {
  const tokensOf = (words: readonly string[], command: Command): Token[] =>
    tokenize(words, flagsOf(acceptedOptions(command)));
  const place = args.findIndex((_, at) => tokensOf(args.slice(0, at + 1), runner).some(({ name }) => !name));
  if (place < 0 || tokensOf(args, runner).some(({ name }) => name === "help")) return undefined;

  const path = args[place], words = splitWords(await readJob(path), path);
  if (words[0]?.text === "tk") words.shift();
  if (words.length === 0) throw new UsageError("This job has no command", { at: { source: path } });
  const clauses: Clause[] = [], commands: Command[] = [];
  let next = 0;
  for (const texts of splitAtThen(words.map(({ text }) => text))) {
    const job = words.slice(next, next + texts.length);
    const nearby = job.length > 0 ? job : [words[next - 1] ?? words[0]];
    next += texts.length + 1;
    try {
      commands.push(await checkedCommand(job, registry));
    } catch (error) {
      throw locateInJob(error, nearby);
    }
    clauses.push({ words: texts, job });
  }

  const given = tokensOf(args.toSpliced(place, 1), commands[0]);
  const isSetting = ({ name, value }: Token): boolean =>
    name === "set" && value !== undefined && !commands[0].options?.set;
  const overrides = given.filter(isSetting).map(({ value }) => value!);
  return clauses.with(0, {
    ...clauses[0],
    overrides,
    words: joined(clauses[0].words, given.filter((token) => !isSetting(token))),
  });
}

async function readJob(path: string): Promise<string> {
  let bytes: Uint8Array;
  try {
    if (Deno.statSync(path).size > MOST_JOB_BYTES) throw new Error("It is too large to be one");
    bytes = await Deno.readFile(path);
  } catch (error) {
    throw systemError(`read the job ${quoted(path)}`, error);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new UsageError("A job must be text in UTF-8", { at: { source: path } });
  }
}

async function checkedCommand(job: readonly Word[], registry: Registry): Promise<Command> {
  if (job.length === 0) throw new UsageError("`then` needs a command on each side");
  const texts = job.map(({ text }) => text), { rest } = takeHostOptions(texts, false, await ownFlags(texts, registry));
  const hostOption = texts.find((text, at) => text !== rest[at]);
  if (hostOption !== undefined) {
    throw new UsageError(`A job cannot give ${quoted(hostOption.split("=")[0])}`, {
      hint: "Plugins and their rights are named on the command line",
    });
  }
  const command = await registry.command(texts[0]);
  if (command.runsJob) throw new UsageError("A job cannot run another job");
  const flags = flagsOf(acceptedOptions(command)), operandCount = Object.keys(command.operands ?? {}).length;
  const stray = job.find(({ text, startsLine }, at) => {
    if (at === 0 || !startsLine || command.input === "none" || !registry.hasCommand(text)) return false;
    const tokens = tokenize(texts.slice(1, at + 1), flags);
    return tokens.at(-1)!.name === undefined && tokens.filter(({ name }) => !name).length > operandCount;
  });
  if (!stray) return command;
  throw new UsageError(`${quoted(stray.text)} would be a file for ${texts[0]}`, {
    at: stray.at,
    hint: `Put \`then\` between two commands, or write a file as ./${stray.text}`,
  });
}

/** A command's words with more options and operands. Those of the job come first, even if it has `--`. */
function joined(words: readonly string[], tokens: readonly Token[]): string[] {
  const options = tokens.filter(({ name }) => name).flatMap(({ typed, value }) =>
    value === undefined ? typed! : typed!.startsWith("--") ? `${typed}=${value}` : [typed!, value]
  );
  const operands = tokens.filter(({ name }) => !name).map(({ value }) => value!), end = words.indexOf("--");
  if (end >= 0) return [...words.slice(0, end), ...options, ...words.slice(end), ...operands];
  // An option that lacks its value must stay last, or it would take a file's name for one.
  return [...words, ...operands.map((word) => /^-./.test(word) ? `./${word}` : word), ...options];
}
