/** `--in-place`: the call is run once for each file, with a last step that writes records as that file had them. */

import type { Command, Context } from "../../api/command.ts";
import { flagName, quoted, TkError, UsageError } from "../../base/errors.ts";
import { systemError } from "../../io/files.ts";
import { DESCRIPTOR_PATH } from "../../io/interruptible.ts";
import { realPath } from "../../io/paths.ts";
import type { Call, Stage } from "../call.ts";
import { formatMessage } from "../messages.ts";
import type { Registry } from "../registry.ts";
import type { StandardStreams } from "../run.ts";
import type { Warn } from "./rewriting.ts";
import { surveyFile } from "./survey.ts";

type Start = (call: Call, streams?: Partial<StandardStreams>) => Promise<number>;

/** Refuses a call that cannot be run in place, whatever its files hold. */
export function checkCall({ stages, reading, writing }: Call, registry: Registry): void {
  const [{ name, command, files }] = stages,
    last = stages.at(-1)!,
    given: Record<string, unknown> = { ...reading, ...writing };
  const clash = ["output", "to", "follow", "shard", "outTable"].find((key) => given[key] !== undefined);
  if (clash) throw new UsageError(`--in-place cannot go with --${flagName(clash)}`);
  if ((command.input ?? "records") !== "records") throw new UsageError(`${name} cannot start a call with --in-place`);
  if ((last.command.output ?? "records") !== "records") throw givesNoRecords(last);
  if (files.length === 0 || files.includes("-")) {
    throw new UsageError("--in-place needs a file, and cannot change standard input");
  }
  if (reading.rejects !== undefined && files.length > 1) {
    throw new UsageError("With --rejects, --in-place takes one file");
  }
  for (const file of files) {
    if (registry.transport(file) || DESCRIPTOR_PATH.test(file) || !isRegularFile(file)) {
      throw new UsageError(`--in-place changes only regular files, and ${quoted(file)} is not one`);
    }
  }
}

function isRegularFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch (error) {
    throw systemError(`read ${quoted(path)}`, error);
  }
}

function givesNoRecords({ name }: Stage): UsageError {
  return new UsageError(`${name} gives no records, so --in-place has nothing to write back`);
}

/** Gives the highest exit status. The first failure ends it, and leaves that file and the later ones as they were. */
export async function runInPlace(
  call: Call,
  registry: Registry,
  start: Start,
  report: (text: string) => void,
): Promise<number> {
  // A file that is named twice is changed once.
  const files = [...Map.groupBy(call.stages[0].files, (file) => realPath(file)).values()].map(([file]) => file);
  const warn: Warn = (message, at) => report(formatMessage(message, at));
  let status = 0;
  for (const [done, file] of files.entries()) {
    try {
      status = Math.max(status, await rewrite(file, call, registry, start, warn));
    } catch (error) {
      if (error instanceof TkError && files.length > 1) error.details.at ??= { source: file };
      if (done > 0) warn(`Changed ${done} of ${files.length} files, and stopped at ${quoted(file)}`);
      throw error;
    }
  }
  return status;
}

async function rewrite(file: string, call: Call, registry: Registry, start: Start, warn: Warn): Promise<number> {
  const { stages: [first, ...later], reading } = call, last = call.stages.at(-1)!;
  const { writing, compression, verify } = await surveyFile(file, call, registry, warn);
  if (verify) {
    const stages = [stageOf(({ input, encode }) => encode(input, writing).then(verify), [file])];
    await start({
      stages,
      reading: { ...reading, rejects: undefined, sourceColumn: undefined },
      writing: {},
    }, {
      error() {},
      outputFile: undefined,
    });
  }
  const writeBack = stageOf(({ upstream, input, encode }) => {
    if (!upstream) throw givesNoRecords(last);
    return encode(input, { ...writing, ...call.writing });
  });
  const stages = [{ ...first, files: [file] }, ...later, writeBack];
  return await start({ stages, reading, writing: { ...call.writing, output: file }, compression });
}

function stageOf(run: (context: Context) => ReturnType<Command["run"]>, files: string[] = []): Stage {
  const command = { summary: "", examples: [], run };
  return { name: "--in-place", command, files, options: {}, operands: {}, shared: {}, repeats: [], wantsHelp: false };
}
